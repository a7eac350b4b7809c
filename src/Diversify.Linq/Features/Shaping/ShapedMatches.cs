namespace Diversify.Linq.Shaping;

/// <summary>Matches that are made from others. They have no loop of their own: each demand on them becomes demands on those.</summary>
internal abstract class ShapedMatches(MatchSet inner) : MatchSet(inner.Layout)
{
    public override double Lowest => inner.Lowest;

    public override bool IsInRankOrder => inner.IsInRankOrder;

    protected MatchSet Inner => inner;

    protected QuerySource Source => Layout.Source;

    public sealed override async ValueTask<List<Row>> ReadAsync(QueryRun run, Demand first, Collector collect)
    {
        var (pass, rows) = (Begin(first, run), new List<Row>());
        await inner.ReadAsync(run, pass.Need, async reading =>
        {
            if (await pass.TakeAsync(reading).ConfigureAwait(false) is not { } answer)
            {
                return pass.Need;
            }

            rows = answer.Rows;
            return await collect(answer).ConfigureAwait(false) is { } next ? (pass = Begin(next, run)).Need : null;
        }).ConfigureAwait(false);
        return rows;
    }

    public override Row? Reread(object?[] cells, Row winner) => inner.Reread(cells, winner);

    public override Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout) => inner.Breakdown(layout);

    protected abstract Pass Begin(Demand demand, QueryRun run);

    /// <summary>The work on one demand.</summary>
    protected abstract class Pass(Demand need)
    {
        /// <summary>What it wants of the inner matches next.</summary>
        public Demand Need { get; protected set; } = need;

        /// <summary>Takes the answer to <see cref="Need"/>. Gives its own answer, or null with a new need.</summary>
        public abstract ValueTask<Reading?> TakeAsync(Reading reading);
    }
}
