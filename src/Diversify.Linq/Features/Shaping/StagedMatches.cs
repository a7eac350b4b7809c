namespace Diversify.Linq.Shaping;

/// <summary>Matches after some stages, such as <c>Take</c> or <c>Rescaled</c>. They are all read at once.</summary>
internal sealed class StagedMatches(MatchSet inner, IReadOnlyList<Stage> stages) : MatchSet(inner.Layout)
{
    public override bool IsInRankOrder => false;

    public override double Lowest => double.NegativeInfinity;

    public override async ValueTask<List<Row>> ReadAsync(QueryRun run, Demand first, Collector collect)
    {
        var rows = await Stage.RunAllAsync(inner, stages, run).ConfigureAwait(false);
        await collect(new(rows, IsAll: true)).ConfigureAwait(false);
        return rows;
    }

    public override Row? Reread(object?[] cells, Row winner) => inner.Reread(cells, winner);

    public override Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout) => inner.Breakdown(layout);
}
