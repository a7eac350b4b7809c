using Diversify.Linq.Degrees;

namespace Diversify.Linq.Shaping;

/// <summary>
/// <c>Boost</c> after a ranking that it cannot be folded into. A boost never raises a score, so an unread row needs a
/// score above the k-th boosted one, and a degree that makes up for its lower rank. Both are cuts for the next reading,
/// as in the threshold algorithm of Fagin, Lotem and Naor (2003).
/// </summary>
internal sealed class BoostedRanker : WrappingRanker
{
    private readonly BoostFactor _factor;
    private readonly Func<Row, object?> _read;
    private readonly TieOrder _ties;

    public BoostedRanker(Ranker inner, MethodCallExpression boost, IReadOnlyList<Step> tieBreakers)
        : base(inner)
    {
        (_factor, _ties) = (BoostFactor.Read(boost, Source), new(Source, Source.HasKey ? tieBreakers : []));
        var context = new DegreeContext(Source.Schema, Logic.MinMax, Values.Current);
        var score = new ScoreFormula(_factor, Expression.Constant(0.0), context).Score;
        var cell = Source.IsList ? 0 : Layout.Add(score);
        _read = Source.IsList ? Layout.Reader(score) : row => row.Cells[cell];
    }

    public override bool CanExclude => Inner.CanExclude;

    public override bool IsInRankOrder => base.IsInRankOrder && Source.HasKey;

    public override double Lowest => Inner.Lowest >= 0 ? 0 : double.NegativeInfinity;

    private QuerySource Source => Layout.Source;

    private bool DropsNoRow => _factor.Weight < 1 && Inner.Lowest > 0;

    public override ValueTask<List<Row>> ReadAsync(
        QueryRun run, int count = Page.All, double floor = double.NegativeInfinity) =>
        ReadExceptAsync(run, count, floor, test: null);

    public override async ValueTask<List<Row>> ReadExceptAsync(QueryRun run, int count, double floor, Expression? test)
    {
        var asked = !IsInRankOrder || count == Page.All
            ? Page.All
            : await Inner.CountAsCheapAsync(run, Page.Saturated((3L * count) + 16)).ConfigureAwait(false);
        var (read, level, cut) = (new List<Row>(), floor, (Expression?)null);
        for (; ; asked = Page.Saturated(8L * asked))
        {
            // A score below 0 rises as it shrinks.
            var least = level > 0 ? level : double.NegativeInfinity;
            var more = await ReadInnerAsync(run, asked, least, Trees.AllPresent(test, cut)).ConfigureAwait(false);
            read = cut is null ? more : [.. read.UnionBy(more, row => Source.Identity.OfCells(row.Cells))];
            var best = await BestAsync(read, count, floor, run).ConfigureAwait(false);
            if (more.Count < asked || count == 0)
            {
                return best;
            }

            // An unread row loses a tie with one that was read, if both had the last score that was read.
            var last = more[^1].Score;
            level = best.Count == count ? best[^1].Score : floor;
            var winsTies = best.Count == count && best.TrueForAll(row => row.Score > level || row.Before!.Score == last);
            var highest = last >= 0 ? last : last * (1 - _factor.Weight);
            if (highest < level || (highest == level && winsTies && last > 0))
            {
                return best;
            }

            cut = Inner.CanExclude && Source.Identity.IsUnique && last > 0
                ? _factor.CutFor(level / last, isStrict: winsTies).Test
                : null;
        }
    }

    public override ValueTask<Expression?> MatchingRowsAsync(QueryRun run) =>
        DropsNoRow ? Inner.MatchingRowsAsync(run) : default;

    public override ValueTask<Expression?> AsFiltersAsync(QueryRun run) =>
        DropsNoRow ? Inner.AsFiltersAsync(run) : default;

    public override ValueTask<long> CountAsync(QueryRun run) =>
        DropsNoRow ? Inner.CountAsync(run) : base.CountAsync(run);

    public override Row? Reread(object?[] cells, Row winner)
    {
        var then = winner.Before!;
        if (Inner.Reread(cells, then) is not { } now)
        {
            return null;
        }

        // A score that a step in between has replaced cannot be computed again.
        now.Score = then.Score == then.RankingScore ? now.Score : then.Score;
        return Boosted(now, winner.Position) is { Score: not 0 } row ? row : null;
    }

    public override Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout)
    {
        var parts = Inner.Breakdown(layout);
        return row =>
        [
            .. parts(new(row.Cells, row.Before!.RankingScore, row.Before.Position) { Before = row.Before.Before }),
            new(_factor.Name, row.RankingScore / row.Before.Score),
        ];
    }

    private Row Boosted(Row row, long position)
    {
        var factor = _read(row) is { } value ? NumberLine.OfBoxed(value) : 1 - _factor.Weight;
        return new(row.Cells, row.Score * factor, position) { Before = row, Detail = row.Detail };
    }

    private async ValueTask<List<Row>> BestAsync(List<Row> read, int count, double floor, QueryRun run)
    {
        List<Row> rows = [.. read
            .Select((row, rank) => Boosted(row, Source.IsList ? row.Position : _ties.PositionOf(row.Cells, rank)))
            .Where(row => row.Score != 0 && row.Score >= floor)];
        if (Source.HasKey)
        {
            return await _ties.BestAsync(rows, count, run).ConfigureAwait(false);
        }

        rows = Source.IsList ? rows : MemberOrder.Placed(rows, Source);
        Row.Sort(rows);
        return [.. rows.Take(count)];
    }
}
