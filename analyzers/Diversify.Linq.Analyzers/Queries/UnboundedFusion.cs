using Diversify.Linq.Analyzers.Calls;

namespace Diversify.Linq.Analyzers.Queries;

/// <summary>A side of <c>Fuse</c> that ranks a table with no <c>Take</c>, before or after the ranking.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class UnboundedFusion() : CallAnalyzer(Rules.UnboundedFusion)
{
    private protected override bool AppliesTo(Call call) => call.Is("Fuse");

    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        if (UnboundedRanking(call.Source) is { } first)
        {
            yield return Rules.UnboundedFusion.At(call.NameLocation, first.Name);
        }

        if (call.Argument("other") is { } other && UnboundedRanking(other) is { } second)
        {
            yield return Rules.UnboundedFusion.At(other.Syntax.GetLocation(), second.Name);
        }
    }

    // An earlier Fuse is as bounded as its sides, for which it answers itself.
    private static Call? UnboundedRanking(IOperation? side) =>
        Call.Behind(side) is { } last && last.IsUnderstood() && last.StartsFromATable()
        && last.Upstream().Prepend(last).ToList() is var steps
        && !steps.Exists(step => step.IsLinq("Take") || step.IsSelecting() || step.Is("Fuse"))
            ? steps.Find(Query.IsRanking)
            : null;
}
