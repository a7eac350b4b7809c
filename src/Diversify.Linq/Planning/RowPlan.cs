using System.Collections;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Planning;

/// <summary>
/// A query with a part that runs here: read the candidates' cells, run the stages, load the winners, and apply what
/// follows.
/// </summary>
internal sealed class RowPlan<T>(
    QueryShape shape, Ranker ranker, MatchSet matches, List<Stage> stages, Subqueries subqueries, Func<Expression, IQueryable> createQuery)
    : QueryPlan, IRereadable
{
    public QueryShape Shape => shape;

    public Ranker Ranker => ranker;

    /// <summary>The ranking's rows after any boost and cap.</summary>
    public MatchSet Matches => matches;

    public RowLayout Layout => ranker.Layout;

    public List<Stage> Stages => stages;

    public override string Description => ranker.Description ?? shape.Description;

    /// <summary>Whether all that follows the matches is their count.</summary>
    public bool IsCount => stages.Count == 0 && shape.Tail is [.., { Arguments.Count: 1 } last] && last.IsLinq("Count", "LongCount")
        && shape.Tail.SkipLast(1).All(call => call.Projection()?.Body is ConstantExpression);

    /// <summary>The ranking's own rows, if a memory index may have them.</summary>
    public MemoryMatches? Memory { get; init; }

    private SqlMatches? InSql => stages.Count > 0 ? null : matches.Unscored as SqlMatches ?? (matches.Unscored as MemoryMatches)?.Sql;

    private QuerySource Source => ranker.Layout.Source;

    public override string ToQueryString() => createQuery(ranker.Retrieval()).ToQueryString();

    public override QueryPlan Or(Func<QueryPlan> inSql) => Memory is null ? inSql() : new MemoryFirstPlan<T>(this, Memory, inSql);

    public override async IAsyncEnumerable<TRow> EnumerateAsync<TRow>(QueryRun run)
    {
        var (rows, applied) = await RowsAsync(run).ConfigureAwait(false);
        var results = applied == shape.Tail.Count
            ? (IEnumerable<TRow>)rows
            : new EnumerableQuery<TRow>(await FinishAsync(rows, applied, run).ConfigureAwait(false));
        foreach (var row in results)
        {
            run.CancellationToken.ThrowIfCancellationRequested();
            yield return row;
        }
    }

    public override async ValueTask<TResult> ExecuteAsync<TResult>(QueryRun run)
    {
        if (IsCount)
        {
            var count = await matches.Unscored.CountAsync(run).ConfigureAwait(false);
            return (TResult)(shape.Tail[^1].IsLinq("Count") ? checked((int)count) : (object)count);
        }

        if (stages.Count == 0 && ColumnOfExtreme() is { } column && column.Type.NonNullable() == typeof(TResult).NonNullable()
            && await matches.Unscored.ExtremeAsync(run, column, isMax: shape.Tail[^1].IsLinq("Max")).ConfigureAwait(false) is { } extreme)
        {
            return new[] { extreme.Value }.OfType<TResult>().Min()!;
        }

        var (rows, applied) = await RowsAsync(run).ConfigureAwait(false);
        return (TResult)MemoryTail.Execute(await FinishAsync(rows, applied, run).ConfigureAwait(false))!;
    }

    /// <summary>The rows that the stages leave, with their candidates' cells.</summary>
    public ValueTask<List<Row>> ChooseAsync(QueryRun run) => Stage.RunAllAsync(matches, stages, run);

    /// <summary>
    /// Queries that between them give the item of each of those rows, in no order, for counting. Null if that takes
    /// keys, and the rows have none that tell them apart.
    /// </summary>
    public async ValueTask<List<Expression>?> ItemQueriesAsync(QueryRun run)
    {
        if (await MatchingRowsAsync(run).ConfigureAwait(false) is { } matching)
        {
            return [matching];
        }

        if (!Source.Identity.IsUnique)
        {
            return null;
        }

        // A row that a Concat gave twice is in two queries.
        var rows = await ChooseAsync(run).ConfigureAwait(false);
        var copies = rows.GroupBy(row => Source.Identity.OfCells(row.Cells), row => row.Cells)
            .SelectMany(same => same.Index())
            .GroupBy(copy => copy.Index, copy => copy.Item);
        return [.. copies.SelectMany(keys => keys.Chunk(Source.Keys.Capacity))
            .Select(Source.RowsWith)];
    }

    /// <summary>A query for the items that the stages leave; null unless SQL can tell which those are.</summary>
    public ValueTask<Expression?> MatchingRowsAsync(QueryRun run) =>
        InSql?.Ranker is { StreamsInSql: false } inSql ? inSql.MatchingRowsAsync(run) : default;

    public Loader LoaderFor(QueryRun run) => new(this, run);

    public Expression Reload(Expression rows, RowLayout layout) => ranker.Reload(rows, layout);

    public Row? Reread(object?[] cells, Row winner) => matches.Reread(cells, winner);

    public void StartOver()
    {
        Memory?.StartOver();
        (ranker as LevelRanker)?.StartOver();
    }

    /// <inheritdoc cref="SqlFormulaRanker.AsFiltersAsync"/>
    public ValueTask<Expression?> AsFiltersAsync(QueryRun run) =>
        InSql?.Ranker is SqlFormulaRanker formula ? formula.AsFiltersAsync(run) : default;

    private static IList ListOf(Type type, IEnumerable<object?> values)
    {
        var list = MemoryTail.NewList(type);
        foreach (var value in values)
        {
            list.Add(value);
        }

        return list;
    }

    /// <summary>The column of which the query asks the <c>Min</c> or <c>Max</c>, if that is all that follows the ranking.</summary>
    private Expression? ColumnOfExtreme()
    {
        if (shape.Tail[^1] is not { Arguments.Count: 1 } last || !last.IsLinq("Min", "Max")
            || !shape.Tail.SkipLast(1).All(call => call.Projection() is not null || (call.IsLinq("OfType") && call.ElementType().IsScalar())))
        {
            return null;
        }

        var row = Expression.Parameter(shape.RowType, "row");
        var value = shape.Tail.Aggregate((Expression)row, (inner, call) => call.Projection()?.Apply(inner) ?? inner);
        return RowLambda.OverItem(Expression.Lambda(value, row), Source.Item)?.Unwrapped() is { } column
            && column.Type != typeof(string) && SortColumn.IsPlain(column, Source.Schema)
                ? column
                : null;
    }

    private ValueTask<Expression> FinishAsync(IList rows, int applied, QueryRun run) =>
        new MemoryTail(ranker.Layout.InHand, subqueries, run).ApplyAsync(rows, shape.Tail.Skip(applied));

    /// <summary>The winners, after as many trailing operators as need the database, and how many those are.</summary>
    private async ValueTask<(IList Rows, int Applied)> RowsAsync(QueryRun run)
    {
        var (loader, layout) = (LoaderFor(run), ranker.Layout.ForWinners());
        var selector = shape.Tail.Count > 0 ? shape.Tail[0].Projection() : null;
        var inSql = layout.HoldsItems ? 0 : Tail.SqlLength(shape.Tail, Source);
        var cellsBefore = layout.KeptCount;
        if (selector is not null && inSql <= 1 && RowLambda.OfProjection(selector, layout) is { } projection)
        {
            // What needs no more than the candidates' cells, such as a count, needs no loading. A memory index shares no object.
            var needsLoading = layout.KeptCount > cellsBefore || ranker.Layout.HasIncludes
                || (Memory is not null && layout.Cells.Any(cell => !cell.Type.IsScalar()));
            var rows = needsLoading
                ? await loader.LoadAsync(layout).ConfigureAwait(false)
                : await ChooseAsync(run).ConfigureAwait(false);
            return (ListOf(selector.ReturnType, rows.Select(projection.Compile(rows.Count <= RowLambda.MostRowsInterpreted))), 1);
        }

        if (inSql > 0)
        {
            var query = new WinnerQuery<T>(Source, shape.RowType, run);
            return await loader.QueryAsync(winners => query.RunAsync(winners, shape.Tail, inSql, loader.KeysRepeat))
                .ConfigureAwait(false);
        }

        var item = layout.Add(Source.Item);
        return (ListOf(shape.RowType, (await loader.LoadAsync(layout).ConfigureAwait(false)).Select(row => row.Result((T)row.Cells[item]!))), 0);
    }
}
