using Diversify.Linq.Strategies;

namespace Diversify.Linq.Scattering;

/// <summary><c>ScatteredOn</c> by similarity.</summary>
internal sealed class SimilarityScatterStage(
    int k, double maxLoss, ScatterSearch search, RowFeatures features) : ScatterStage(k, maxLoss)
{
    public override async ValueTask<List<Row>> RunFirstAsync(Ranker ranker, QueryRun run)
    {
        if (features.DependsOnCandidates)
        {
            return await base.RunFirstAsync(ranker, run).ConfigureAwait(false);
        }

        var first = await ranker.CountAsCheapAsync(run, FirstReading).ConfigureAwait(false);
        var rows = await ranker.ReadAsync(run, first).ConfigureAwait(false);
        Selection.CheckScores(ScoresOf(rows));
        return await RunAsync(
            FloorBeyond(rows, first) is { } floor
                ? await ranker.ReadAsync(run, Page.All, floor).ConfigureAwait(false)
                : rows,
            run).ConfigureAwait(false);
    }

    public override ValueTask<List<Row>> RunAsync(List<Row> rows, QueryRun run)
    {
        var candidates = InRankOrder(rows);
        var table = features.ForSelecting(features.TableOf(candidates), run);
        var picks = Scatter.BySimilarity(ScoresOf(candidates), table, K, MaxLoss, search, run.CancellationToken);
        return new(Chosen(candidates, picks));
    }

    public override double Diversity(IReadOnlyList<Row> rows) => features.MeanDistance(rows);
}
