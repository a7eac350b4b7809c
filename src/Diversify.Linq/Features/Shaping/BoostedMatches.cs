using Diversify.Linq.Degrees;

namespace Diversify.Linq.Shaping;

/// <summary>
/// <c>Boost</c> after a ranking that it cannot be folded into. A boost never raises a score, so an unread row needs a
/// score above the k-th boosted one, and a degree that makes up for its lower rank. Both are cuts for the next reading,
/// as in the threshold algorithm of Fagin, Lotem and Naor (2003).
/// </summary>
internal sealed class BoostedMatches : ShapedMatches
{
    private readonly BoostFactor _factor;
    private readonly Func<Row, object?> _read;
    private readonly Expression _formula;
    private readonly TieOrder _ties;

    public BoostedMatches(MatchSet inner, MethodCallExpression boost, IReadOnlyList<Step> tieBreakers)
        : base(inner)
    {
        (_factor, _ties) = (BoostFactor.Read(boost, Source), new(Source, Source.HasKey ? tieBreakers : []));
        var context = new DegreeContext(Source.Schema, Logic.MinMax, Values.Current);
        _formula = new ScoreFormula(_factor, Expression.Constant(0.0), context).Score;
        _read = Layout.ReaderOfFormula(_formula);
    }

    public override bool IsInRankOrder => true;

    public override double Lowest => Inner.Lowest >= 0 ? 0 : double.NegativeInfinity;

    public override MatchSet Unscored => DropsNoRow ? Inner.Unscored : this;

    private bool DropsNoRow => _factor.Weight < 1 && Inner.Lowest > 0;

    public override async ValueTask<List<Row>> FirstAsync(QueryRun run, IReadOnlyList<SortColumn> order, int count)
    {
        var rows = DropsNoRow
            ? await Inner.FirstAsync(run, order, count).ConfigureAwait(false)
            : await Inner.BestAsync(run).ConfigureAwait(false);
        return await RerankAsync(rows, Page.All, double.NegativeInfinity, run).ConfigureAwait(false);
    }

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

    // Without a key, rows of different readings cannot be put in order.
    protected override Pass Begin(Demand demand, QueryRun run) => new Boosting(this, demand, run, demand with
    {
        Count = Source.HasKey ? Page.Saturated((3L * demand.Count) + 16) : Page.All,
        Floor = LeastFor(demand.Floor),
        IsLimit = false,
        Boost = Inner.TakesBoost && _ties.FollowsKey ? (_formula, demand.Count) : null,
    });

    /// <summary>The score that a row needs before the boost. One below 0 rises as it shrinks.</summary>
    private static double LeastFor(double level) => level > 0 ? level : double.NegativeInfinity;

    private Row Boosted(Row row, long position)
    {
        var factor = _read(row) is { } value ? NumberLine.OfBoxed(value) : 1 - _factor.Weight;
        return new(row.Cells, row.Score * factor, position) { Before = row, Detail = row.Detail };
    }

    private ValueTask<List<Row>> RerankAsync(List<Row> read, int count, double floor, QueryRun run) => _ties.BestAsync(
        [.. read.Select((row, rank) => Boosted(row, _ties.PositionOf(row, rank))).Where(row => row.Score != 0 && row.Score >= floor)],
        count,
        run);

    private sealed class Boosting(BoostedMatches boost, Demand demand, QueryRun run, Demand first) : Pass(first)
    {
        private List<Row> _read = [];

        public override async ValueTask<Reading?> TakeAsync(Reading reading)
        {
            var count = reading is { IsAll: true, IsBoosted: false } && _read.Count == 0 ? demand.Most : demand.Count;
            _read = reading.After(_read, Need, boost.Source);
            var best = await boost.RerankAsync(_read, count, demand.Floor, run).ConfigureAwait(false);
            var answer = new Reading(best, IsAll: best.Count < count);
            if (reading.IsAll || reading.IsBoosted || count == 0)
            {
                return answer;
            }

            // An unread row loses a tie with one that was read, if both had the last score that was read.
            var (last, level) = (reading.Rows[^1].Score, answer.IsAll ? demand.Floor : best[^1].Score);
            var winsTies = !answer.IsAll && best.TrueForAll(row => row.Score > level || row.Before!.Score == last);
            var highest = last >= 0 ? last : last * (1 - boost._factor.Weight);
            if (highest < level || (highest == level && winsTies && last > 0))
            {
                return answer;
            }

            var cut = boost.Source.Identity.IsUnique && last > 0 ? boost._factor.CutFor(level / last, isStrict: winsTies).Test : null;
            Need = new(Page.Saturated(8L * reading.Rows.Count), LeastFor(level), Trees.AllPresent(demand.Test, cut));
            return null;
        }
    }
}
