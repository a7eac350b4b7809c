using Diversify.Linq.Strategies;

namespace Diversify.Linq.Relaxing;

/// <summary>
/// Grows an answer by the row that most raises the <see cref="Objective"/>, with ties going to the earlier row. A candidate's gap to
/// the answer only shrinks, so its last known gap bounds its worth, and it is compared further only while it could still win.
/// At worst n·k comparisons for k rows out of n; usually a few for each candidate.
/// </summary>
internal sealed class GreedyChoice
{
    private readonly IReadOnlyList<NearMiss> _rows;
    private readonly Objective _objective;
    private readonly Func<int, int, double> _gapOf;
    private readonly List<int> _chosen = [];
    private readonly (double Gap, int Compared, bool IsChosen)[] _known;
    private long _totalMisses;

    /// <param name="rows">The rows already chosen, then the candidates, the fewest misses first.</param>
    /// <param name="chosenCount">How many are already chosen.</param>
    /// <param name="smallestGap">The smallest gap among those.</param>
    /// <param name="objective">What to raise.</param>
    /// <param name="gapOf">The objective's gaps between these rows.</param>
    public GreedyChoice(
        IReadOnlyList<NearMiss> rows,
        int chosenCount,
        double smallestGap,
        Objective objective,
        Func<int, int, double> gapOf)
    {
        (_rows, _objective, _gapOf, SmallestGap) = (rows, objective, gapOf, smallestGap);
        _known = new (double, int, bool)[rows.Count];
        Array.Fill(_known, (1, 0, false));
        for (var row = 0; row < chosenCount; row++)
        {
            Take(row);
        }
    }

    public double SmallestGap { get; private set; }

    /// <summary>The numbers of the rows, in the order chosen.</summary>
    public IReadOnlyList<int> Chosen => _chosen;

    /// <summary>Chooses k of the rows, which come with the fewest misses first.</summary>
    public static List<NearMiss> From(
        List<NearMiss> rows, int k, Objective objective, CancellationToken cancellationToken) =>
        rows.Count <= k
            ? rows
            : [.. Start(rows, k, objective, objective.Gaps(rows)).Fill(k, cancellationToken).Select(row => rows[row])];

    /// <summary>
    /// Starts from the best row; or from all the full matches if there is room, and the gaps between them then do not
    /// count.
    /// </summary>
    public static GreedyChoice Start(List<NearMiss> rows, int k, Objective objective, Func<int, int, double> gapOf)
    {
        var fullMatches = rows.TakeWhile(row => row.Misses == 0).Count();
        return new GreedyChoice(rows, fullMatches > k ? 1 : Math.Max(1, fullMatches), smallestGap: 1, objective, gapOf);
    }

    public IReadOnlyList<int> Fill(int k, CancellationToken cancellationToken)
    {
        while (_chosen.Count < k)
        {
            AddBest(cancellationToken);
        }

        return _chosen;
    }

    public NearMiss AddBest(CancellationToken cancellationToken)
    {
        var (best, bestValue) = (-1, double.NegativeInfinity);

        // Later candidates miss no fewer conditions, so the search ends at one that could not win with the widest gap.
        for (var row = 0; row < _rows.Count && Rounding.Beats(ValueWith(row, SmallestGap), bestValue); row++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            ref var known = ref _known[row];
            while (!known.IsChosen && Rounding.Beats(ValueWith(row, known.Gap), bestValue))
            {
                if (known.Compared == _chosen.Count || known.Gap <= 0)
                {
                    (best, bestValue) = (row, ValueWith(row, known.Gap));
                }
                else
                {
                    known.Gap = Math.Min(known.Gap, _gapOf(row, _chosen[known.Compared++]));
                }
            }
        }

        SmallestGap = Math.Min(SmallestGap, _known[best].Gap);
        Take(best);
        return _rows[best];
    }

    private double ValueWith(int row, double gap) =>
        _objective.Of(_chosen.Count + 1, _totalMisses + _rows[row].Misses, Math.Min(SmallestGap, gap));

    private void Take(int row)
    {
        _chosen.Add(row);
        _known[row].IsChosen = true;
        _totalMisses += _rows[row].Misses;
    }
}
