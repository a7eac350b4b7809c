using System.Collections;
using System.ComponentModel;
using System.Numerics;
using System.Runtime.CompilerServices;
using Diversify.Linq.Similarities;

namespace Diversify.Linq;

/// <summary>
/// The typed comparisons that generated scorers call. Each equals its namesake on <see cref="Similarity{T}"/>, bit for
/// bit.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class SimilarityScorer
{
    /// <summary>Lets a scorer derive from this.</summary>
    protected SimilarityScorer()
    {
    }

    /// <summary>Compares two numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static double Number<TNumber>(TNumber a, TNumber b, double tolerance)
        where TNumber : struct, INumber<TNumber> =>
        typeof(TNumber) == typeof(int) && tolerance > 0
            ? Slope(Math.Abs((double)(long.CreateTruncating(a) - long.CreateTruncating(b))), tolerance) // Never missing, and exact with one conversion.
            : OnLine(double.CreateTruncating(a), double.CreateTruncating(b), tolerance);

    /// <summary>Compares two numbers that may be missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static double Number<TNumber>(TNumber? a, TNumber? b, double tolerance)
        where TNumber : struct, INumber<TNumber> => OnLine(NumberLine.OfNumber(a), NumberLine.OfNumber(b), tolerance);

    /// <summary>Compares two dates or times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static double Date<TTime>(TTime? a, TTime? b, TimeSpan tolerance)
        where TTime : struct => OnLine(NumberLine.OfTime(a), NumberLine.OfTime(b), tolerance.TotalMicroseconds);

    /// <summary>Compares two categories.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static double Category<TCategory>(TCategory a, TCategory b) =>
        EqualityComparer<TCategory>.Default.Equals(a, b) ? 1 : 0;

    /// <summary>Compares two categories that are strings.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static double Category(string? a, string? b) => a == b ? 1 : 0;

    /// <summary>Compares two places.</summary>
    protected static double Place(
        double? latitudeA, double? longitudeA, double? latitudeB, double? longitudeB, double toleranceKm)
    {
        var a = GlobePoint.At(latitudeA ?? double.NaN, longitudeA ?? double.NaN);
        var b = GlobePoint.At(latitudeB ?? double.NaN, longitudeB ?? double.NaN);
        return a.IsMissing || b.IsMissing
            ? BothMissing(a.IsMissing, b.IsMissing)
            : NumberTrait.AtDistance(a.KilometresTo(b), toleranceKm);
    }

    /// <summary>Compares two texts.</summary>
    protected static double Text(string? a, string? b) => TextTrait.OfValues(a, b);

    /// <summary>Compares two topics outside a selection, where they are plain texts.</summary>
    protected static double Topic(string? a, string? b) => Text(a, b);

    /// <summary>Compares two collections.</summary>
    protected static double Tags(IEnumerable? a, IEnumerable? b) => TagsTrait.OfValues(a, b);

    /// <summary>Compares two vectors. The property's name is for errors.</summary>
    protected static double Vector(ReadOnlyMemory<float>? a, ReadOnlyMemory<float>? b, string name) =>
        VectorTrait.OfValues(a.GetValueOrDefault(), b.GetValueOrDefault(), name);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double OnLine(double a, double b, double tolerance)
    {
        var distance = Math.Abs(a - b);
        return tolerance > 0 && distance < double.PositiveInfinity ? Slope(distance, tolerance)
            : a == b ? 1
            : BothMissing(!double.IsFinite(a), !double.IsFinite(b));
    }

    // No branch on how far apart the values are, which a processor could not predict.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Slope(double distance, double tolerance) => double.MaxNative(1 - (distance / tolerance), 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double BothMissing(bool aIsMissing, bool bIsMissing) => aIsMissing && bIsMissing ? 1 : 0;
}
