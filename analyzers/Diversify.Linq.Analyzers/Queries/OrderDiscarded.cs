using Diversify.Linq.Analyzers.Calls;

namespace Diversify.Linq.Analyzers.Queries;

/// <summary>An <c>OrderBy</c> that nothing uses before a ranking operator replaces it.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class OrderDiscarded() : CallAnalyzer(Rules.OrderDiscarded)
{
    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        // On a list, the source's order breaks ties in score.
        if (!call.IsRankingOrRelax() || call.StartsFromAList())
        {
            yield break;
        }

        // An ordered query that is kept in a variable may have other uses.
        var steps = call.Upstream().TakeWhile(step => call.Operation.Syntax.Contains(step.Operation.Syntax)).SkipWhile(IgnoresOrder).ToList();
        var tieBreakers = steps.TakeWhile(step => step.IsLinq("ThenBy", "ThenByDescending")).ToList();
        if (steps.ElementAtOrDefault(tieBreakers.Count) is { } order && order.IsLinq("OrderBy", "OrderByDescending"))
        {
            // Relax returns no ordered query, so ThenBy cannot follow it.
            var advice = call.Is("Relax")
                ? $"to sort the results, use {order.Name} after Relax"
                : "to break ties in score, use ThenBy after the ranking";
            var ordering = tieBreakers.Append(order).Select(step => step.NameLocation);
            yield return Diagnostic.Create(Rules.OrderDiscarded, order.NameLocation, ordering, order.Name, call.Name, advice);
        }
    }

    private static bool IgnoresOrder(Call step) =>
        step.IsEntityFrameworkOption() || step.Is("WhereFacets") || (step.IsLinq("Where", "Select") && !PassesTheIndex(step));

    private static bool PassesTheIndex(Call step) => step.Method.Parameters[^1].Type is INamedTypeSymbol { TypeArguments: [INamedTypeSymbol { Arity: 3 }] };
}
