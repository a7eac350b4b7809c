using Diversify.Linq.Strategies;

namespace Diversify.Linq.Scattering;

/// <summary>
/// <c>ScatteredOn</c> by key or by levels. Once the best rows hold k different keys, no lower row can matter: one of
/// those is in a group that the answer leaves unused, and would do at least as well in its place.
/// </summary>
internal sealed class KeyScatterStage(int k, double maxLoss, Levels keys) : ScatterStage(k, maxLoss)
{
    private const int MostFurtherRounds = 4;

    public override async ValueTask<List<Row>> RunFirstAsync(Ranker ranker, QueryRun run)
    {
        var first = await ranker.CountAsCheapAsync(run, FirstReading).ConfigureAwait(false);
        var rows = await ranker.ReadAsync(run, first).ConfigureAwait(false);
        Selection.CheckScores(ScoresOf(rows));
        var groups = await keys.NumberAsync(rows, run).ConfigureAwait(false);
        var floor = FloorBeyond(rows, first);
        for (long count = Math.Max(first, 8L * FirstReading), round = 1; floor is not null && groups[0].Distinct().Count() < K;
            count *= 8, round++)
        {
            var asked = ranker.CanExclude && round < MostFurtherRounds ? Page.Saturated(count) : Page.All;
            var (more, isAll) = await ReadFurtherAsync(
                ranker, rows, new FullGroups(rows, groups, keys, K), floor.Value, asked, run).ConfigureAwait(false);
            (rows, floor) = (more, isAll ? null : floor);
            groups = await keys.NumberAsync(rows, run).ConfigureAwait(false);
        }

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

    /// <summary>The rows so far, then the next best of groups that are not full; and whether those are all.</summary>
    private static async ValueTask<(List<Row> Rows, bool IsAll)> ReadFurtherAsync(
        Ranker ranker, List<Row> rows, FullGroups full, double floor, int count, QueryRun run)
    {
        if (!ranker.CanExclude)
        {
            return (await ranker.ReadAsync(run, Page.All, floor).ConfigureAwait(false), true);
        }

        var source = ranker.Layout.Source;
        var read = await ranker.ReadExceptAsync(run, count, floor, full.Excludes(source.Schema)).ConfigureAwait(false);
        var merged = source.Identity.IsUnique
            ? rows.UnionBy(read, row => source.Identity.OfCells(row.Cells))
            : rows.Concat(read.Skip(full.OtherRowCount));
        return (InRankOrder([.. merged]), read.Count < count);
    }

    private List<Row> Choose(List<Row> rows, int[][] groups, QueryRun run) =>
        Chosen(rows, Scatter.ByLevels(ScoresOf(rows), groups, K, MaxLoss, run.CancellationToken));
}
