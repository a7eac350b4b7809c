using Diversify.Linq.Analyzers.Calls;
using Diversify.Linq.Generators.Model;

namespace Diversify.Linq.Analyzers.Arguments;

/// <summary>A weight of 0 or less on a similarity's attribute or a searched field.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class WeightNotPositive() : CallAnalyzer(Rules.WeightNotPositive)
{
    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        var part = call.Method.ContainingType.Name switch
        {
            "Similarity" => "attribute",
            "TextSearch" => "field",
            _ => null,
        };
        if (part is not null && call.Number("weight") is { } weight and not (> 0 and < double.PositiveInfinity))
        {
            yield return Rules.WeightNotPositive.At(
                call.Argument("weight")!.Syntax.GetLocation(),
                $"weight is {Literal.Text(weight)}. Make it a finite number above 0, or leave the {part} out.");
        }
    }
}
