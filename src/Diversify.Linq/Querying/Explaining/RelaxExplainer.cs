using Diversify.Linq.Querying;
using Diversify.Linq.Relaxing;

namespace Diversify.Linq.Explaining;

/// <summary>Runs a query with <c>Relax</c> while recording it, then measures its answer.</summary>
internal static class RelaxExplainer
{
    public static async Task<Explanation<Relaxed<T>>> ExplainAsync<T>(
        RowPlan<T> plan, PlanProvider provider, CancellationToken cancellationToken)
    {
        if (plan.Shape.Tail is [var other, ..])
        {
            throw new NotSupportedException(
                $"ExplainAsync cannot follow {other.Method.Name}. Call it on the rows that Relax gives.");
        }

        var ranker = (RelaxRanker<T>)plan.Ranker;
        var (wish, k, _, objective, _) = ranker.Settings;
        var layout = ranker.Layout.ForWinners();
        var item = layout.Add(layout.Source.Item);
        using var run = provider.StartRun(plan.Description, isAsync: true, cancellationToken);
        var (answer, recording) = await run.RecordAsync(() => plan.LoaderFor(run).LoadAsync(layout))
            .ConfigureAwait(false);

        var picks = answer.ConvertAll(row => ((Shortfall)row.Detail!).Pick);
        var rows = picks.ConvertAll(pick => pick.Row);
        var top = await ranker.Reader!.BestAsync(wish.MostMisses, Page.Saturated(k + 1L)).ConfigureAwait(false);
        var hadNoChoice = top.Count <= k || k == 1 || (top[k - 1].Misses == 0 && top[k].Misses > 0);
        var page = Page.Of(plan.Shape.Steps.Where(step => step.Kind == StepKind.Page));
        top = [.. top.Take(k).Take(page.Start..page.End)];

        double MeanScore(List<NearMiss> some) => some.Select(row => wish.Share(row.Met)).DefaultIfEmpty().Average();
        double? Diversity(List<NearMiss> some) =>
            some.Count > Explainer<T>.MostRowsMeasured ? null : objective.MeanDistance(some);
        return new Explanation<Relaxed<T>>
        {
            Plan = plan.Description,
            Rows = answer.ConvertAll(row => (Relaxed<T>)row.Result((T)row.Cells[item]!)),
            Scores = answer.ConvertAll(row => row.Score),
            Breakdowns = [.. rows
                .Select(row =>
                    Enumerable.Range(0, wish.Count)
                        .Select(i => new ScorePart(wish.NameOf(i), row.Met.Has(i) ? 1 : 0))
                        .ToList())],
            RelaxedQueries = [.. picks
                .CountBy(pick => pick.Query)
                .Select(query => new RelaxedQuery(wish.NamesIn(query.Key), wish.NamesNotIn(query.Key), query.Value))],
            Statements = recording.Statements,
            RowsRead = recording.RowsRead,
            Elapsed = recording.Elapsed,
            MeanScore = MeanScore(rows),
            TopKMeanScore = MeanScore(top),
            Diversity = Diversity(rows),
            TopKDiversity = Diversity(top),

            // Where variety plays no part, the best answer misses as little as the plain top k.
            IsProvenOptimal = (hadNoChoice || objective.Diversity == 0) && rows.Count == top.Count
                && rows.Sum(row => row.Misses) == top.Sum(row => row.Misses),
        };
    }
}
