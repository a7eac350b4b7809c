namespace Diversify.Linq.Planning;

/// <summary>A query that SQL could answer in one statement, on a table with a memory index. It takes the cheaper way.</summary>
internal sealed class MemoryFirstPlan<T>(RowPlan<T> inMemory, MemoryMatches matches, Func<QueryPlan> inSql) : QueryPlan
{
    // To load a row by its key costs about as much as to scan this many.
    private const int RowsScannedForOneLoaded = 40;
    private const int FewRows = 1_000;

    private static readonly IndexProblem TooManyRows = new(
        SearchIndexState.Blocked, "would have to load much of the table by key", "Ask for a page, with Take.");

    public override string Description => inMemory.Description;

    public override string ToQueryString() => inSql().ToQueryString();

    public override async IAsyncEnumerable<TRow> EnumerateAsync<TRow>(QueryRun run)
    {
        await foreach (var row in (await ChooseAsync(run).ConfigureAwait(false)).EnumerateAsync<TRow>(run).ConfigureAwait(false))
        {
            yield return row;
        }
    }

    public override async ValueTask<TResult> ExecuteAsync<TResult>(QueryRun run) =>
        await (await ChooseAsync(run).ConfigureAwait(false)).ExecuteAsync<TResult>(run).ConfigureAwait(false);

    private async ValueTask<QueryPlan> ChooseAsync(QueryRun run) => await matches.EitherAsync<QueryPlan>(
        run,
        rows =>
        {
            // One statement sorts NaN as its database does.
            if (inMemory.Shape.Steps.TakeWhile(step => step.Kind != StepKind.Page).Where(step => step.Call.IsOrdering())
                .Select(step => RowLambda.OverItem(step.Lambda, rows.View.Source.Item)!)
                .FirstOrDefault(key => rows.View.TryCompile(compiler => compiler.NumberOf(key)) is { MayBeNaN: true }) is { } odd)
            {
                rows.View.Decline(IndexCompiler.Unsure($"the order of {ExpressionText.Of(odd)}"));
                return default;
            }

            var most = Math.Max(FewRows, rows.View.Snapshot.Rows / RowsScannedForOneLoaded);
            var page = Page.Of(inMemory.Shape.Steps.Where(step => step.Kind == StepKind.Page));
            if (inMemory.IsCount || (page.End - page.Start <= most && page.End <= RowsScannedForOneLoaded * most) || rows.Matches.Count <= most)
            {
                return new(inMemory);
            }

            rows.View.Decline(TooManyRows);
            return default;
        },
        () => new(inSql())).ConfigureAwait(false);
}
