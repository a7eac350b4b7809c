namespace Diversify.Linq.Exploring;

/// <summary>One call of Query, Refine, Enlarge or a count: what it explores, and the run that sends its statements.</summary>
internal sealed class ExploreStep(FormalContext context, QueryRun run) : IDisposable
{
    private readonly bool _ownsRun;

    public ExploreStep(FormalContext context, string name, CancellationToken cancellationToken)
        : this(context, new QueryRun(context.Provider, $"Explore, {name}", isAsync: true, cancellationToken)) =>
        _ownsRun = true;

    public FormalContext Context => context;

    public Lexicon Lexicon => context.Lexicon;

    public QueryRun Run => run;

    /// <summary>A part of this step, which sees only some of the terms.</summary>
    public ExploreStep With(Lexicon lexicon) => new(context.With(lexicon), run);

    /// <inheritdoc cref="Estimates.OfAsync"/>
    public Task<Estimates?> EstimateAsync(Expression rows, int? count) =>
        context.Estimator is { } given ? Task.FromResult<Estimates?>(given()) : Estimates.OfAsync(this, rows, count);

    public Task ReadAsync(Expression query, string purpose, Action<object?[]> read) =>
        run.ReadAsync(query, purpose, read).AsTask();

    /// <summary>Reads any <paramref name="count"/> of the rows, as the cells of a projection.</summary>
    public async Task ReadSomeAsync(
        Expression rows, int count, Func<Expression, Expression> project, string purpose, Action<object?[]> read)
    {
        // A database that finds rows on demand would read them all to apply the constant order that a limit needs.
        var some = context.Schema.Database.FindsRowsOnDemand ? rows.Unordered() : rows.TakeAny(count);
        await foreach (var cells in run.StreamAsync<object?[]>(project(some), purpose).ConfigureAwait(false))
        {
            read(cells);
            if (--count == 0)
            {
                return;
            }
        }
    }

    public async Task<int> CountAsync(Expression rows) =>
        await run.ExecuteAsync<int>(rows.Call(nameof(Queryable.Count)), "count the rows").ConfigureAwait(false);

    public void Dispose()
    {
        if (_ownsRun)
        {
            run.Dispose();
        }
    }
}
