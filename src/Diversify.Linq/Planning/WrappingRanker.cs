namespace Diversify.Linq.Planning;

/// <summary>A ranking made from another, which it reads only as far as it must.</summary>
internal abstract class WrappingRanker(Ranker inner) : Ranker(inner.Layout)
{
    public Ranker Inner => inner;

    public override Ranker Innermost => inner.Innermost;

    /// <summary>A list is scored whole whatever is asked of it, so it is read just once.</summary>
    public override bool IsInRankOrder => inner.IsInRankOrder && !Layout.Source.IsList;

    public override double Lowest => inner.Lowest;

    public override string? Advice => inner.Advice;

    public override IReadOnlyList<Microsoft.EntityFrameworkCore.Metadata.IProperty> WantedIndex => inner.WantedIndex;

    public override async ValueTask<List<Row>> ReadUntilAsync(
        QueryRun run, int count, Func<List<Row>, ValueTask<double?>> levelNeeded)
    {
        for (var floor = double.NegativeInfinity; ;)
        {
            var rows = await ReadAsync(run, count, floor).ConfigureAwait(false);
            if (rows.Count < count && floor <= Lowest)
            {
                return rows;
            }

            var level = await levelNeeded(rows).ConfigureAwait(false);
            if (rows.Count < count ? level >= floor : level > rows[^1].Score)
            {
                return rows;
            }

            // The level that a few rows call for is often far lower than more of them would.
            (count, floor) = (Page.Saturated(8L * count), level ?? double.NegativeInfinity);
        }
    }

    public override ValueTask<int> CountAsCheapAsync(QueryRun run, int count) => inner.CountAsCheapAsync(run, count);

    public override Expression Retrieval() => inner.Retrieval();

    public override Expression Reload(Expression rows, RowLayout layout) => inner.Reload(rows, layout);

    public override Row? Reread(object?[] cells, Row winner) => inner.Reread(cells, winner);

    public override Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout) => inner.Breakdown(layout);

    protected ValueTask<List<Row>> ReadInnerAsync(QueryRun run, int count, double floor, Expression? test) =>
        test is null ? inner.ReadAsync(run, count, floor) : inner.ReadExceptAsync(run, count, floor, test);
}
