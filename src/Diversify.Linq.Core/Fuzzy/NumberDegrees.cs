using System.Numerics;
using System.Runtime.CompilerServices;

namespace Diversify.Linq;

/// <summary>Fuzzy conditions on numbers. They run in plain C# and translate to SQL. Null and NaN have degree 0.</summary>
public static partial class NumberDegrees
{
    // An integer argument converts to double and to decimal alike; the priority settles on double.

    /// <summary>1 at the target, falling to 0 at the tolerance on either side.</summary>
    /// <typeparam name="TNumber">Any numeric type.</typeparam>
    /// <param name="value">The value to judge.</param>
    /// <param name="target">The ideal value.</param>
    /// <param name="tolerance">The distance at which the degree reaches 0. Zero makes a crisp test.</param>
    [OverloadResolutionPriority(1)]
    public static Degree IsAbout<TNumber>(this TNumber value, double target, double tolerance)
        where TNumber : struct, INumber<TNumber> => ((TNumber?)value).IsAbout(target, tolerance);

    /// <inheritdoc cref="IsAbout{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(1)]
    public static Degree IsAbout<TNumber>(this TNumber? value, double target, double tolerance)
        where TNumber : struct, INumber<TNumber> =>
            Trapezoid.About(target, tolerance).DegreeOf(NumberLine.OfNumber(value));

    /// <inheritdoc cref="IsAbout{TNumber}(TNumber, double, double)"/>
    public static Degree IsAbout<TNumber>(this TNumber value, decimal target, decimal tolerance)
        where TNumber : struct, INumber<TNumber> => ((TNumber?)value).IsAbout((double)target, (double)tolerance);

    /// <inheritdoc cref="IsAbout{TNumber}(TNumber, double, double)"/>
    public static Degree IsAbout<TNumber>(this TNumber? value, decimal target, decimal tolerance)
        where TNumber : struct, INumber<TNumber> => value.IsAbout((double)target, (double)tolerance);

    /// <summary>1 between the bounds, falling to 0 at the tolerance outside them.</summary>
    /// <typeparam name="TNumber">Any numeric type.</typeparam>
    /// <param name="value">The value to judge.</param>
    /// <param name="low">The lowest ideal value.</param>
    /// <param name="high">The highest ideal value.</param>
    /// <param name="tolerance">The distance at which the degree reaches 0. Zero makes a crisp test.</param>
    [OverloadResolutionPriority(1)]
    public static Degree IsBetween<TNumber>(this TNumber value, double low, double high, double tolerance)
        where TNumber : struct, INumber<TNumber> => ((TNumber?)value).IsBetween(low, high, tolerance);

    /// <inheritdoc cref="IsBetween{TNumber}(TNumber, double, double, double)"/>
    [OverloadResolutionPriority(1)]
    public static Degree IsBetween<TNumber>(this TNumber? value, double low, double high, double tolerance)
        where TNumber : struct, INumber<TNumber> =>
            Trapezoid.Between(low, high, tolerance).DegreeOf(NumberLine.OfNumber(value));

    /// <inheritdoc cref="IsBetween{TNumber}(TNumber, double, double, double)"/>
    public static Degree IsBetween<TNumber>(this TNumber value, decimal low, decimal high, decimal tolerance)
        where TNumber : struct, INumber<TNumber> =>
            ((TNumber?)value).IsBetween((double)low, (double)high, (double)tolerance);

    /// <inheritdoc cref="IsBetween{TNumber}(TNumber, double, double, double)"/>
    public static Degree IsBetween<TNumber>(this TNumber? value, decimal low, decimal high, decimal tolerance)
        where TNumber : struct, INumber<TNumber> => value.IsBetween((double)low, (double)high, (double)tolerance);

    /// <summary>1 up to the limit, falling to 0 at the tolerance above it.</summary>
    /// <typeparam name="TNumber">Any numeric type.</typeparam>
    /// <param name="value">The value to judge.</param>
    /// <param name="limit">The last ideal value.</param>
    /// <param name="tolerance">The distance at which the degree reaches 0. Zero makes a crisp test.</param>
    [OverloadResolutionPriority(1)]
    public static Degree IsAtMost<TNumber>(this TNumber value, double limit, double tolerance)
        where TNumber : struct, INumber<TNumber> => ((TNumber?)value).IsAtMost(limit, tolerance);

    /// <inheritdoc cref="IsAtMost{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(1)]
    public static Degree IsAtMost<TNumber>(this TNumber? value, double limit, double tolerance)
        where TNumber : struct, INumber<TNumber> =>
            Trapezoid.AtMost(limit, tolerance).DegreeOf(NumberLine.OfNumber(value));

    /// <inheritdoc cref="IsAtMost{TNumber}(TNumber, double, double)"/>
    public static Degree IsAtMost<TNumber>(this TNumber value, decimal limit, decimal tolerance)
        where TNumber : struct, INumber<TNumber> => ((TNumber?)value).IsAtMost((double)limit, (double)tolerance);

    /// <inheritdoc cref="IsAtMost{TNumber}(TNumber, double, double)"/>
    public static Degree IsAtMost<TNumber>(this TNumber? value, decimal limit, decimal tolerance)
        where TNumber : struct, INumber<TNumber> => value.IsAtMost((double)limit, (double)tolerance);

    /// <summary>1 from the limit up, falling to 0 at the tolerance below it.</summary>
    /// <typeparam name="TNumber">Any numeric type.</typeparam>
    /// <param name="value">The value to judge.</param>
    /// <param name="limit">The last ideal value.</param>
    /// <param name="tolerance">The distance at which the degree reaches 0. Zero makes a crisp test.</param>
    [OverloadResolutionPriority(1)]
    public static Degree IsAtLeast<TNumber>(this TNumber value, double limit, double tolerance)
        where TNumber : struct, INumber<TNumber> => ((TNumber?)value).IsAtLeast(limit, tolerance);

    /// <inheritdoc cref="IsAtLeast{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(1)]
    public static Degree IsAtLeast<TNumber>(this TNumber? value, double limit, double tolerance)
        where TNumber : struct, INumber<TNumber> =>
            Trapezoid.AtLeast(limit, tolerance).DegreeOf(NumberLine.OfNumber(value));

    /// <inheritdoc cref="IsAtLeast{TNumber}(TNumber, double, double)"/>
    public static Degree IsAtLeast<TNumber>(this TNumber value, decimal limit, decimal tolerance)
        where TNumber : struct, INumber<TNumber> => ((TNumber?)value).IsAtLeast((double)limit, (double)tolerance);

    /// <inheritdoc cref="IsAtLeast{TNumber}(TNumber, double, double)"/>
    public static Degree IsAtLeast<TNumber>(this TNumber? value, decimal limit, decimal tolerance)
        where TNumber : struct, INumber<TNumber> => value.IsAtLeast((double)limit, (double)tolerance);
}
