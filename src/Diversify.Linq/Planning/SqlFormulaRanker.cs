using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>A ranking that the database scores and orders, returning only the rows' cells.</summary>
internal sealed class SqlFormulaRanker(RowLayout layout, RankedSql sql) : LevelRanker(layout)
{
    private FormulaSearch? _search;

    /// <summary>For a ranking that reads rows, on a source that may have a memory index.</summary>
    public static SqlFormulaRanker For(RowLayout layout, RankedSql sql) =>
        new(layout, (MemoryIndex.For(layout.Source) is null ? null : sql.ForMemory()) ?? sql);

    public override double Lowest => sql.Formula.Lowest;

    public override int StepsApplied => sql.Steps.Count;

    public override bool IsInRankOrder => sql.EndsInRankOrder;

    public override TieOrder? Ties => !sql.IsForMemory ? null : field ??= new(Layout.Source, sql.TieBreakers);

    public override IReadOnlyList<IProperty> WantedIndex => _search?.Path is not { } path ? [] : _search.Paths.IndexFor(
        path,
        [.. (sql.Formula.Condition?.CutAt(1 - 1e-6).Slopes ?? [])
            .Where(slope => slope.CanUseIndex)
            .Select(slope => slope.Property!)
            .Distinct()]);

    // A test before a Take would change which rows it takes.
    public override async ValueTask<IRowReader> OpenAsync(QueryRun run, Expression? test) =>
        new Reader(this, sql, await SearchAsync(run, sql.IsWhole ? test : null).ConfigureAwait(false), run);

    public override async ValueTask<MemoryRanking?> InMemoryAsync(MemoryView view)
    {
        TestKernel? Compiled(Expression? test) => test is null ? null : view.TryCompile(compiler => compiler.TestOf(test));
        var formula = sql.Formula;
        return await view.CompileAsync(compiler => compiler.NumberOf(formula.Score)).ConfigureAwait(false) is { } score
            && await view.WhereAsync(view.Rows, Trees.AllPresent(sql.ItemFilters.Select(Layout.Source.Schema.Test))).ConfigureAwait(false) is { } rows
                ? new KernelRanking(rows, Lowest, score)
                {
                    IsDegree = formula.Condition is not null,
                    Cuts = level => double.IsFinite(level) ? Compiled(formula.CutAt(level).Test) : null,
                    Admits = () => Compiled(formula.AdmitsItem(isCut: true)),
                }
                : null;
    }

    public override async ValueTask<Expression?> MatchingRowsAsync(QueryRun run) =>
        sql.IsWhole ? (await SearchAsync(run, test: null).ConfigureAwait(false)).Items() : null;

    /// <summary>Its items as plain filters, beside which others can bring indexes of their own; null if they are not.</summary>
    public async ValueTask<Expression?> AsFiltersAsync(QueryRun run) =>
        sql is { IsWhole: true, FiltersByScore: false }
        && (await SearchAsync(run, test: null).ConfigureAwait(false)).Paths.AsFilter(sql.Formula.CutAt(Lowest).Test) is { } rows
            ? sql.Items(rows)
            : null;

    public override Expression Retrieval() => Cells(sql.Ranked().Rows, Layout);

    public override Expression Reload(Expression rows, RowLayout layout) => Cells(sql.Filtered(rows), layout);

    public override Row? Reread(object?[] cells, Row winner) =>
        ScoreOf(cells) is var score && score >= Lowest ? new Row(cells, score, winner.Position) : null;

    public override Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout) => sql.Formula.Breakdown(degree =>
    {
        var cell = layout.Add(degree);
        return row => NumberLine.OfBoxed(row.Cells[cell]);
    });

    private static double ScoreOf(object?[] cells) => NumberLine.OfBoxed(cells[^1]);

    private async ValueTask<FormulaSearch> SearchAsync(QueryRun run, Expression? test) => test is null
        ? _search ??= await FormulaSearch.OpenAsync(sql, Layout.Cells, run).ConfigureAwait(false)
        : await FormulaSearch.OpenAsync(sql, Layout.Cells, run, test).ConfigureAwait(false);

    private Expression Cells(Expression scoredRows, RowLayout layout) => layout.Project(scoredRows, sql.Row, sql.Item, sql.Score);

    private sealed class Reader(SqlFormulaRanker ranker, RankedSql sql, FormulaSearch search, QueryRun run) : IRowReader
    {
        private readonly Page _page = sql.FirstPage;
        private List<Row> _rows = [];

        public int CountAsCheap(Demand demand) =>
            demand.IsOpenEnded && (!sql.IsWhole || search.Paths.IsReadAtOnce || !sql.Formula.HasCuts) ? Page.All
            : search.CountAsCheap(demand);

        public (double? Cost, double? Rows) EstimateAll(double floor) =>
            sql.IsWhole && search.PathAt(floor, search.CostOfReturning) is var path ? (path.Cost, path.Passing) : (0, null);

        public ValueTask<LevelSearch> AimAsync(int count, double floor)
        {
            // Only a page that nothing follows shows by its length whether the level held all its rows.
            var needed = Math.Min(_page.End, Page.Saturated((long)_page.Start + count));
            var goal = sql.EndsWithFirstPage ? search.GoalFor(needed, floor) : new Goal(sql.Formula.Lowest, _page.End);
            return new(search.For(goal, async path =>
            {
                _rows = await ReadAsync(path, goal.Level, count).ConfigureAwait(false);
                goal.Settle(_rows.Count == 0 ? 0 : _page.Start + _rows.Count, _rows.Count == needed - _page.Start ? goal.Level : null);
                _rows.RemoveAll(row => goal.Floor < floor && row.Score < floor);
            }));
        }

        public ValueTask<List<Row>> RowsAsync() => new(_rows);

        private async ValueTask<List<Row>> ReadAsync(AccessPath path, double level, int count)
        {
            // Many rows are sorted faster here than by a database.
            var sortsHere = count == Page.All && sql is { IsWhole: true, TiesFollowKey: true, Source.Identity.IsInteger: true };
            var scored = sortsHere ? sql.Admitted(path.Rows, level) : sql.Ranked(path.Rows, level).Rows;
            var rows = new List<Row>();
            await run.ReadAsync<object?[]>(
                ranker.Cells(count == Page.All ? scored : scored.Take(count), ranker.Layout),
                new Purpose("read the candidates", path, Math.Min(count, _page.End - _page.Start)),
                cells => rows.Add(new Row(cells, ScoreOf(cells), sortsHere ? ((IConvertible)cells[0]!).ToInt64(null) : rows.Count)))
                .ConfigureAwait(false);
            if (sortsHere)
            {
                Row.Sort(rows);
            }

            return rows;
        }
    }
}
