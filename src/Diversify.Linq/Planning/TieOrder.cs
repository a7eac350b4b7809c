namespace Diversify.Linq.Planning;

/// <summary>
/// The order of rows with equal scores, for a ranking that is scored here: each <c>ThenBy</c>, and then the identity.
/// </summary>
internal sealed class TieOrder
{
    private const int RowsForEachPivot = 8;

    private readonly QuerySource _source;

    /// <param name="source">The rows.</param>
    /// <param name="tieBreakers">On a list they are stages of their own, so they are ignored here.</param>
    public TieOrder(QuerySource source, IReadOnlyList<Step> tieBreakers)
    {
        (_source, FollowsKey) = (source, !source.IsList && tieBreakers.Count == 0);
        KeyIsPosition = FollowsKey && source.Identity.IsInteger;
        Breakers = source.IsList ? [] : [.. tieBreakers.SelectMany(step => source.Ordering(ValueOf(step), step.IsDescending))];
    }

    public bool FollowsKey { get; }

    /// <summary>Whether ties can be ordered here, so that rows from different statements can be merged.</summary>
    public bool KeyIsPosition { get; }

    /// <summary>The keys of each <c>ThenBy</c>.</summary>
    public List<SortKey> Breakers { get; }

    public List<SortKey> Keys => field ??= _source.IsList ? [] : [.. Breakers, .. _source.TieBreakers(_source.Item)];

    /// <summary>The rows in an order that <see cref="PositionOf(object[], long)"/> can go by.</summary>
    public Expression Ordered(Expression rows) => KeyIsPosition ? rows : rows.OrderBy(_source.Item, Keys);

    public long PositionOf(object?[] cells, long arrival) =>
        KeyIsPosition ? ((IConvertible)cells[0]!).ToInt64(null) : arrival;

    /// <summary>The same for a row that gets a new score. One of a list keeps its place there.</summary>
    public long PositionOf(Row row, long arrival) => _source.IsList ? row.Position : PositionOf(row.Cells, arrival);

    /// <summary>
    /// The best of some rows from several statements, in rank order. Only the database can order their ties.
    /// </summary>
    public async ValueTask<List<Row>> BestAsync(List<Row> rows, int count, QueryRun run)
    {
        rows = _source.HasKey || _source.IsList ? rows : MemberOrder.Placed(rows, _source);
        Row.Sort(rows);
        if (KeyIsPosition || !_source.HasKey || count == 0 || rows.Count == 0)
        {
            return rows[..Math.Min(count, rows.Count)];
        }

        var lowest = rows[Math.Min(count, rows.Count) - 1].Score;
        List<List<Row>> groups =
            [.. rows.TakeWhile(row => row.Score >= lowest).GroupBy(row => row.Score, (_, same) => same.ToList())];
        var ordered = await OrderAsync(groups, count, run).ConfigureAwait(false);
        return [.. ordered.Take(count).Select((row, position) => row.At(position))];
    }

    private Expression ValueOf(Step step) => RowLambda.OverItem(step.Lambda, _source.Item)
        ?? throw new NotSupportedException(
            "A ThenBy after a ranking that is scored in memory, such as Search, ByExample or Nearest, orders rows of "
            + "equal score, so it cannot read Score. Order by the item alone.");

    /// <summary>
    /// Sorts each group, as far as the first <paramref name="count"/> rows need. Small groups share a statement. One
    /// that is too large for a statement is split around some of its rows, as in sample sort.
    /// </summary>
    private async ValueTask<List<Row>> OrderAsync(List<List<Row>> groups, int count, QueryRun run)
    {
        var (ordered, capacity) = (new List<Row>(), _source.Keys.Capacity);
        for (var next = 0; next < groups.Count && ordered.Count < count;)
        {
            if (groups[next].Count > capacity)
            {
                var parts = await SplitAsync(groups[next++], capacity, run).ConfigureAwait(false);
                ordered.AddRange(await OrderAsync(parts, count - ordered.Count, run).ConfigureAwait(false));
                continue;
            }

            var (first, tied) = (next, new List<Row>());
            for (; next < groups.Count && (long)tied.Count + groups[next].Count <= capacity; next++)
            {
                tied.AddRange(groups[next].Count > 1 ? groups[next] : []);
            }

            var placeOf = await PlacesAsync(tied, run).ConfigureAwait(false);
            ordered.AddRange(groups[first..next].SelectMany(group => group.OrderBy(placeOf)));
        }

        return ordered;
    }

    private async ValueTask<List<List<Row>>> SplitAsync(List<Row> group, int capacity, QueryRun run)
    {
        var stride = group.Count / (capacity / RowsForEachPivot);
        var sides = group.Index().ToLookup(row => row.Index % stride == 0, row => row.Item);
        List<Row> pivots = [.. sides[true]];
        List<List<Row>> gaps = [.. Enumerable.Range(0, pivots.Count + 1).Select(_ => new List<Row>())];
        foreach (var chunk in sides[false].Chunk(capacity - pivots.Count))
        {
            var placeOf = await PlacesAsync([.. pivots, .. chunk], run).ConfigureAwait(false);
            pivots = [.. pivots.OrderBy(placeOf)];
            var places = pivots.ConvertAll(pivot => placeOf(pivot));
            foreach (var row in chunk)
            {
                gaps[places.BinarySearch(placeOf(row)) is var at && at < 0 ? ~at : at].Add(row);
            }
        }

        return [.. pivots.SelectMany((pivot, i) => new[] { gaps[i], [pivot] }), gaps[^1]];
    }

    /// <summary>A row that has gone meanwhile comes last, and the loader notices.</summary>
    private async ValueTask<Func<Row, int>> PlacesAsync(List<Row> rows, QueryRun run)
    {
        var places = new Dictionary<ValueList, int>();
        if (rows.Count > 0)
        {
            var query = _source.RowsWith([.. rows.Select(row => row.Cells)]).OrderBy(_source.Item, Keys);
            await run.ReadAsync<object?[]>(
                new RowLayout(_source).Project(query, _source.Item, _source.Item),
                "order rows of equal score",
                cells => places.TryAdd(_source.Identity.OfCells(cells), places.Count)).ConfigureAwait(false);
        }

        return row => places.GetValueOrDefault(_source.Identity.OfCells(row.Cells), int.MaxValue);
    }
}
