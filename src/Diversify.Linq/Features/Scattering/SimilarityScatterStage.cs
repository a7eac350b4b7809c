namespace Diversify.Linq.Scattering;

/// <summary><c>ScatteredOn</c> by similarity.</summary>
internal sealed class SimilarityScatterStage(
    int k, double maxLoss, ScatterSearch search, RowFeatures features) : ScatterStage(k, maxLoss)
{
    public override async ValueTask<List<Row>> RunFirstAsync(MatchSet matches, QueryRun run)
    {
        var rows = await matches.ReadAsync(
            run,
            features.DependsOnCandidates ? new(Page.All) : FirstDemand,
            reading => new(FloorBeyond(reading.Rows, reading) is { } floor ? new Demand(Page.All, floor) : null)).ConfigureAwait(false);
        return await RunAsync(rows, run).ConfigureAwait(false);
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
