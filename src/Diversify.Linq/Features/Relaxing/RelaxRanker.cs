namespace Diversify.Linq.Relaxing;

/// <summary><c>Relax</c>, which ranks and chooses at once: its rows are the answer, those that meet the most conditions first.</summary>
internal sealed class RelaxRanker<T> : Ranker
{
    private readonly RelaxStatements _statements;
    private readonly RelaxSearch _search;
    private readonly Subqueries _subqueries;

    public RelaxRanker(MethodCallExpression relax, RowLayout layout, Subqueries subqueries)
        : base(layout)
    {
        _subqueries = subqueries;
        var method = relax.Argument<RelaxMethod>(6);
        var wish = Wish.Read<T>(relax, layout.Source.Item);
        var objective =
            new Objective(relax.Argument<double>(4), wish.Count, relax.Argument<Similarity<T>?>(3)?.Traits, layout);
        Description = $"{relax.Method.Name} ({method})";
        var comparisons = new NumericComparisons(wish, layout);
        Settings = new RelaxSettings(wish, relax.Argument<int>(2), relax.Argument<int>(5), objective, comparisons);
        (_statements, _search) = (new(layout.Source, wish, comparisons), RelaxSearch.For(method, Settings));
    }

    public RelaxSettings Settings { get; }

    /// <summary>If its source is a ranking in a database, gives a query for the rows that this matched.</summary>
    public Func<QueryRun, ValueTask<Expression>>? Matches { get; init; }

    public override string Description { get; }

    public override bool IsInRankOrder => false;

    /// <summary>The source, once it has been read.</summary>
    public NearMissReader? Reader { get; private set; }

    private Wish Wish => Settings.Wish;

    public override async ValueTask<List<Row>> ReadAsync(QueryRun run, int count)
    {
        if (Matches is not null)
        {
            _statements.Rows = await Matches(run).ConfigureAwait(false);
        }
        else if (!Layout.Source.IsList && _statements.Paths is null)
        {
            await _statements.EstimateAsync(Layout, run).ConfigureAwait(false);
        }

        Reader ??= Layout.Source.IsList
            ? await ListReader<T>.OpenAsync(Layout.Source, Wish, _subqueries, run).ConfigureAwait(false)
            : new SqlReader(_statements, Layout, run);
        var picks = await _search.ChooseAsync(Reader, run.CancellationToken).ConfigureAwait(false);
        return [.. picks.OrderBy(pick => pick.Row.Misses).Select((pick, position) => RowOf(pick, position))];
    }

    public override Expression Retrieval() =>
        Layout.Source.IsList ? Layout.Source.Query : _search.FirstStatement(_statements, Layout);

    public override Expression Reload(Expression rows, RowLayout layout) => _statements.Cells(rows, layout);

    public override Row? Reread(object?[] cells, Row winner) => _statements.RowOf(cells) is { Met.Count: > 0 } now
        ? RowOf(((Shortfall)winner.Detail!).Pick with { Row = now }, winner.Position)
        : null;

    private Row RowOf(Pick pick, long position) =>
        new(pick.Row.Cells, Wish.Share(pick.Row.Met), position)
        {
            Detail = new Shortfall(pick, Wish, Settings.Comparisons),
        };
}

/// <summary>What a chosen row gives up of the wish.</summary>
internal sealed class Shortfall(Pick pick, Wish wish, NumericComparisons comparisons) : IRowDetail
{
    public Pick Pick => pick;

    public object Result<T>(T item, double score) =>
        new Relaxed<T>(item, score, wish.NamesNotIn(pick.Row.Met), comparisons.MissesOf(pick.Row));

    public override bool Equals(object? obj) =>
        obj is Shortfall other && other.Pick.Row.Met == pick.Row.Met && comparisons.Agree(other.Pick.Row, pick.Row);

    public override int GetHashCode() => pick.Row.Met.GetHashCode();
}
