using Diversify.Linq.Analyzers.Calls;

namespace Diversify.Linq.Analyzers.Queries;

/// <summary>A strategy of quadratic cost on a query that has no <c>Take</c>, no <c>Where</c> and no alpha.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UnboundedPairwiseStrategy() : CallAnalyzer(Rules.UnboundedPairwiseStrategy)
{
    // A strategy that goes on to WithCandidateLimit is not matched: its author has thought about size.
    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        if (call.Is("Diversify") && Call.Behind(call.Argument("strategy")) is { } strategy
            && strategy.Is("Msd", "Clt", "Gmc", "Gne", "MaxSum", "Representative")
            && call.Ranking() is { } ranking && !MayHaveAlpha(ranking) && !call.Upstream().Any(MayBound) && call.StartsFromATable())
        {
            yield return Rules.UnboundedPairwiseStrategy.At(call.NameLocation, strategy.Name);
        }
    }

    private static bool MayHaveAlpha(Call ranking) => ranking.Argument("alpha") is not null && ranking.Number("alpha") is not 0;

    private static bool MayBound(Call step) => step.IsLinq("Take", "Where") || step.Is("WhereFacets", "AtMostPer", "Fuse");
}
