namespace Diversify.Linq.Planning;

/// <summary>Matches that stay in the database. It reads as few as it can, and counts and sorts there.</summary>
internal sealed class SqlMatches(LevelRanker ranker) : MatchSet(ranker.Layout)
{
    // Rows past a page that are read in the hope of holding all that tie with its last.
    private const int RowsForTies = 64;

    public LevelRanker Ranker => ranker;

    public override double Lowest => ranker.Lowest;

    public override bool IsInRankOrder => true;

    private QuerySource Source => Layout.Source;

    public override async ValueTask<List<Row>> ReadAsync(QueryRun run, Demand first, Collector collect)
    {
        var (loop, rows, count) = (new WideningLoop(), new List<Row>(), 0);
        IRowReader? reader = null;
        await loop.RunAsync(await AimAsync(first).ConfigureAwait(false), then: async () =>
        {
            rows = await reader!.RowsAsync().ConfigureAwait(false);
            return await collect(new(rows, IsAll: rows.Count < count)).ConfigureAwait(false) is { } next
                ? await AimAsync(next).ConfigureAwait(false)
                : null;
        }).ConfigureAwait(false);
        return rows;

        async ValueTask<LevelSearch> AimAsync(Demand demand)
        {
            var floor = Math.Max(demand.Floor, Lowest);
            reader = await ranker.OpenAsync(run, demand.Test).ConfigureAwait(false);
            count = demand.IsLimit || demand.Count == Page.All ? demand.Count
                : loop.ShouldReadAll(demand.Count, () => reader.EstimateAll(floor)) ? Page.All
                : reader.CountAsCheap(demand);
            return await reader.AimAsync(count, floor).ConfigureAwait(false);
        }
    }

    public override async ValueTask<List<Row>> FirstAsync(QueryRun run, IReadOnlyList<SortColumn> order, int count)
    {
        if (ranker.Ties is not { } ties || await ranker.MatchingRowsAsync(run).ConfigureAwait(false) is not { } matching)
        {
            return await BestAsync(run).ConfigureAwait(false);
        }

        var limit = Page.Saturated((long)count + RowsForTies);
        var first = matching.OrderBy(Source.Item, order.SelectMany(column => column.Keys)).Take(limit);
        var cells = await run.ListAsync<object?[]>(ranker.Reload(first, Layout), "read the first rows in that order")
            .ConfigureAwait(false);
        List<Row> rows = [.. cells.Select((row, arrival) => Reread(row, new(row, 0, ties.PositionOf(row, arrival)))).OfType<Row>()];
        if (rows.Count < cells.Count)
        {
            // The text has changed since the index was asked.
            return await BestAsync(run).ConfigureAwait(false);
        }

        if (count > 0 && rows.Count == limit && order.All(column => column.MayTie(rows[count - 1], rows[^1])))
        {
            var tied = new Demand(Page.All, Test: Trees.AllPresent(order.Select(column => column.TiesWith(rows[count - 1]))));
            rows = new Reading(await ReadAsync(run, tied, _ => default).ConfigureAwait(false), IsAll: true).After(rows, tied, Source);
        }

        return await ties.BestAsync(rows, Page.All, run).ConfigureAwait(false);
    }

    public override async ValueTask<long> CountAsync(QueryRun run) =>
        await ranker.MatchingRowsAsync(run).ConfigureAwait(false) is { } rows
            ? await run.ExecuteAsync<long>(rows.Call("LongCount"), "count the rows").ConfigureAwait(false)
            : await ranker.CountAsync(run).ConfigureAwait(false);

    public override async ValueTask<IEnumerable<long>> GroupSizesAsync(QueryRun run, Levels key)
    {
        if (Source.Schema.Database.RunsInProcess || !key.Parts.All(part => part.IsColumn)
            || await ranker.MatchingRowsAsync(run).ConfigureAwait(false) is not { } rows)
        {
            return await base.GroupSizesAsync(run, key).ConfigureAwait(false);
        }

        var packed = Columns.Pack([.. key.Parts.Select(part => Columns.AsNullable(part.Value))]);
        var groups = Expression.Call(
            typeof(Queryable), nameof(Queryable.GroupBy), [Source.Item.Type, packed.Type], rows, QueryCalls.Quote(packed, Source.Item));
        var group = groups.Row();
        var size = Expression.Call(typeof(Enumerable), nameof(Enumerable.LongCount), [Source.Item.Type], group);
        return await run.ListAsync<long>(groups.Select(group, size), "count each key's rows").ConfigureAwait(false);
    }

    public override async ValueTask<Extreme?> ExtremeAsync(QueryRun run, Expression column, bool isMax)
    {
        if (await ranker.MatchingRowsAsync(run).ConfigureAwait(false) is not { } rows)
        {
            return null;
        }

        var first = rows.Where(Source.Item, Expression.Not(Trees.IsNull(column))).OrderBy(Source.Item, SortColumn.KeysOf(column, isMax, Source))
            .Take(1);
        return new((await run.ListAsync<object?[]>(first.Cells(Source.Item, [column]), "find the extreme value").ConfigureAwait(false)).FirstOrDefault()?[0]);
    }

    public override Row? Reread(object?[] cells, Row winner) => ranker.Reread(cells, winner);

    public override Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout) => ranker.Breakdown(layout);
}
