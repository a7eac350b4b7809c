using Diversify.Linq.Strategies;

namespace Diversify.Linq.Relaxing;

/// <summary>
/// Local search that wins back what a sample loses. Each chosen row in turn gives its place to the candidate that is farthest from the
/// rest and misses no more conditions, so neither part of the <see cref="Objective"/> falls. Each candidate remembers the chosen row that
/// ruled it out, which keeps a pass near n·k comparisons or fewer.
/// </summary>
internal sealed class Spreading
{
    private const int MostPasses = 4;

    private readonly List<NearMiss> _rows;
    private readonly List<int> _chosen;
    private readonly Func<int, int, double> _gapOf;
    private readonly (int Row, double Gap)?[] _obstacles;
    private readonly bool[] _isChosen;

    private Spreading(List<NearMiss> rows, List<int> chosen, Func<int, int, double> gapOf)
    {
        (_rows, _chosen, _gapOf, _obstacles, _isChosen) =
            (rows, chosen, gapOf, new (int, double)?[rows.Count], new bool[rows.Count]);
        chosen.ForEach(row => _isChosen[row] = true);
    }

    /// <summary>The <see cref="GreedyChoice"/> of k rows, spread further. The rows that it starts from stay.</summary>
    public static List<NearMiss> From(
        List<NearMiss> rows, int k, Objective objective, CancellationToken cancellationToken)
    {
        if (rows.Count <= k)
        {
            return rows;
        }

        var gapOf = objective.Gaps(rows);
        var greedy = GreedyChoice.Start(rows, k, objective, gapOf);
        var kept = greedy.Chosen.Count;
        var search = new Spreading(rows, [.. greedy.Fill(k, cancellationToken)], gapOf);
        for (var (pass, exchanges) = (0, 1); pass < MostPasses && exchanges > 0; pass++)
        {
            exchanges = Enumerable.Range(kept, k - kept).Count(place => search.TryExchange(place, cancellationToken));
        }

        return search._chosen.ConvertAll(row => rows[row]);
    }

    private bool TryExchange(int place, CancellationToken cancellationToken)
    {
        var leaving = _chosen[place];
        _isChosen[leaving] = false;
        var (best, bestGap) = (leaving, GapAt(place, leaving, double.NegativeInfinity));
        for (var row = 0; row < _rows.Count && _rows[row].Misses <= _rows[leaving].Misses; row++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var isRuledOut = _isChosen[row] || (_obstacles[row] is { } obstacle && _isChosen[obstacle.Row] && !Rounding.Beats(obstacle.Gap, bestGap));
            if (!isRuledOut && GapAt(place, row, bestGap) is var gap && Rounding.Beats(gap, bestGap))
            {
                (best, bestGap) = (row, gap);
            }
        }

        (_chosen[place], _isChosen[best]) = (best, true);
        return best != leaving;
    }

    /// <summary>
    /// The smallest gap that a row would have in a place, or the first found that does not beat
    /// <paramref name="toBeat"/>.
    /// </summary>
    private double GapAt(int place, int row, double toBeat)
    {
        var smallest = 1.0;
        for (var other = 0; other < _chosen.Count && Rounding.Beats(smallest, toBeat); other++)
        {
            if (other != place && _gapOf(row, _chosen[other]) is var gap && gap < smallest)
            {
                (smallest, _obstacles[row]) = (gap, (_chosen[other], gap));
            }
        }

        return smallest;
    }
}
