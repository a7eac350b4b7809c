namespace Diversify.Linq;

/// <summary>
/// Fuzzy conditions on dates and times, to the microsecond. They run in plain C# and translate to SQL. Null has degree
/// 0.
/// </summary>
public static partial class TimeDegrees
{
    /// <summary>1 at the target, falling to 0 at the tolerance on either side.</summary>
    /// <typeparam name="TTime">DateTime, DateTimeOffset, DateOnly, TimeOnly or TimeSpan.</typeparam>
    /// <param name="value">The value to judge.</param>
    /// <param name="target">The ideal value.</param>
    /// <param name="tolerance">The distance at which the degree reaches 0. Zero makes a crisp test.</param>
    public static Degree IsAbout<TTime>(this TTime value, TTime target, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> => ((TTime?)value).IsAbout(target, tolerance);

    /// <inheritdoc cref="IsAbout{TTime}(TTime, TTime, TimeSpan)"/>
    public static Degree IsAbout<TTime>(this TTime? value, TTime target, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> =>
        Trapezoid.About(NumberLine.OfTime<TTime>(target), tolerance.TotalMicroseconds)
            .DegreeOf(NumberLine.OfTime(value));

    /// <summary>1 between the bounds, falling to 0 at the tolerance outside them.</summary>
    /// <typeparam name="TTime">DateTime, DateTimeOffset, DateOnly, TimeOnly or TimeSpan.</typeparam>
    /// <param name="value">The value to judge.</param>
    /// <param name="low">The lowest ideal value.</param>
    /// <param name="high">The highest ideal value.</param>
    /// <param name="tolerance">The distance at which the degree reaches 0. Zero makes a crisp test.</param>
    public static Degree IsBetween<TTime>(this TTime value, TTime low, TTime high, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> => ((TTime?)value).IsBetween(low, high, tolerance);

    /// <inheritdoc cref="IsBetween{TTime}(TTime, TTime, TTime, TimeSpan)"/>
    public static Degree IsBetween<TTime>(this TTime? value, TTime low, TTime high, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> =>
        Trapezoid.Between(NumberLine.OfTime<TTime>(low), NumberLine.OfTime<TTime>(high), tolerance.TotalMicroseconds)
            .DegreeOf(NumberLine.OfTime(value));

    /// <summary>1 up to the limit, falling to 0 at the tolerance above it.</summary>
    /// <typeparam name="TTime">DateTime, DateTimeOffset, DateOnly, TimeOnly or TimeSpan.</typeparam>
    /// <param name="value">The value to judge.</param>
    /// <param name="limit">The last ideal value.</param>
    /// <param name="tolerance">The distance at which the degree reaches 0. Zero makes a crisp test.</param>
    public static Degree IsAtMost<TTime>(this TTime value, TTime limit, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> => ((TTime?)value).IsAtMost(limit, tolerance);

    /// <inheritdoc cref="IsAtMost{TTime}(TTime, TTime, TimeSpan)"/>
    public static Degree IsAtMost<TTime>(this TTime? value, TTime limit, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> =>
        Trapezoid.AtMost(NumberLine.OfTime<TTime>(limit), tolerance.TotalMicroseconds)
            .DegreeOf(NumberLine.OfTime(value));

    /// <summary>1 from the limit up, falling to 0 at the tolerance below it.</summary>
    /// <typeparam name="TTime">DateTime, DateTimeOffset, DateOnly, TimeOnly or TimeSpan.</typeparam>
    /// <param name="value">The value to judge.</param>
    /// <param name="limit">The last ideal value.</param>
    /// <param name="tolerance">The distance at which the degree reaches 0. Zero makes a crisp test.</param>
    public static Degree IsAtLeast<TTime>(this TTime value, TTime limit, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> => ((TTime?)value).IsAtLeast(limit, tolerance);

    /// <inheritdoc cref="IsAtLeast{TTime}(TTime, TTime, TimeSpan)"/>
    public static Degree IsAtLeast<TTime>(this TTime? value, TTime limit, TimeSpan tolerance)
        where TTime : struct, IComparable<TTime> =>
        Trapezoid.AtLeast(NumberLine.OfTime<TTime>(limit), tolerance.TotalMicroseconds)
            .DegreeOf(NumberLine.OfTime(value));
}
