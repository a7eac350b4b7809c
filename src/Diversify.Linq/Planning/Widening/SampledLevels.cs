using System.Runtime.CompilerServices;

namespace Diversify.Linq.Planning;

/// <summary>Guesses levels from the scores of a sample's rows. Levels are rounded, so that none gives a row's value away.</summary>
internal sealed class SampledLevels : LevelGuide
{
    private const int Near = 8;
    private const int Far = 4 * Near;
    private const int MostDimensions = 6;
    private const double StepsPerDoubling = 8;

    private readonly AccessPathPlanner _paths;
    private readonly bool _isDegree;
    private readonly bool _isExact;
    private readonly double[] _best;

    /// <param name="paths">Holds the sample.</param>
    /// <param name="scores">A score for each row of the sample.</param>
    /// <param name="floor">The lowest that counts.</param>
    /// <param name="mostWanted">The most rows that a level will be asked for.</param>
    /// <param name="isDegree">Whether no score is above 1.</param>
    /// <param name="isExact">False if the scores are only upper bounds.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SampledLevels(
        AccessPathPlanner paths, ReadOnlySpan<double> scores, double floor, double mostWanted, bool isDegree, bool isExact = true)
    {
        (_paths, _isDegree, _isExact) = (paths, isDegree, isExact);
        var kept = (int)Math.Min(scores.Length, (2 * Far) + (8 * mostWanted / paths.Weight));
        var (best, filtered) = (new PriorityQueue<double, double>(), paths.Filtered);
        for (var row = 0; row < scores.Length; row++)
        {
            if (scores[row] >= floor && filtered[row] && double.IsFinite(scores[row]))
            {
                best.Enqueue(scores[row], scores[row]);
                floor = best.Count > kept ? double.BitIncrement(best.Dequeue()) : floor;
            }
        }

        _best = [.. best.UnorderedItems.Select(item => item.Element)];
        Array.Sort(_best);
        Array.Reverse(_best);
    }

    public override double? LevelFor(double rows, bool isCautious)
    {
        // The sampled rows among the best follow a Poisson law, so the place to take is a few deviations past its mean.
        var expected = rows / _paths.Weight;
        var place = Math.Ceiling(
            isCautious ? expected + (3 * Math.Sqrt(expected)) + 3 : expected + (1.3 * Math.Sqrt(expected)) + 1);
        return place > _best.Length ? null
            : !_isDegree ? RoundedNumber(_best[(int)place - 1])
            : RoundedDegree((isCautious ? null : GapNearPeak(expected)) ?? 1 - _best[(int)place - 1]);
    }

    public override void Learn(double level, long found, int wanted)
    {
        if (_isExact && found < wanted / 2 && _best.Length >= Near && _best[Near - 1] >= level && _paths.KnowsFilters)
        {
            _paths.MarkStale();
        }
    }

    private static double RoundedDegree(double gap) =>
        gap <= 0 ? 1 : 1 - Math.Pow(2, (Math.Floor(Math.Log2(gap) * StepsPerDoubling) + 1.01) / StepsPerDoubling);

    /// <summary>
    /// Closer to the peak than the sample reaches, rows are taken to go on growing with a power of the gap to 1, as they
    /// do further out. Null where the sample shows no such law.
    /// </summary>
    private double? GapNearPeak(double expected)
    {
        if (expected > 0.35 || _best.Length < Far || _best[1] >= 1)
        {
            return null;
        }

        var dimensions = Math.Log((double)Far / Near) / Math.Log((1 - _best[Far - 1]) / (1 - _best[Near - 1]));
        return dimensions <= MostDimensions
            ? (1 - _best[Near - 1]) * Math.Pow(4 * expected / Near, 1 / Math.Max(1, dimensions))
            : null;
    }

    private double RoundedNumber(double score)
    {
        var spread = _best[0] - _best[Math.Min(Far, _best.Length - 1)];
        var step = Math.Pow(2, Math.Floor(Math.Log2(Math.Max(spread / 16, (Math.Abs(score) * 1e-3) + 1e-300))));
        return (Math.Floor(score / step) - (1 / Math.E)) * step;
    }
}
