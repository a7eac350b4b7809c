namespace Diversify.Linq.Relaxing;

/// <summary>
/// The <see cref="GreedyChoice"/> among the <see cref="NearestMisses"/>, from a bounded reading. Rows arrive best first,
/// so the k-th shows the floor and the reading stops there. Up to two statements bet that k rows miss only so many
/// conditions, which a database finds faster the fewer they are, and a last one asks for any. If the rows above the
/// floor overflow the pool, two statements more find the nearest of those at its edge. If even those are too many
/// they are sampled evenly, and <see cref="Spreading"/> follows.
/// </summary>
internal sealed class AutoSearch(RelaxSettings settings) : RelaxSearch(settings)
{
    private const int SmallestPool = 4_096;
    private const int PoolForEachRow = 4;

    // Without diversity the answer is the k best, unless some of them may not be near.
    private bool TakesTheBest => Objective.Diversity == 0 && Comparisons.IsEmpty;

    private int Pool => TakesTheBest ? K : Page.Saturated(Math.Max(SmallestPool, (long)PoolForEachRow * K));

    private int Limit => TakesTheBest ? K : Page.Saturated(Pool + 1L);

    public override async ValueTask<List<Pick>> ChooseAsync(NearMissReader reader, CancellationToken cancellationToken)
    {
        var rows = await ReadAsync(reader).ConfigureAwait(false);
        if (rows.Count <= Pool)
        {
            var nearest = NearestMisses.Among(rows, Comparisons, K);
            return PicksOf(GreedyChoice.From(nearest, K, Objective, cancellationToken));
        }

        var (edge, wantsVariety) = (rows[^1].Misses, Objective.Diversity > 0);
        var atEdge = new NearestMisses(Comparisons, K, Pool, mostTies: wantsVariety ? long.MaxValue : K);
        atEdge.Preview(rows.Where(row => row.Misses == edge));
        rows = NearestMisses.Among(rows.FindAll(row => row.Misses < edge), Comparisons, K);
        rows.AddRange(await reader.NearestAsync(edge, atEdge).ConfigureAwait(false));
        return PicksOf(wantsVariety && (atEdge.IsSampled || Comparisons.IsEmpty)
            ? Spreading.From(rows, K, Objective, cancellationToken)
            : GreedyChoice.From(rows, K, Objective, cancellationToken));
    }

    public override Expression FirstStatement(RelaxStatements statements, RowLayout layout) =>
        statements.Best(FloorAt(1), Limit, layout);

    // Without diversity no row is chosen that misses more than the k-th best.
    private int FloorAt(int kthMisses) => Objective.Diversity == 0 ? Math.Min(kthMisses, Wish.MostMisses) : Floor(kthMisses);

    /// <summary>The rows above the floor, up to the limit.</summary>
    private async ValueTask<List<NearMiss>> ReadAsync(NearMissReader reader)
    {
        int FloorOf(List<NearMiss> rows) => rows.Count < K ? Wish.MostMisses : FloorAt(rows[K - 1].Misses);
        bool IsEnough(List<NearMiss> rows) => Objective.Diversity == 0 && rows.Count == K
            && rows.TrueForAll(row => Comparisons.Failing(row.Met).Length == 0);

        var bets = reader.BetsFor(K);
        for (var (bet, asked) = (1, FloorAt(bets[0])); ; bet++)
        {
            var rows = await reader
                .BestAsync(asked, Limit, (before, next) => next.Misses <= FloorOf(before) && !IsEnough(before))
                .ConfigureAwait(false);
            if (rows.Count == Limit || FloorOf(rows) <= asked)
            {
                return rows;
            }

            asked = rows.Count < K && bet < bets.Length ? FloorAt(bets[bet]) : FloorOf(rows);
        }
    }
}
