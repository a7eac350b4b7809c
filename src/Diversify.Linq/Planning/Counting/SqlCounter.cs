namespace Diversify.Linq.Counting;

/// <summary>Counts by aggregates, so that the rows stay in the database.</summary>
/// <param name="Writer">Writes the facets.</param>
/// <param name="Run">Sends the statements.</param>
/// <param name="Queries">Queries that give the rows between them.</param>
internal sealed record SqlCounter(FacetWriter Writer, QueryRun Run, IReadOnlyList<Expression> Queries)
    : RowCounter(Writer)
{
    // Narrowed copies share these.
    private readonly Dictionary<Facet, TagJoin?> _joins = [];
    private readonly Dictionary<Expression, Task<Estimates?>> _estimates = [];

    /// <summary>Whether each statement scores the rows anew.</summary>
    public bool IsScored { get; init; }

    /// <summary>Whether the rows cost more to find than to group, as by a text index or a list of keys.</summary>
    public bool IsFoundOnce { get; init; }

    /// <summary>Stands in for the table's statistics. Answers are the same whatever it gives.</summary>
    public Func<Estimates>? Estimator { get; init; }

    private Database Database => Writer.Schema.Database;

    public override RowCounter Where(Expression? test) =>
        this with { Queries = [.. Queries.Select(rows => rows.Where(Writer.Row, test))] };

    public override async Task<int> CountAsync()
    {
        var count = 0;
        foreach (var rows in Queries)
        {
            count += await Run.ExecuteAsync<int>(rows.Call("Count"), "count the rows").ConfigureAwait(false);
        }

        return count;
    }

    public override async Task ExtremesAsync(Expression number, Action<double> read)
    {
        foreach (var rows in Queries)
        {
            var query = rows.Select(Writer.Row, Columns.Pack(Columns.Pack(), number)).GroupPairs().Cells(group =>
                [Expression.Call(typeof(Enumerable), nameof(Enumerable.Min), [], group), Expression.Call(typeof(Enumerable), nameof(Enumerable.Max), [], group)]);
            await Run.ReadAsync<object?[]>(query, "find the bounds", cells => Array.ForEach(cells, cell => read(NumberLine.OfBoxed(cell))))
                .ConfigureAwait(false);
        }
    }

    public override async Task GroupAsync(Grouping grouping, Action<Group> read)
    {
        var (keys, group) = (grouping.Keys(Writer.ValueOf), new Group());
        var join = grouping.JoinedTags is { } tags ? JoinOf(tags) : null;
        foreach (var rows in Queries)
        {
            // Tags that share a name are rare, so the DISTINCT that they need is sent only once some are seen.
            if (keys.Length + grouping.Counted.Count == 0 && join?.CountLinks(rows, IsScored) is { } plain
                && await Run.ListAsync<object?[]>(plain, "count by tag").ConfigureAwait(false) is var counts
                && counts.TrueForAll(cells => cells[0] is null || Equals(cells[2], cells[3])))
            {
                counts.ForEach(cells => Read(cells[..2]));
                continue;
            }

            // Left to itself, such a database walks a facet's table and looks up every row, though few pass the filter.
            var findsRowsFirst = Database.FindsRowsOnDemand && join is null && grouping.Facets.Count > 1
                && rows != Writer.Source.Query.Root() && grouping.Facets.Any(Writer.IsInOtherTable);
            Expression[] flags = [.. grouping.Counted.Select(test => Conditions.NumberIf(test))];
            var query = GroupBy(findsRowsFirst ? rows.TakeAny(int.MaxValue) : rows, keys, join, flags);
            await Run.ReadAsync<object?[]>(query, join is null ? "count by column" : "count by tag", Read)
                .ConfigureAwait(false);
        }

        // The cells: the keys, the tag, each test's count, the group's count.
        void Read(object?[] cells)
        {
            group.Read(grouping, cells, (int)cells[^1]!).Tag = join is null ? null : cells[keys.Length];
            for (var test = 0; test < grouping.Counted.Count; test++)
            {
                if (cells[^(grouping.Counted.Count - test + 1)] is int rows and > 0)
                {
                    group.Counted.Add((test, rows));
                }
            }

            if (join is null || group.Tag is not null)
            {
                read(group);
            }
        }
    }

    public override async Task SampleAsync(int count, Grouping grouping, Action<Group> read)
    {
        var group = new Group();
        foreach (var rows in Queries)
        {
            // A database that finds rows on demand would read them all to apply the constant order that a limit needs.
            var some = (Database.FindsRowsOnDemand ? rows.Unordered() : rows.TakeAny(count))
                .Cells(Writer.Row, grouping.Keys(Writer.ValueOf));
            await foreach (var cells in Run.StreamAsync<object?[]>(some, "read a few rows").ConfigureAwait(false))
            {
                read(group.Read(grouping, cells, rows: 1));
                if (--count == 0)
                {
                    return;
                }
            }
        }
    }

    public override async Task<bool> IsCostlyAsync(FacetQuery query) =>
        await EstimateAsync(query).ConfigureAwait(false) is { } estimates
        && new GroupPlanner(query, estimates).IsCostly();

    public override bool JoinsTags(Facet facet) => JoinOf(facet) is not null;

    public override async Task FindImpliedTagsAsync(Facet first, Facet second, Action<object, object> read)
    {
        var query = JoinOf(first)!.Implied(Queries.Single(), JoinOf(second)!);
        await foreach (var cells in Run.StreamAsync<object?[]>(query, "find implied tags").ConfigureAwait(false))
        {
            if (cells is [{ } tag, { } implied])
            {
                read(tag, implied);
            }
        }
    }

    public override Task<Dictionary<string, string>> FindEqualTextsAsync(Facet facet, IEnumerable<string> texts)
    {
        // A collection that is read whole compares exactly.
        var stored = Queries.Where(_ => !facet.IsTags || JoinsTags(facet))
            .Select(rows => JoinOf(facet)?.Join(rows, tag => tag) ?? rows.Select(Writer.Row, Writer.ValueOf(facet)));
        return Collation.FindEqualsAsync(Database.RunsInProcess ? [] : texts, stored, Run);
    }

    protected override async Task<CountingPlan> PlanAsync(FacetQuery query) =>
        await EstimateAsync(query).ConfigureAwait(false) is { } estimates
            ? new GroupPlanner(query, estimates).Plan()
            : new([query.Facets]);

    private Task<Estimates?> EstimateAsync(FacetQuery query) =>
        Estimator is not null || IsFoundOnce || Database.RunsInProcess || Queries is not [var rows]
            ? Task.FromResult(Estimator?.Invoke())
            : _estimates.GetValueOrDefault(rows)
                ?? (_estimates[rows] = Estimates.OfAsync(rows, IsScored, query, Writer, Run));

    private TagJoin? JoinOf(Facet facet) => !facet.IsTags ? null
        : _joins.TryGetValue(facet, out var join) ? join
        : _joins[facet] = TagJoin.For(Writer, facet);

    // Projecting first turns navigations into joins. Inside an aggregate, EF would make each a subquery.
    private Expression GroupBy(Expression rows, Expression[] keys, TagJoin? join, Expression[] summed)
    {
        var flags = Columns.Pack(summed);
        var pairs = join?.Join(rows, tag => Columns.Pack(Columns.Pack([.. keys, Columns.AsNullable(tag)]), flags))
            ?? rows.Select(Writer.Row, Columns.Pack(Columns.Pack(keys), flags));
        var element = Expression.Parameter(flags.Type, "flags");
        return pairs.GroupPairs().Cells(group =>
        [
            .. Columns.Unpack(GroupCalls.KeyOf(group), keys.Length + (join is null ? 0 : 1)),
            .. Columns.Unpack(element, summed.Length)
                .Select(flag => GroupCalls.SumOf(group, Expression.Lambda(flag, element))),
            GroupCalls.CountOf(group),
        ]);
    }
}
