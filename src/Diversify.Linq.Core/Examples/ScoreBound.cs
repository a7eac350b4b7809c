using Diversify.Linq.Similarities;

namespace Diversify.Linq.Examples;

/// <summary>
/// The highest score that a row in a box can have. Scores rise with every attribute's similarity, so taking each at its
/// best bounds them (interval arithmetic). Attributes without an axis count as 1, and counter-examples only lower a score.
/// </summary>
internal sealed class ScoreBound
{
    private readonly TraitSet _traits;
    private readonly int _exampleCount;
    private readonly Choquet? _choquet;
    private readonly double[] _similarities;
    private readonly double[] _typicality;
    private readonly (double Low, double High)[] _ranges;

    public ScoreBound(TraitSet traits, ExampleScoring scoring, int exampleCount, Axis[] axes)
    {
        (_traits, _exampleCount, Axes) = (traits, exampleCount, axes);
        _choquet = scoring == ExampleScoring.Choquet ? new Choquet(traits, exampleCount) : null;
        _similarities = [.. Enumerable.Repeat(1.0, exampleCount * traits.Traits.Length)];
        _ranges = Array.ConvertAll(axes, axis => (axis.Start, axis.End));
        _typicality = [.. Enumerable.Repeat(1.0, traits.Traits.Length)];
    }

    public Axis[] Axes { get; }

    public void MoveTo(Box box)
    {
        for (var axis = 0; axis < Axes.Length; axis++)
        {
            MoveTo(axis, box.Low[axis], box.High[axis]);
        }
    }

    public void MoveTo(int axis, double low, double high)
    {
        _ranges[axis] = (low, high);

        // A place has two lines, side by side, and is at most as similar as either allows.
        var other = Axes[axis].IsLongitude ? axis - 1
            : axis + 1 < Axes.Length && Axes[axis + 1].IsLongitude ? axis + 1
            : -1;
        var (line, (otherLow, otherHigh)) = (Axes[axis], _ranges[Math.Max(0, other)]);
        for (var example = 0; example < _exampleCount; example++)
        {
            var best = line.BestSimilarity(example, low, high);
            _similarities[(example * _typicality.Length) + line.Attribute] =
                other < 0 ? best : Math.Min(best, Axes[other].BestSimilarity(example, otherLow, otherHigh));
        }

        if (_choquet is not null)
        {
            var best = line.BestTypicality(low, high);
            _typicality[line.Attribute] = other < 0
                ? best
                : Math.Min(best, Axes[other].BestTypicality(otherLow, otherHigh));
        }
    }

    /// <summary>The bound in the current box, among rows that resemble an example as required; negative if there are none.</summary>
    public double Highest(Resemblance? required)
    {
        if (required is var (requiredExample, eta) && SimilarityTo(requiredExample) < eta - (2 * Threshold.Slack))
        {
            return -1;
        }

        if (_choquet is not null)
        {
            return _choquet.Integrate(_similarities, _typicality);
        }

        var closest = 0.0;
        for (var example = 0; example < _exampleCount; example++)
        {
            closest = Math.Max(closest, SimilarityTo(example));
        }

        return closest;
    }

    private double SimilarityTo(int example) =>
        _traits.Combine(_similarities.AsSpan(example * _typicality.Length, _typicality.Length));
}

/// <summary>A similarity of at least <paramref name="Eta"/> to one example.</summary>
internal readonly record struct Resemblance(int Example, double Eta);
