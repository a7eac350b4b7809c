namespace Diversify.Linq.Planning;

/// <summary><c>Fuzzy</c> or <c>RankBy</c> on a list, with the same arithmetic that a database is sent.</summary>
internal sealed class ListRanker<T>(RowLayout layout, ScoreFormula formula) : FormulaRanker(layout, formula)
{
    private readonly Func<T, double> _score = Expression.Lambda<Func<T, double>>(formula.Score, layout.Source.Item)
        .Compile();

    public override async ValueTask<List<Row>> ReadAsync(
        QueryRun run, int count = Page.All, double floor = double.NegativeInfinity)
    {
        var (best, position, lowest) = (new BestRows(count), 0L, Math.Max(floor, Lowest));
        await run.ReadAsync<T>(Retrieval(), "score the list", item =>
        {
            var score = _score(item);
            if (score >= lowest && best.Wants(score))
            {
                best.Add(new Row([item], score, position++));
            }
        }).ConfigureAwait(false);
        return best.Sorted();
    }

    public override Expression Retrieval() => Layout.Source.Query;

    protected override Func<Row, double> PartReader(Expression degree, RowLayout layout)
    {
        var read = Expression.Lambda<Func<T, double>>(degree, layout.Source.Item).Compile();
        return row =>
        {
            try
            {
                return read((T)row.Cells[0]!);
            }
            catch (Exception error) when (error is NullReferenceException or InvalidOperationException)
            {
                // The score itself stopped early at a null check; a missing value has degree 0.
                return 0;
            }
        };
    }
}
