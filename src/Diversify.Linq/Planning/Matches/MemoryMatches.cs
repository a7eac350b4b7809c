namespace Diversify.Linq.Planning;

/// <summary>Matches that are found in a memory index. Whatever that cannot answer exactly is asked of the same matches in SQL.</summary>
internal sealed class MemoryMatches(SqlMatches sql) : MatchSet(sql.Layout)
{
    private const int MostRowsDoubted = 1_000;

    private Task<MemoryRows?>? _open;
    private int _startsOver;

    public SqlMatches Sql => sql;

    public override double Lowest => sql.Lowest;

    public override bool IsInRankOrder => true;

    public override bool TakesBoost => Lowest >= 0;

    /// <summary>Null if the index cannot serve the ranking.</summary>
    public Task<MemoryRows?> OpenAsync(QueryRun run) => _open ??= _startsOver > 1 ? Task.FromResult<MemoryRows?>(null) : NewAsync(run);

    /// <summary>Gives the index's answer, or else SQL's.</summary>
    public async ValueTask<TResult> EitherAsync<TResult>(QueryRun run, Func<MemoryRows, ValueTask<TResult?>> indexed, Func<ValueTask<TResult>> inSql)
        where TResult : class => await TryAsync(run, indexed).ConfigureAwait(false) ?? await inSql().ConfigureAwait(false);

    public override async ValueTask<List<Row>> ReadAsync(QueryRun run, Demand first, Collector collect)
    {
        for (var demand = first; ;)
        {
            if (await TryAsync(run, rows => rows.ReadAsync(demand)).ConfigureAwait(false) is not { } reading)
            {
                return await sql.ReadAsync(run, demand, collect).ConfigureAwait(false);
            }

            if (await collect(reading).ConfigureAwait(false) is not { } next)
            {
                return reading.Rows;
            }

            demand = next;
        }
    }

    public override ValueTask<List<Row>> FirstAsync(QueryRun run, IReadOnlyList<SortColumn> order, int count) =>
        EitherAsync(run, rows => rows.FirstAsync(order, count), () => sql.Ranker.StreamsInSql ? BestAsync(run) : sql.FirstAsync(run, order, count));

    public override async ValueTask<long> CountAsync(QueryRun run) =>
        (await TryAsync(run, rows => new ValueTask<RowSet?>(rows.Matches)).ConfigureAwait(false))?.Count
            ?? await sql.CountAsync(run).ConfigureAwait(false);

    public override ValueTask<IEnumerable<long>> GroupSizesAsync(QueryRun run, Levels key) => EitherAsync(
        run,
        rows => RowGroups.SizesAsync(rows.View, rows.Matches, [.. key.Parts.Select(part => part.Value)]),
        () => sql.GroupSizesAsync(run, key));

    public override ValueTask<Extreme?> ExtremeAsync(QueryRun run, Expression column, bool isMax) => EitherAsync(
        run,
        async rows => await rows.View.CompileAsync(compiler => compiler.ColumnOf(column)).ConfigureAwait(false) is { } kernel
            ? Extreme.Among(rows.Matches, kernel, isMax)
            : null,
        () => sql.ExtremeAsync(run, column, isMax)!)!;

    public override Row? Reread(object?[] cells, Row winner) => sql.Reread(cells, winner);

    public override Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout) => sql.Breakdown(layout);

    /// <summary>A winner was not as the index has it. It is read again once, and after that SQL answers.</summary>
    public void StartOver()
    {
        if (_open is { IsCompletedSuccessfully: true, Result: { } rows })
        {
            rows.View.Doubt(rows.Last.Take(MostRowsDoubted).Select(row => row.Cells));
        }

        (_open, _startsOver) = (null, _startsOver + 1);
    }

    /// <summary>Null if the index cannot answer.</summary>
    public async ValueTask<TResult?> TryAsync<TResult>(QueryRun run, Func<MemoryRows, ValueTask<TResult?>> answer)
        where TResult : class
    {
        var result = await OpenAsync(run).ConfigureAwait(false) is { } rows
            ? await rows.View.TryAsync(() => answer(rows)).ConfigureAwait(false)
            : null;
        run.IndexUsed = result is not null ? MemoryIndex.Kind : run.IndexUsed == MemoryIndex.Kind ? null : run.IndexUsed;
        return result;
    }

    private async Task<MemoryRows?> NewAsync(QueryRun run) => await MemoryView.OpenAsync(Layout.Source, run).ConfigureAwait(false) is { } view
        && await view.TryAsync(() => sql.Ranker.InMemoryAsync(view)).ConfigureAwait(false) is { } ranking
            ? new(view, ranking, sql.Ranker)
            : null;
}
