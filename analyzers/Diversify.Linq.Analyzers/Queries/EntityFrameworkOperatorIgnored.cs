using Diversify.Linq.Analyzers.Calls;

namespace Diversify.Linq.Analyzers.Queries;

/// <summary><c>Include</c>, <c>AsNoTracking</c> or their kin after ranking, where the provider is no longer EF Core's.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class EntityFrameworkOperatorIgnored() : CallAnalyzer(Rules.EntityFrameworkOperatorIgnored)
{
    // A ThenInclude belongs to its Include, which is reported.
    private protected override bool AppliesTo(Call call) => call.IsEntityFrameworkOption() && call.Name != "ThenInclude";

    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        if (!call.IsInExpressionTree() && call.SignOfRanking() is { } ranking)
        {
            // The fix needs the ranking itself, and not only a sign of it.
            yield return Diagnostic.Create(
                Rules.EntityFrameworkOperatorIgnored,
                call.NameLocation,
                ranking.IsShaping() ? [] : [ranking.NameLocation],
                call.Name,
                ranking.Name,
                ranking.IsShaping() ? "the ranking operator" : ranking.Name);
        }
    }
}
