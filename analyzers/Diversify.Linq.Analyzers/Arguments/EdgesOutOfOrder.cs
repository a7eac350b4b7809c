using Diversify.Linq.Analyzers.Calls;
using Diversify.Linq.Generators.Model;

namespace Diversify.Linq.Analyzers.Arguments;

/// <summary>Constant edges of <c>Ranges</c> that do not rise.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class EdgesOutOfOrder() : CallAnalyzer(Rules.BoundsOutOfOrder)
{
    private protected override bool AppliesTo(Call call) => call.Is("Ranges");

    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        var known = KnownValues.Items(call.Argument("edges"))
            .Select(edge => (edge.Syntax, Value: KnownValues.Number(edge)))
            .Where(edge => edge.Value is not null)
            .ToList();

        // Two large edges that differ can be the same double.
        return known.Zip(known.Skip(1), (lower, upper) => (lower, upper))
            .Where(pair => pair.lower.Value > pair.upper.Value
                || (pair.lower.Value == pair.upper.Value && Math.Abs(pair.lower.Value!.Value) < 1e15))
            .Take(1)
            .Select(pair => Rules.BoundsOutOfOrder.At(
                pair.lower.Syntax.GetLocation(),
                $"The edge {Literal.Text(pair.lower.Value!.Value)} is followed by {Literal.Text(pair.upper.Value!.Value)}. "
                + "Put the edges in rising order, each once."));
    }
}
