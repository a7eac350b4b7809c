namespace Diversify.Linq.Planning;

/// <summary>Matches that are all scored in one pass and then held here: those of a list, and of a ranking that has no cuts.</summary>
internal sealed class ListMatches(Ranker ranker) : MatchSet(ranker.Layout)
{
    public override double Lowest => ranker.Lowest;

    public override bool IsInRankOrder => ranker.IsInRankOrder;

    public override async ValueTask<List<Row>> ReadAsync(QueryRun run, Demand first, Collector collect)
    {
        var all = await ranker.ReadAsync(run, IsInRankOrder ? first.Most : Page.All).ConfigureAwait(false);
        var rows = all;
        for (var demand = first; demand is not null;)
        {
            var (count, floor) = (IsInRankOrder ? demand.Count : Page.All, demand.Floor);
            rows = count >= all.Count && double.IsNegativeInfinity(floor) ? all : [.. all.Take(count).Where(row => row.Score >= floor)];
            demand = await collect(new(rows, IsAll: rows.Count < count)).ConfigureAwait(false);
        }

        return rows;
    }

    public override ValueTask<long> CountAsync(QueryRun run) => ranker.CountAsync(run);

    public override Row? Reread(object?[] cells, Row winner) => ranker.Reread(cells, winner);

    public override Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout) => ranker.Breakdown(layout);
}
