using Diversify.Linq.Analyzers.Calls;
using Diversify.Linq.Generators.Model;

namespace Diversify.Linq.Analyzers.Arguments;

/// <summary>An alpha, eta, maxLoss, diversity or minDistance, or the weight of Boost or Fuse, outside [0, 1].</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class FractionOutOfRange() : CallAnalyzer(Rules.FractionOutOfRange)
{
    private static readonly string[] Parameters = ["alpha", "eta", "maxLoss", "diversity", "minDistance"];

    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        foreach (var parameter in call.Is("Boost", "Fuse") ? ["weight"] : Parameters)
        {
            if (call.Number(parameter) is { } value and not (>= 0 and <= 1))
            {
                // 30 was surely meant as a percentage; 1.5 was probably not, nor a weight of 2.
                // In decimal, 33.3 gives exactly 0.333.
                var isPercentage = value >= (parameter == "weight" ? 20 : 2) && value <= 100;
                var fraction = isPercentage ? Literal.Text((double)((decimal)value / 100)) : null;
                var remedy = fraction is null ? "Make it a number from 0 to 1." : $"It runs from 0 to 1, so write {Literal.Text(value)}% as {fraction}.";
                yield return Rules.FractionOutOfRange.AtValue(call.Argument(parameter)!.Syntax, fraction, $"{parameter} is {Literal.Text(value)}. {remedy}");
            }
        }
    }
}
