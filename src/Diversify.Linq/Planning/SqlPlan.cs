using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Planning;

/// <summary>A ranking that SQL scores, with ordinary LINQ: the database gives the whole answer in one statement.</summary>
internal sealed class SqlPlan(QueryShape shape, RankedSql sql, IQueryProvider provider, Subqueries subqueries) : QueryPlan
{
    private const string Purpose = "rank the rows";

    public override string Description => shape.Description;

    public override async IAsyncEnumerable<TRow> EnumerateAsync<TRow>(QueryRun run)
    {
        var search = await FormulaSearch.OpenAsync(sql, [sql.Source.Item], run).ConfigureAwait(false);
        var goal = search.GoalFor(sql.FirstPage.End, sql.Formula.Lowest);
        IAsyncEnumerable<TRow> rows;
        if (goal.Guide is not null && sql.EndsWithFirstPage && shape.Tail.All(call => call.IsLinq("Select")))
        {
            rows = (await PageAsync<TRow>(search, goal, run).ConfigureAwait(false)).ToAsyncEnumerable();
        }
        else
        {
            var level = goal.Guide is null ? goal.Floor : await ProveAsync(search, goal, run).ConfigureAwait(false);
            var ranked = sql.Ranked(search.PathAt(level, search.Paths.Costs.Score).Rows, level);
            rows = Tail.EndsInGroups(shape.Tail)
                ? (await GroupAsync<TRow>(ranked, run).ConfigureAwait(false)).ToAsyncEnumerable()
                : run.StreamAsync<TRow>(ranked.Then(shape.Tail), Purpose);
        }

        await foreach (var row in rows.ConfigureAwait(false))
        {
            yield return row;
        }
    }

    public override async ValueTask<TResult> ExecuteAsync<TResult>(QueryRun run)
    {
        var terminal = shape.Tail[^1];
        if (terminal.IsLinq("First", "FirstOrDefault") && terminal.Arguments.Count == 1
            && terminal.Type == typeof(TResult) && sql.FirstPage.End != Page.All)
        {
            // As a sequence, which shows whether a guessed level held the row.
            var sequence = new SqlPlan(shape with { Tail = [.. shape.Tail.SkipLast(1)] }, sql, provider, subqueries);
            await foreach (var row in sequence.EnumerateAsync<TResult>(run).ConfigureAwait(false))
            {
                return row;
            }

            return terminal.IsLinq("First") ? Enumerable.Empty<TResult>().First() : default!;
        }

        Expression[] reads = terminal.IsLinq("Count", "LongCount", "Any") ? [] : [sql.Source.Item];
        var search = await FormulaSearch.OpenAsync(sql, reads, run).ConfigureAwait(false);
        var (lowest, stopAt) = (sql.Formula.Lowest, terminal.IsLinq("Any") ? 1 : (int?)null);
        var query = sql.IsWhole && shape.Tail is [{ Arguments.Count: 1 }] && terminal.IsLinq("Count", "LongCount")
            ? search.Items().Call(terminal.Method.Name)
            : sql.Ranked(search.PathAt(lowest, search.Paths.Costs.Score, stopAt).Rows, lowest).Then(shape.Tail);
        return await run.ExecuteAsync<TResult>((MethodCallExpression)query, Purpose).ConfigureAwait(false);
    }

    public override string ToQueryString() =>
         provider.CreateQuery(sql.Ranked().Then(shape.Tail)).ToQueryString();

    /// <summary>A full page proves that its level was low enough.</summary>
    private async ValueTask<List<TRow>> PageAsync<TRow>(FormulaSearch search, Goal goal, QueryRun run)
    {
        var (page, rows) = (sql.FirstPage, new List<TRow>());
        await new WideningLoop().RunAsync(search.For(goal, async path =>
        {
            rows = await run.ListAsync<TRow>(sql.Ranked(path.Rows, goal.Level).Then(shape.Tail), Purpose)
                .ConfigureAwait(false);
            goal.Settle(
                rows.Count == 0 ? 0 : page.Start + rows.Count, rows.Count == page.End - page.Start ? goal.Level : null);
        })).ConfigureAwait(false);
        return rows;
    }

    /// <summary>Finds the level first, where the answer does not show how many rows it was made from.</summary>
    private async ValueTask<double> ProveAsync(FormulaSearch search, Goal goal, QueryRun run)
    {
        await new WideningLoop().RunAsync(search.For(goal, async path =>
        {
            var found = goal.Level <= goal.Floor ? [] : await run.ListAsync<double>(
                sql.Scores(path.Rows, goal.Level).Take(goal.Wanted),
                "find a score that enough rows reach").ConfigureAwait(false);
            goal.Settle(found.Count, found.Count == goal.Wanted ? goal.Level : null);
        })).ConfigureAwait(false);
        return goal.Level;
    }

    private async ValueTask<IEnumerable<TRow>> GroupAsync<TRow>(RankedQuery ranked, QueryRun run)
    {
        var pairs = await run.ListAsync(ranked.Then([.. shape.Tail.SkipLast(1)]), Purpose).ConfigureAwait(false);
        var tail = new MemoryTail(new InMemoryCode(sql.Source), subqueries, run);
        return new EnumerableQuery<TRow>(await tail.ApplyAsync(pairs, [shape.Tail[^1]]).ConfigureAwait(false));
    }
}
