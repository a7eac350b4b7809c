namespace Diversify.Linq.Relaxing;

/// <summary>Every statement of <c>Relax</c>, as ordinary LINQ for EF. Each gives cells that end with the conditions met.</summary>
internal sealed class RelaxStatements(QuerySource source, Wish wish, NumericComparisons comparisons)
{
    // Each lengthens the statement, and rare sets of conditions have few rows to spare.
    private const int MostAllowances = 12;

    private readonly WishSql _sql = new([.. wish.Tests.Select(source.Schema.Test)]);

    private ParameterExpression Item => source.Item;

    /// <summary>The rows that it chooses among: the source's, or those of them that a ranking matched.</summary>
    public Expression Rows { get; set; } = source.Query;

    /// <summary>Once it is there, each statement finds its rows by the cheapest path.</summary>
    public AccessPathPlanner? Paths { get; private set; }

    public async ValueTask EstimateAsync(RowLayout layout, QueryRun run) =>
        Paths = await AccessPathPlanner.OpenAsync(source, [.. _sql.Words, .. layout.Cells], run).ConfigureAwait(false);

    /// <summary>The fewest misses that about so many rows have, by the sample; null if it cannot tell.</summary>
    public int? LikelyMisses(int count)
    {
        if (Paths is not { Sample: { } sample } paths)
        {
            return null;
        }

        using var met = sample.Rent();
        if (!sample.TryRead(_sql.MetCount, met.Span))
        {
            return null;
        }

        var rows = new int[wish.Count + 1];
        for (var row = 0; row < sample.Count; row++)
        {
            rows[wish.Count - (int)met.Values[row]] += paths.Filtered[row] ? 1 : 0;
        }

        for (var (misses, found) = (0, 0); misses < wish.Count; misses++)
        {
            if ((found += rows[misses]) * paths.Weight >= count)
            {
                return misses;
            }
        }

        return null;
    }

    /// <summary>The way to the rows that miss at most so many conditions.</summary>
    public AccessPath? PathTo(int mostMisses) => PathFor(_sql.MissingAtMost(mostMisses));

    public NearMiss RowOf(object?[] cells) => new(cells, _sql.Read(cells), wish.Count);

    public Expression Best(int mostMisses, int count, RowLayout layout)
    {
        var rows = Ordered(_sql.MissingAtMost(mostMisses), mayDiffer: mostMisses > 0);
        return Cells(count == Page.All ? rows : rows.Take(count), layout);
    }

    /// <summary>The rows that miss exactly so many conditions, less some that miss by more than is allowed.</summary>
    public Expression Level(int misses, IEnumerable<Allowance> allowances, RowLayout layout)
    {
        var cuts = allowances.Take(MostAllowances)
            .OrderBy(allowance => allowance.Met.Bits)
            .Select(CutOf)
            .OfType<Expression>();
        return Cells(Ordered(_sql.MissingExactly(misses, [.. cuts]), mayDiffer: false), layout);
    }

    public Expression Meeting(ConditionSet kept, RowLayout layout) =>
        Cells(Ordered(_sql.Meeting(kept), mayDiffer: true), layout);

    /// <summary>One GROUP BY over which conditions hold. Its first cell is the group's size.</summary>
    public Expression Counts()
    {
        var words = Columns.Pack(_sql.Words);
        var key = Expression.Parameter(words.Type, "met");
        var group = Expression.Parameter(typeof(IGrouping<,>).MakeGenericType(key.Type, key.Type), "group");
        var groups = Expression.Call(
            typeof(Queryable),
            nameof(Queryable.GroupBy),
            [key.Type, key.Type],
            Rows.Select(Item, words),
            Expression.Quote(Expression.Lambda(key, key)));
        Expression[] cells =
        [
            Expression.Call(typeof(Enumerable), nameof(Enumerable.LongCount), [key.Type], group),
            .. Columns.Unpack(Expression.Property(group, nameof(IGrouping<,>.Key)), _sql.Words.Count),
        ];
        return groups.Cells(group, cells);
    }

    // With as many misses, a row has another set of them just if it meets a condition that this set lacks.
    private Expression? CutOf(Allowance allowance) =>
        allowance.Distances.Select(most => comparisons.Within(most.Comparison, most.Distance))
            .OfType<Expression>().ToList()
            is [_, ..] near
            ? Expression.OrElse(Trees.AllOf(near), _sql.MeetingAnyBut(allowance.Met))
            : null;

    private AccessPath? PathFor(Expression filter) => Paths?.PathFor(filter, Paths.Costs.Score);

    private Expression Ordered(Expression filter, bool mayDiffer) =>
        (PathFor(filter)?.Rows ?? Rows.Where(Item, filter))
            .OrderBy(
                Item,
                mayDiffer
                    ? [source.ByConditions(_sql.MetCount), .. source.TieBreakers(Item)]
                    : source.TieBreakers(Item));

    public Expression Cells(Expression rows, RowLayout layout) =>
        layout.Project(rows, Item, Item, [.. comparisons.Cells, .. _sql.Words]);
}
