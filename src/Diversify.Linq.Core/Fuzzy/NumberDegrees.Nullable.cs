using System.Numerics;
using System.Runtime.CompilerServices;

namespace Diversify.Linq;

// Targets that a search form may leave empty. The low priorities keep any other call on its plain overload.
public static partial class NumberDegrees
{
    /// <summary>1 at the target, falling to 0 at the tolerance. With a null target, 1 for any value.</summary>
    /// <inheritdoc cref="IsAbout{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsAbout<TNumber>(this TNumber value, double? target, double tolerance)
        where TNumber : struct, INumber<TNumber> =>
        ((TNumber?)value).IsAbout(target, tolerance);

    /// <summary>1 at the target, falling to 0 at the tolerance. With a null target, 1 for any value.</summary>
    /// <inheritdoc cref="IsAbout{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsAbout<TNumber>(this TNumber? value, double? target, double tolerance)
        where TNumber : struct, INumber<TNumber> =>
        OptionalTarget.About(NumberLine.OfNumber(value), target, tolerance);

    /// <summary>1 at the target, falling to 0 at the tolerance. With a null target, 1 for any value.</summary>
    /// <inheritdoc cref="IsAbout{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(-2)]
    public static Degree IsAbout<TNumber>(this TNumber value, decimal? target, decimal tolerance)
        where TNumber : struct, INumber<TNumber> =>
        value.IsAbout((double?)target, (double)tolerance);

    /// <summary>1 at the target, falling to 0 at the tolerance. With a null target, 1 for any value.</summary>
    /// <inheritdoc cref="IsAbout{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(-2)]
    public static Degree IsAbout<TNumber>(this TNumber? value, decimal? target, decimal tolerance)
        where TNumber : struct, INumber<TNumber> =>
        value.IsAbout((double?)target, (double)tolerance);

    /// <summary>1 between the bounds. A null bound leaves its side open; with both null, 1 for any value.</summary>
    /// <inheritdoc cref="IsBetween{TNumber}(TNumber, double, double, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsBetween<TNumber>(this TNumber value, double? low, double? high, double tolerance)
        where TNumber : struct, INumber<TNumber> =>
        ((TNumber?)value).IsBetween(low, high, tolerance);

    /// <summary>1 between the bounds. A null bound leaves its side open; with both null, 1 for any value.</summary>
    /// <inheritdoc cref="IsBetween{TNumber}(TNumber, double, double, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsBetween<TNumber>(this TNumber? value, double? low, double? high, double tolerance)
        where TNumber : struct, INumber<TNumber> =>
        OptionalTarget.Between(NumberLine.OfNumber(value), low, high, tolerance);

    /// <summary>1 between the bounds. A null bound leaves its side open; with both null, 1 for any value.</summary>
    /// <inheritdoc cref="IsBetween{TNumber}(TNumber, double, double, double)"/>
    [OverloadResolutionPriority(-2)]
    public static Degree IsBetween<TNumber>(this TNumber value, decimal? low, decimal? high, decimal tolerance)
        where TNumber : struct, INumber<TNumber> =>
        value.IsBetween((double?)low, (double?)high, (double)tolerance);

    /// <summary>1 between the bounds. A null bound leaves its side open; with both null, 1 for any value.</summary>
    /// <inheritdoc cref="IsBetween{TNumber}(TNumber, double, double, double)"/>
    [OverloadResolutionPriority(-2)]
    public static Degree IsBetween<TNumber>(this TNumber? value, decimal? low, decimal? high, decimal tolerance)
        where TNumber : struct, INumber<TNumber> =>
        value.IsBetween((double?)low, (double?)high, (double)tolerance);

    /// <summary>1 up to the limit, falling to 0 at the tolerance. With a null limit, 1 for any value.</summary>
    /// <inheritdoc cref="IsAtMost{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsAtMost<TNumber>(this TNumber value, double? limit, double tolerance)
        where TNumber : struct, INumber<TNumber> =>
        ((TNumber?)value).IsAtMost(limit, tolerance);

    /// <summary>1 up to the limit, falling to 0 at the tolerance. With a null limit, 1 for any value.</summary>
    /// <inheritdoc cref="IsAtMost{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsAtMost<TNumber>(this TNumber? value, double? limit, double tolerance)
        where TNumber : struct, INumber<TNumber> =>
        OptionalTarget.AtMost(NumberLine.OfNumber(value), limit, tolerance);

    /// <summary>1 up to the limit, falling to 0 at the tolerance. With a null limit, 1 for any value.</summary>
    /// <inheritdoc cref="IsAtMost{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(-2)]
    public static Degree IsAtMost<TNumber>(this TNumber value, decimal? limit, decimal tolerance)
        where TNumber : struct, INumber<TNumber> =>
        value.IsAtMost((double?)limit, (double)tolerance);

    /// <summary>1 up to the limit, falling to 0 at the tolerance. With a null limit, 1 for any value.</summary>
    /// <inheritdoc cref="IsAtMost{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(-2)]
    public static Degree IsAtMost<TNumber>(this TNumber? value, decimal? limit, decimal tolerance)
        where TNumber : struct, INumber<TNumber> =>
        value.IsAtMost((double?)limit, (double)tolerance);

    /// <summary>1 from the limit up, falling to 0 at the tolerance. With a null limit, 1 for any value.</summary>
    /// <inheritdoc cref="IsAtLeast{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsAtLeast<TNumber>(this TNumber value, double? limit, double tolerance)
        where TNumber : struct, INumber<TNumber> =>
        ((TNumber?)value).IsAtLeast(limit, tolerance);

    /// <summary>1 from the limit up, falling to 0 at the tolerance. With a null limit, 1 for any value.</summary>
    /// <inheritdoc cref="IsAtLeast{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsAtLeast<TNumber>(this TNumber? value, double? limit, double tolerance)
        where TNumber : struct, INumber<TNumber> =>
        OptionalTarget.AtLeast(NumberLine.OfNumber(value), limit, tolerance);

    /// <summary>1 from the limit up, falling to 0 at the tolerance. With a null limit, 1 for any value.</summary>
    /// <inheritdoc cref="IsAtLeast{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(-2)]
    public static Degree IsAtLeast<TNumber>(this TNumber value, decimal? limit, decimal tolerance)
        where TNumber : struct, INumber<TNumber> =>
        value.IsAtLeast((double?)limit, (double)tolerance);

    /// <summary>1 from the limit up, falling to 0 at the tolerance. With a null limit, 1 for any value.</summary>
    /// <inheritdoc cref="IsAtLeast{TNumber}(TNumber, double, double)"/>
    [OverloadResolutionPriority(-2)]
    public static Degree IsAtLeast<TNumber>(this TNumber? value, decimal? limit, decimal tolerance)
        where TNumber : struct, INumber<TNumber> =>
        value.IsAtLeast((double?)limit, (double)tolerance);
}
