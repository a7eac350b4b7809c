using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>A ranking that the database scores and orders, returning only the rows' cells.</summary>
internal sealed class SqlRanker(RowLayout layout, RankedSql sql) : FormulaRanker(layout, sql.Formula)
{
    private FormulaSearch? _search;

    public override bool CanExclude => sql.IsWhole;

    public override int StepsApplied => sql.Steps.Count;

    public override bool IsInRankOrder => sql.EndsInRankOrder;

    public override IReadOnlyList<IProperty> WantedIndex => _search?.Path is not { } path ? [] : _search.Paths.IndexFor(
        path,
        [.. (Formula.Condition?.CutAt(1 - 1e-6).Slopes ?? [])
            .Where(slope => slope.CanUseIndex)
            .Select(slope => slope.Property!)
            .Distinct()]);

    public override ValueTask<List<Row>> ReadAsync(
        QueryRun run, int count = Page.All, double floor = double.NegativeInfinity) =>
        ReadExceptAsync(run, count, floor, test: null);

    public override async ValueTask<List<Row>> ReadExceptAsync(QueryRun run, int count, double floor, Expression? test)
    {
        var search = await SearchAsync(run, test).ConfigureAwait(false);
        var (page, rows) = (sql.FirstPage, new List<Row>());
        var needed = Math.Min(page.End, Page.Saturated((long)page.Start + count));

        // Only a page that nothing follows shows by its length whether the level held all its rows.
        var goal = sql.EndsWithFirstPage ? search.GoalFor(needed, floor) : new Goal(Lowest, page.End);
        await search.RunAsync(goal, async (level, path) =>
        {
            rows = await ReadAsync(run, path, level, count).ConfigureAwait(false);
            goal.Settle(
                rows.Count == 0 ? 0 : page.Start + rows.Count, rows.Count == needed - page.Start ? level : null);
        }).ConfigureAwait(false);
        return sql.EndsWithFirstPage ? rows : rows.FindAll(row => row.Score >= floor);
    }

    public override async ValueTask<List<Row>> ReadUntilAsync(
        QueryRun run, int count, Func<List<Row>, ValueTask<double?>> levelNeeded)
    {
        if (!CanExclude)
        {
            return await ReadAsync(run).ConfigureAwait(false);
        }

        var (search, rows) = (await SearchAsync(run, test: null).ConfigureAwait(false), new List<Row>());
        var goal = search.GoalFor(count, Lowest, isOpenEnded: true);
        await search.RunAsync(goal, ReadDownToAsync, isOpenEnded: true).ConfigureAwait(false);
        return rows;

        async ValueTask ReadDownToAsync(double level, AccessPath path)
        {
            rows = await ReadAsync(run, path, level, Page.All).ConfigureAwait(false);
            goal.Settle(rows.Count, level <= goal.Floor ? null : await levelNeeded(rows).ConfigureAwait(false));
        }
    }

    public override async ValueTask<int> CountAsCheapAsync(QueryRun run, int count)
    {
        var search = await SearchAsync(run, test: null).ConfigureAwait(false);
        return search.Paths.Sample is null || search.IsSortedByIndex
            ? count
            : search.Paths.CountAsCheap(Formula.CutAt(1 - 1e-3).Test, count);
    }

    public override async ValueTask<Expression?> MatchingRowsAsync(QueryRun run)
    {
        if (!CanExclude)
        {
            return null;
        }

        var search = await SearchAsync(run, test: null).ConfigureAwait(false);
        return sql.Items(search.PathAt(Lowest, search.Paths.Costs.Score).Rows);
    }

    public override async ValueTask<Expression?> AsFiltersAsync(QueryRun run)
    {
        if (!CanExclude || sql.FiltersByScore)
        {
            return null;
        }

        var paths = (await SearchAsync(run, test: null).ConfigureAwait(false)).Paths;
        return paths.AsFilter(Formula.CutAt(Lowest).Test) is { } rows ? sql.Items(rows) : null;
    }

    public override Expression Retrieval() => Cells(sql.Ranked().Rows, Layout);

    public override Expression Reload(Expression rows, RowLayout layout) => Cells(sql.Filtered(rows), layout);

    public override Row? Reread(object?[] cells, Row winner) =>
        ScoreOf(cells) is var score && score >= Lowest ? new Row(cells, score, winner.Position) : null;

    protected override Func<Row, double> PartReader(Expression degree, RowLayout layout)
    {
        var cell = layout.Add(degree);
        return row => NumberLine.OfBoxed(row.Cells[cell]);
    }

    private static double ScoreOf(object?[] cells) => NumberLine.OfBoxed(cells[^1]);

    private async ValueTask<FormulaSearch> SearchAsync(QueryRun run, Expression? test)
    {
        var search = test is null ? _search : null;
        search ??= await FormulaSearch.OpenAsync(sql, Layout.Cells, run, test).ConfigureAwait(false);
        _search ??= test is null ? search : null;
        return search;
    }

    private async ValueTask<List<Row>> ReadAsync(QueryRun run, AccessPath path, double level, int count)
    {
        // Many rows are sorted faster here than by a database.
        var sortsHere = count == Page.All && CanExclude && sql.TiesFollowKey && sql.Source.Identity.IsInteger;
        var scored = sortsHere ? sql.Admitted(path.Rows, level) : sql.Ranked(path.Rows, level).Rows;
        var rows = new List<Row>();
        run.Announce(path, Math.Min(count, sql.FirstPage.End - sql.FirstPage.Start));
        await run.ReadAsync<object?[]>(Cells(count == Page.All ? scored : scored.Take(count), Layout), "read the candidates", cells =>
            rows.Add(new Row(cells, ScoreOf(cells), sortsHere ? ((IConvertible)cells[0]!).ToInt64(null) : rows.Count)))
            .ConfigureAwait(false);
        if (sortsHere)
        {
            Row.Sort(rows);
        }

        return rows;
    }

    private Expression Cells(Expression scoredRows, RowLayout layout) =>
        layout.Project(scoredRows, sql.Row, sql.Item, sql.Score);
}
