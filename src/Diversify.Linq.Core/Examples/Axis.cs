using Diversify.Linq.Similarities;

namespace Diversify.Linq.Examples;

/// <summary>An attribute as a line: a row's similarity to an example is at most what their distance on it allows.</summary>
/// <remarks>
/// Both ends of the line are out of every example's reach. They stand for all rows beyond them and for missing values.
/// </remarks>
internal sealed class Axis
{
    /// <summary>How far each end lies beyond the examples' reach, in tolerances.</summary>
    public const double Margin = 0.01;

    private readonly double[] _typicalityAtExamples;

    private Axis(int attribute, double[] examples, double tolerance)
    {
        (Attribute, Examples, Tolerance) = (attribute, examples, tolerance);
        var margin = Math.Max(tolerance > 0 ? tolerance * (1 + Margin) : 1, examples.Max(Math.Abs) * 1e-12);
        (Start, End) = (examples.Min() - margin, examples.Max() + margin);
        _typicalityAtExamples = Array.ConvertAll(examples, TypicalityAt);
    }

    public int Attribute { get; }

    /// <summary>Whether it is a place's second line, on which positions 360 apart are the same.</summary>
    public bool IsLongitude { get; private init; }

    public double[] Examples { get; }

    public double Tolerance { get; }

    public double Start { get; }

    public double End { get; }

    /// <summary>The attribute's line, or null if it has none or an example lacks the value.</summary>
    public static Axis? For(int attribute, Trait trait, IEnumerable<object> examples)
    {
        if (trait is not (NumberTrait or PlaceTrait or CategoryTrait))
        {
            return null;
        }

        var values = examples.Select(trait.Selectors[0].Read).ToArray();
        var (positions, tolerance) = trait switch
        {
            NumberTrait number => (Array.ConvertAll(values, NumberLine.OfBoxed), number.Tolerance),

            // Two places are at least as far apart as their latitudes. One without a longitude is missing.
            PlaceTrait place => (
                [.. examples
                    .Select((example, i) =>
                        NumberLine.OfBoxed(values[i]) + (0 * NumberLine.OfBoxed(trait.Selectors[1].Read(example))))],
                GlobePoint.LatitudeReach(place.ToleranceKm)),

            // A category is numbered by the first example that has it.
            _ => (Array.ConvertAll(values, value => (double)Array.IndexOf(values, value)), 0),
        };
        return Array.TrueForAll(positions, position => Math.Abs(position) + tolerance < 1e300)
            ? new Axis(attribute, positions, tolerance)
            : null;
    }

    /// <summary>The longitude of a place with this latitude; null where the examples reach a pole or half round the globe.</summary>
    public Axis? WithLongitude(PlaceTrait place, IEnumerable<object> examples)
    {
        // The reach is convex in the distance, so a share of the distance has at most that share of it.
        var highest = Examples.Max(Math.Abs) + Tolerance;
        var tolerance = GlobePoint.LongitudeReach(place.ToleranceKm, highest);
        double[] positions = [.. examples.Select(example => NumberLine.OfBoxed(place.Selectors[1].Read(example)))];
        return highest < 89 && positions.Max() - positions.Min() + (2 * tolerance) < 170
            && positions.Max(Math.Abs) <= 720
            ? new(Attribute, positions, tolerance) { IsLongitude = true }
            : null;
    }

    public double BestSimilarity(int example, double low, double high) =>
        NumberTrait.AtDistance(Math.Abs(Math.Clamp(Examples[example], low, high) - Examples[example]), Tolerance);

    /// <summary>The largest mean similarity to the examples in a range. It peaks at an end or at an example.</summary>
    public double BestTypicality(double low, double high)
    {
        var best = Math.Max(TypicalityAt(low), TypicalityAt(high));
        for (var example = 0; example < Examples.Length; example++)
        {
            best = Examples[example] >= low && Examples[example] <= high
                ? Math.Max(best, _typicalityAtExamples[example])
                : best;
        }

        return best;
    }

    private double TypicalityAt(double position)
    {
        var total = 0.0;
        foreach (var example in Examples)
        {
            total += NumberTrait.AtDistance(Math.Abs(position - example), Tolerance);
        }

        return total / Examples.Length;
    }
}
