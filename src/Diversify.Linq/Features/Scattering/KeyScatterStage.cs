namespace Diversify.Linq.Scattering;

/// <summary>
/// <c>ScatteredOn</c> by key or by levels. Once the best rows hold k different keys, no lower row can matter: one of
/// those is in a group that the answer leaves unused, and would do at least as well in its place.
/// </summary>
internal sealed class KeyScatterStage(int k, double maxLoss, Levels keys) : ScatterStage(k, maxLoss)
{
    public override async ValueTask<List<Row>> RunFirstAsync(MatchSet matches, QueryRun run)
    {
        var (demand, rows, groups) = (keys.Spreading(FirstDemand, K), new List<Row>(), Array.Empty<int[]>());
        await matches.ReadAsync(run, demand, async reading =>
        {
            rows = InRankOrder(reading.After(rows, demand, matches.Layout.Source));
            groups = await keys.NumberAsync(rows, run).ConfigureAwait(false);
            return FloorBeyond(rows, reading) is { } floor && groups[0].Distinct().Count() < K
                ? demand = new(Page.Saturated(8L * demand.Count), floor, keys.NotInFullGroup(rows, groups, SizeOfFull(groups)))
                : null;
        }).ConfigureAwait(false);
        return Choose(rows, groups, run);
    }

    public override async ValueTask<List<Row>> RunAsync(List<Row> rows, QueryRun run)
    {
        var candidates = InRankOrder(rows);
        return Choose(candidates, await keys.NumberAsync(candidates, run).ConfigureAwait(false), run);
    }

    /// <summary>Two rows are as far apart as the share of levels from the first on which they differ.</summary>
    public override double Diversity(IReadOnlyList<Row> rows)
    {
        var groups = keys.Number(rows);
        var pairs = rows.Count * (rows.Count - 1.0) / 2;
        return pairs == 0
            ? 0
            : 1 - groups.Average(
                level => level.CountBy(group => group).Sum(group => group.Value * (group.Value - 1.0) / 2) / pairs);
    }

    /// <summary>
    /// How many rows of a group are enough. With one key, a group's (m + 1)-th row is chosen only if every other group gives
    /// m + 1 of the better rows that were read, or all of them. That cannot be once those add up to k.
    /// </summary>
    private int SizeOfFull(int[][] groups)
    {
        List<int> sizes = [.. groups[0].CountBy(group => group).Select(group => group.Value)];
        return groups.Length > 1 ? K : Enumerable.Range(1, K).First(most => most == K || sizes.Sum(size => Math.Min(size, most + 1)) >= K);
    }

    private List<Row> Choose(List<Row> rows, int[][] groups, QueryRun run) =>
        Chosen(rows, Scatter.ByLevels(ScoresOf(rows), groups, K, MaxLoss, run.CancellationToken));
}
