using System.Globalization;

namespace Diversify.Linq;

/// <summary>A truth value from 0 (false) to 1 (true).</summary>
/// <remarks>In plain C#, and and or are minimum and maximum. Inside <c>Fuzzy</c> they follow its <see cref="Logic"/>.</remarks>
public readonly partial record struct Degree
{
    /// <summary>Makes a degree from a number.</summary>
    /// <param name="value">A number from 0 to 1.</param>
    public Degree(double value) => Value = Check.Fraction(value);

    /// <summary>The degree as a number from 0 to 1.</summary>
    public double Value { get; }

    /// <summary>1 for true and 0 for false.</summary>
    /// <param name="condition">A crisp condition.</param>
    public static implicit operator Degree(bool condition) => new(condition ? 1 : 0);

    /// <summary>The degree to which both hold.</summary>
    /// <param name="left">One degree.</param>
    /// <param name="right">The other.</param>
    public static Degree operator &(Degree left, Degree right) => left.Value <= right.Value ? left : right;

    /// <summary>The degree to which either holds.</summary>
    /// <param name="left">One degree.</param>
    /// <param name="right">The other.</param>
    public static Degree operator |(Degree left, Degree right) => left.Value >= right.Value ? left : right;

    /// <summary>1 minus the degree.</summary>
    /// <param name="degree">The degree to negate.</param>
    public static Degree operator !(Degree degree) => new(1 - degree.Value);

    /// <summary>Whether the degree is 1, which lets <c>||</c> stop early.</summary>
    /// <param name="degree">The degree to test.</param>
    public static bool operator true(Degree degree) => degree.Value == 1;

    /// <summary>Whether the degree is 0, which lets <c>&amp;&amp;</c> stop early.</summary>
    /// <param name="degree">The degree to test.</param>
    public static bool operator false(Degree degree) => degree.Value == 0;

    /// <summary>The mean, in which a strong condition makes up for a weak one.</summary>
    /// <param name="degrees">At least one degree.</param>
    public static Degree Mean(params Degree[] degrees) => new(NotEmpty(degrees).Sum(degree => degree.Value) / degrees.Length);

    /// <summary>The mean, with one weight for each degree.</summary>
    /// <param name="weights">Weights of 0 or more, scaled to sum to 1. In a query, write them as <c>new[] { 2.0, 1.0 }</c>.</param>
    /// <param name="degrees">At least one degree.</param>
    public static Degree WeightedMean(double[] weights, params Degree[] degrees)
    {
        var total = TotalWeight(weights, NotEmpty(degrees).Length);
        return new(Math.Min(1, degrees.Select((degree, i) => weights[i] * degree.Value).Sum() / total));
    }

    /// <summary>The degree to which most of the conditions hold: the square of their mean.</summary>
    /// <param name="degrees">At least one degree.</param>
    public static Degree Most(params Degree[] degrees) => Mean(degrees).Very();

    /// <summary>A weighted mean whose first weight goes to the highest degree, the second to the next, and so on.</summary>
    /// <param name="weights">Weights of 0 or more, scaled to sum to 1. (1, 0, 0) is the maximum and (0, 1, 0) the median.</param>
    /// <param name="degrees">At least one degree.</param>
    public static Degree OrderedWeightedAverage(double[] weights, params Degree[] degrees) =>
        WeightedMean(weights, [.. NotEmpty(degrees).OrderByDescending(degree => degree.Value)]);

    /// <summary>A stricter reading: the square.</summary>
    public Degree Very() => new(Value * Value);

    /// <summary>A looser reading: the square root.</summary>
    public Degree Somewhat() => new(Math.Sqrt(Value));

    /// <summary>The value, to four decimals.</summary>
    public override string ToString() => Value.ToString("0.####", CultureInfo.InvariantCulture);

    internal static double TotalWeight(double[] weights, int degreeCount)
    {
        ArgumentNullException.ThrowIfNull(weights);
        if (weights.Length != degreeCount)
        {
            throw new ArgumentException($"There are {weights.Length} weights for {degreeCount} degrees. Give one weight for each.", nameof(weights));
        }

        var total = weights.Sum();
        return Array.TrueForAll(weights, weight => weight >= 0) && total is > 0 and < double.PositiveInfinity
            ? total
            : throw new ArgumentException("weights must be finite and not negative, and one must be above 0.", nameof(weights));
    }

    internal static T[] NotEmpty<T>(T[] degrees)
    {
        ArgumentNullException.ThrowIfNull(degrees);
        return degrees.Length > 0 ? degrees : throw new ArgumentException("Give at least one degree.", nameof(degrees));
    }
}
