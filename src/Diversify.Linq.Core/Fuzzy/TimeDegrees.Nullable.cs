using System.Runtime.CompilerServices;

namespace Diversify.Linq;

// Targets that a search form may leave empty. The low priorities keep any other call on its plain overload.
public static partial class TimeDegrees
{
    /// <summary>1 at the target, falling to 0 at the tolerance. With a null target, 1 for any value.</summary>
    /// <inheritdoc cref="IsAbout{TTime}(TTime, TTime, TimeSpan)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsAbout<TTime>(this TTime value, TTime? target, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> =>
        ((TTime?)value).IsAbout(target, tolerance);

    /// <summary>1 at the target, falling to 0 at the tolerance. With a null target, 1 for any value.</summary>
    /// <inheritdoc cref="IsAbout{TTime}(TTime, TTime, TimeSpan)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsAbout<TTime>(this TTime? value, TTime? target, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> =>
        OptionalTarget.About(NumberLine.OfTime(value), PositionOf(target), tolerance.TotalMicroseconds);

    /// <summary>1 between the bounds. A null bound leaves its side open; with both null, 1 for any value.</summary>
    /// <inheritdoc cref="IsBetween{TTime}(TTime, TTime, TTime, TimeSpan)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsBetween<TTime>(this TTime value, TTime? low, TTime? high, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> =>
        ((TTime?)value).IsBetween(low, high, tolerance);

    /// <summary>1 between the bounds. A null bound leaves its side open; with both null, 1 for any value.</summary>
    /// <inheritdoc cref="IsBetween{TTime}(TTime, TTime, TTime, TimeSpan)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsBetween<TTime>(this TTime? value, TTime? low, TTime? high, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> =>
        OptionalTarget.Between(
            NumberLine.OfTime(value), PositionOf(low), PositionOf(high), tolerance.TotalMicroseconds);

    /// <summary>1 up to the limit, falling to 0 at the tolerance. With a null limit, 1 for any value.</summary>
    /// <inheritdoc cref="IsAtMost{TTime}(TTime, TTime, TimeSpan)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsAtMost<TTime>(this TTime value, TTime? limit, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> =>
        ((TTime?)value).IsAtMost(limit, tolerance);

    /// <summary>1 up to the limit, falling to 0 at the tolerance. With a null limit, 1 for any value.</summary>
    /// <inheritdoc cref="IsAtMost{TTime}(TTime, TTime, TimeSpan)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsAtMost<TTime>(this TTime? value, TTime? limit, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> =>
        OptionalTarget.AtMost(NumberLine.OfTime(value), PositionOf(limit), tolerance.TotalMicroseconds);

    /// <summary>1 from the limit up, falling to 0 at the tolerance. With a null limit, 1 for any value.</summary>
    /// <inheritdoc cref="IsAtLeast{TTime}(TTime, TTime, TimeSpan)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsAtLeast<TTime>(this TTime value, TTime? limit, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> =>
        ((TTime?)value).IsAtLeast(limit, tolerance);

    /// <summary>1 from the limit up, falling to 0 at the tolerance. With a null limit, 1 for any value.</summary>
    /// <inheritdoc cref="IsAtLeast{TTime}(TTime, TTime, TimeSpan)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree IsAtLeast<TTime>(this TTime? value, TTime? limit, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> =>
        OptionalTarget.AtLeast(NumberLine.OfTime(value), PositionOf(limit), tolerance.TotalMicroseconds);

    private static double? PositionOf<TTime>(TTime? time)
        where TTime : struct => time is null ? null : NumberLine.OfTime(time);
}
