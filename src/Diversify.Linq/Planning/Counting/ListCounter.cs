namespace Diversify.Linq.Counting;

/// <summary>Counts rows in hand, one by one. It is what the other counters must agree with.</summary>
internal sealed record ListCounter(FacetWriter Writer, ListCounter.Reading Read) : RowCounter(Writer)
{
    /// <summary>Hands over some values of each of the first so many rows that pass a test.</summary>
    public delegate Task Reading(Expression? test, int count, Expression[] values, Action<object?[]> read);

    private Expression? Test { get; init; }

    /// <summary>The table that the rows came from, if it can be asked which texts are equal.</summary>
    private RowCounter? Stored { get; init; }

    public static ListCounter OfSource(FacetWriter writer, QueryRun run) => new(writer, (test, count, values, read) =>
        run.ReadAsync(writer.Source.Query.Where(writer.Row, test).Take(count).Cells(writer.Row, values), "count", read)
            .AsTask());

    /// <summary>The rows of a ranking that no key finds again. Each reading runs the ranking.</summary>
    public static ListCounter OfPlan<T>(RowPlan<T> plan, FacetWriter writer, QueryRun run)
    {
        var (layout, source) = (plan.Layout, writer.Source);
        Func<Row, object?> Reader(Expression value) => layout.Reader(Trees.Replace(writer.Row, source.Item, value));
        async Task ReadAsync(Expression? test, int count, Expression[] values, Action<object?[]> read)
        {
            var passes = test is null ? _ => 1 : Reader(Conditions.NumberIf(test));
            var readers = Array.ConvertAll(values, Reader);

            // Rows that the ranking has kept lack the cells that were just asked for.
            plan.StartOver();
            var rows = await plan.ChooseAsync(run).ConfigureAwait(false);
            foreach (var row in rows.Where(row => passes(row) is 1).Take(count))
            {
                run.CancellationToken.ThrowIfCancellationRequested();
                read(Array.ConvertAll(readers, reader => reader(row)));
            }
        }

        return new(layout.HoldsItems ? writer.ForLoadedRows() : writer, ReadAsync)
        {
            Stored = source.HasKey ? new SqlCounter(writer, run, [SourceChain.Repeatable(source.Query)]) : null,
        };
    }

    public override RowCounter Where(Expression? test) => this with { Test = Trees.AllPresent(Test, test) };

    public override async Task<int> CountAsync()
    {
        var rows = 0;
        await GroupAsync(new(), _ => rows++).ConfigureAwait(false);
        return rows;
    }

    public override Task ExtremesAsync(Expression number, Action<double> read) =>
        Read(Test, int.MaxValue, [number], cells => read(NumberLine.OfBoxed(cells[0])));

    public override Task GroupAsync(Grouping grouping, Action<Group> read) => SampleAsync(int.MaxValue, grouping, read);

    public override Task SampleAsync(int count, Grouping grouping, Action<Group> read)
    {
        var keys = grouping.Keys(facet => facet.IsTags ? Writer.TagsOf(facet) : Writer.ValueOf(facet));
        var group = new Group();
        return Read(Test, count, [.. keys, .. ConditionSet.Words(grouping.Counted)], cells =>
        {
            group.Read(grouping, cells, rows: 1);
            var passed = ConditionSet.Read(cells.AsSpan(keys.Length));
            foreach (var test in passed == default ? [] : passed.Positions())
            {
                group.Counted.Add((test, 1));
            }

            read(group);
        });
    }

    public override Task<Dictionary<string, string>> FindEqualTextsAsync(Facet facet, IEnumerable<string> texts) =>
        Stored?.FindEqualTextsAsync(facet, texts) ?? Task.FromResult<Dictionary<string, string>>([]);
}
