using Diversify.Linq.Choosing;

namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// The space that some chosen rows span, where each row is a unit vector and similarities are dot products.
/// </summary>
/// <remarks>
/// A Cholesky factor gives a row's height above the space one chosen row at a time. Heights only fall, so a row is
/// updated only while it could still win.
/// </remarks>
/// <param name="candidates">The rows.</param>
/// <param name="strategy">The rule's name, for errors.</param>
/// <param name="worth">What a squared height from 0 to 1 is worth to the rule. It must rise with the height.</param>
internal sealed class Basis(Candidates candidates, string strategy, Func<double, double> worth)
{
    // Vectors are compared in single precision, which leaves a copy of a chosen row about this high.
    private const double NoVolume = 1e-6;

    private readonly Projection?[] _projections = new Projection[candidates.Count + candidates.Shown.Count];
    private readonly List<int> _axes = [];
    private readonly double _fullWorth = worth(1);
    private long _storedCoordinates;

    /// <summary>The unchosen row with the largest (1 − λ)·score + λ·worth, or -1 if all are at −∞.</summary>
    public int Best(ChosenRows chosen, double diversity)
    {
        var (best, bestValue) = (-1, double.NegativeInfinity);
        for (var row = 0; row < candidates.Count; row++)
        {
            var relevance = (1 - diversity) * candidates.Scores[row];
            if (!Rounding.Beats(relevance + (diversity * _fullWorth), bestValue))
            {
                break;
            }

            var projection = ProjectionOf(row);
            while (Rounding.Beats(relevance + (diversity * projection.Worth), bestValue) && !chosen.Contains(row))
            {
                if (!Advance(row, projection))
                {
                    (best, bestValue) = (row, relevance + (diversity * projection.Worth));
                }
            }
        }

        return best;
    }

    /// <summary>Adds a row to the basis, unless the basis already spans it.</summary>
    public void Span(int row)
    {
        var projection = ProjectionOf(row);
        while (projection.SquaredHeight > NoVolume)
        {
            if (!Advance(row, projection))
            {
                _axes.Add(row);
                return;
            }
        }
    }

    /// <summary>Empties the basis, and keeps its memory for the next one.</summary>
    public void Clear()
    {
        _axes.Clear();
        _storedCoordinates = 0;
        foreach (var projection in _projections)
        {
            projection?.Reset(_fullWorth);
        }
    }

    private Projection ProjectionOf(int row) => _projections[row] ??= new Projection { Worth = _fullWorth };

    /// <summary>Projects a row on the next row of the basis; false if none is left, or nothing of the row.</summary>
    private bool Advance(int row, Projection projection)
    {
        var coordinates = projection.Coordinates;
        if (coordinates.Count == _axes.Count || projection.SquaredHeight <= NoVolume)
        {
            return false;
        }

        WorkingSet.Check(++_storedCoordinates, strategy);
        var axisRow = _axes[coordinates.Count];
        var axis = _projections[axisRow]!;
        var overlap = candidates.Redundancy(row, axisRow);
        for (var i = 0; i < coordinates.Count; i++)
        {
            overlap -= coordinates[i] * axis.Coordinates[i];
        }

        coordinates.Add(overlap / Math.Sqrt(axis.SquaredHeight));
        projection.SquaredHeight -= overlap * overlap / axis.SquaredHeight;
        projection.Worth = worth(projection.SquaredHeight > NoVolume ? projection.SquaredHeight : 0);
        return true;
    }

    private sealed class Projection
    {
        public List<double> Coordinates { get; } = [];

        public double SquaredHeight { get; set; } = 1;

        public double Worth { get; set; }

        public void Reset(double worth)
        {
            Coordinates.Clear();
            (SquaredHeight, Worth) = (1, worth);
        }
    }
}
