namespace Diversify.Linq.Tests.Differential;

/// <summary>A ranking operator, perhaps a selecting one, and trailing LINQ.</summary>
internal sealed class RankedCase<T> : Case
    where T : class
{
    private readonly Draw<T> _draw;
    private readonly Ranking<T> _ranking;
    private readonly Selection<T> _selection;
    private readonly Ending<Scored<T>, T> _ending;

    public RankedCase(Draw<T> draw)
    {
        _draw = draw;
        _ranking = draw.Random.OneOf(Rankings<T>.All)(draw);
        _selection = Selections<T>.Next(draw, _ranking);
        _ending = new(draw);
    }

    public override string Text =>
        $"q = {_draw.Source.Text}.{_ranking.Name}({_ranking.Arguments}){_selection.Text}{_ending.Text}";

    public override string Shape => _draw.Source.Name;

    public override IReadOnlySet<string> Traits => _draw.Traits;

    public override Difference? Compare(Tables tables)
    {
        var (source, rows) = (_draw.Source.Open(tables), _draw.Source.Naive(tables.Store));
        var naive = _ranking.Naive(rows);
        IQueryable<Scored<T>> Query() => _selection.Apply(_ranking.Apply(source), source);
        if (_ending.Compare(tables, Query, _selection.Naive(naive)) is not { } difference)
        {
            return null;
        }

        // Scores that tie on paper may differ in their last digits, and then the store's own digits decide the order.
        // So check each of its scores against the naive one, and work out the rest of the answer from them.
        List<Scored<T>> observed = [];
        if (Record.Exception(() => observed = [.. _ranking.Apply(source)]) is { } error)
        {
            return new(_ranking.Name, Error: error);
        }

        var rounded = WithRounding(rows, naive, observed);
        var diagnosis = Difference.Between(_ranking.Name, rounded, () => observed)
            ?? _ending.Diagnose(tables, _selection.Name, Query, _selection.Naive(rounded));
        return diagnosis ?? (rounded.SequenceEqual(naive) ? difference with { Stage = "only the first run" } : null);
    }

    /// <summary>The naive ranking, with the observed score wherever the two differ by rounding alone.</summary>
    private List<Scored<Item>> WithRounding(List<Item> rows, List<Scored<Item>> naive, List<Scored<T>> observed)
    {
        double? Score(Item row)
        {
            var wanted = naive.Find(scored => scored.Item == row)?.Score;
            var got = observed.Find(scored => Answer.ArticleOf(scored.Item) == row.Article)?.Score;

            // Where a score of 0 drops the row, rounding can also decide whether it is there.
            var comparable = (wanted is not null && got is not null) || (!_ranking.IsUnbounded && got != 0);
            return comparable && Answer.AreClose(wanted ?? 0, got ?? 0) ? got : wanted;
        }

        return
        [
            .. rows.Where(row => Score(row) is not null)
                .Select(row => new Scored<Item>(row, Score(row)!.Value))
                .OrderByDescending(row => row.Score),
        ];
    }
}
