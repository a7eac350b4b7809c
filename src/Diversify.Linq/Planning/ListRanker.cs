namespace Diversify.Linq.Planning;

/// <summary><c>Fuzzy</c> or <c>RankBy</c> on a list, with the same arithmetic that a database is sent.</summary>
internal sealed class ListRanker<T>(RowLayout layout, ScoreFormula formula) : Ranker(layout)
{
    private readonly Func<T, double> _score = Expression.Lambda<Func<T, double>>(formula.Score, layout.Source.Item)
        .Compile();

    public override double Lowest => formula.Lowest;

    public override async ValueTask<List<Row>> ReadAsync(QueryRun run, int count)
    {
        var (best, position, lowest) = (new BestRows(count), 0L, Lowest);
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

    public override Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout) => formula.Breakdown(ReaderOf);

    private Func<Row, double> ReaderOf(Expression degree)
    {
        var read = Expression.Lambda<Func<T, double>>(degree, Layout.Source.Item).Compile();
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
