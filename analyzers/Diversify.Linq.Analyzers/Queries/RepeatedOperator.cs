using Diversify.Linq.Analyzers.Calls;

namespace Diversify.Linq.Analyzers.Queries;

/// <summary>A second ranking operator, or a second selecting operator, in one query.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RepeatedOperator() : CallAnalyzer(Rules.SecondSelection, Rules.SecondRanking)
{
    private protected override IEnumerable<Diagnostic> Inspect(Call call)
    {
        if (call.IsSelecting() && call.IsQueryable() && call.Upstream().FirstOrDefault(Query.IsSelecting) is { } selection)
        {
            yield return Rules.SecondSelection.At(call.NameLocation, call.Name, selection.Name);
        }

        if (call.IsRanking() && !call.IsInExpressionTree() && call.SignOfRanking() is { } ranking)
        {
            yield return Rules.SecondRanking.At(call.NameLocation, call.Name, ranking.Name);
        }
    }
}
