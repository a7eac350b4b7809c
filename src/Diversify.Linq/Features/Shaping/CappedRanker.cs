namespace Diversify.Linq.Shaping;

/// <summary><c>AtMostPer</c>. When the best rows do not fill the page, it reads on without the groups that are full.</summary>
internal sealed class CappedRanker(Ranker inner, MethodCallExpression call) : WrappingRanker(inner)
{
    private readonly Levels _key = new([call.Arguments[1].AsLambda()!], inner.Layout);
    private readonly int _most = call.Argument<int>(2);

    private QuerySource Source => Layout.Source;

    public override async ValueTask<List<Row>> ReadAsync(
        QueryRun run, int count = Page.All, double floor = double.NegativeInfinity)
    {
        var asked = !IsInRankOrder || count == Page.All
            ? Page.All
            : await Inner.CountAsCheapAsync(run, Page.Saturated((2L * count) + 8)).ConfigureAwait(false);
        var rows = await Inner.ReadAsync(run, asked, floor).ConfigureAwait(false);
        for (var isAll = rows.Count < asked; ;)
        {
            var groups = await _key.NumberAsync(rows, run).ConfigureAwait(false);
            var sizes = new int[rows.Count];
            List<Row> kept = [.. rows.Where((_, row) => ++sizes[groups[0][row]] <= _most).Take(count)];
            if (isAll || kept.Count == count)
            {
                return kept;
            }

            asked = Page.Saturated(4L * asked);
            var excludes = Inner.CanExclude && Source.Identity.IsUnique
                ? new FullGroups(rows, groups, _key, _most).Excludes(Source.Schema)
                : null;
            var more = await ReadInnerAsync(run, asked, floor, excludes).ConfigureAwait(false);
            isAll = more.Count < asked;
            rows = excludes is null ? more : [.. rows.UnionBy(more, row => Source.Identity.OfCells(row.Cells))];
        }
    }

    /// <summary>The sizes of the groups are all that it takes.</summary>
    public override async ValueTask<long> CountAsync(QueryRun run)
    {
        if (Source.Schema.Database.RunsInProcess || !_key.Parts.All(part => part.IsColumn)
            || await Inner.MatchingRowsAsync(run).ConfigureAwait(false) is not { } rows)
        {
            return await base.CountAsync(run).ConfigureAwait(false);
        }

        var key = Columns.Pack([.. _key.Parts.Select(part => Columns.AsNullable(part.Value))]);
        var groups = Expression.Call(
            typeof(Queryable),
            nameof(Queryable.GroupBy),
            [Source.Item.Type, key.Type],
            rows,
            QueryCalls.Quote(key, Source.Item));
        var group = groups.Row();
        var size = Expression.Call(typeof(Enumerable), nameof(Enumerable.LongCount), [Source.Item.Type], group);
        var count = 0L;
        await run.ReadAsync<long>(groups.Select(group, size), "count each key's rows", all => count += Math.Min(all, _most))
            .ConfigureAwait(false);
        return count;
    }
}
