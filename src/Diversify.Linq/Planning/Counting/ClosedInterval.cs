using System.Globalization;

namespace Diversify.Linq.Counting;

/// <summary>Reads a tick such as <c>20..80</c>, and tests a number or a time for it. A time's ends are seconds, or ISO dates.</summary>
internal sealed class ClosedInterval(Facet facet, FacetWriter writer)
{
    private const decimal Microseconds = 1_000_000;

    private readonly Type _type = facet.Value.Type.NonNullable();
    private readonly Quantity _value = writer.QuantityOf(facet.Value);

    private static Expression Nothing => Expression.Constant(false);

    /// <summary>The rows that have a finite value.</summary>
    public Expression HasValue => _type == typeof(double) || _type == typeof(float) ? Holds("..") : Expression.Not(Trees.IsNull(Position));

    /// <summary>The value on the <see cref="NumberLine"/>.</summary>
    public Expression Position => _value.Position;

    /// <summary>How many places on that line make one unit of a bound.</summary>
    public double Unit => _value.IsTime ? (double)Microseconds : 1;

    /// <summary>A text that is no interval matches nothing.</summary>
    public Expression Holds(string text)
    {
        if (text.Split("..", 2) is not [var low, var high])
        {
            return Nothing;
        }

        if (_type == typeof(double) || _type == typeof(float))
        {
            return Real(low, double.MinValue) is { } from && Real(high, double.MaxValue) is { } to ? OfReals(from, to) : Nothing;
        }

        return Exact(low, decimal.MinValue) is not { } least || Exact(high, decimal.MaxValue) is not { } most ? Nothing
            : _type == typeof(decimal) ? Between(low is "" ? null : _value.IsFrom(least), high is "" ? null : _value.IsUpTo(most))
            : OfSteps(least, most);
    }

    private static double? Real(string end, double ifOpen) => end is "" ? ifOpen
        : double.TryParse(end, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number
        : null;

    private decimal? Exact(string end, decimal ifOpen) => end is "" ? ifOpen
        : decimal.TryParse(end, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : Real(end, 0) is { } huge ? decimal.CreateSaturating(huge)
        : _value.IsTime && DateTimeOffset.TryParseExact(
            end, ["yyyy-MM-dd", "yyyy-MM-ddTHH:mm:ss.FFFFFFFK"], CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? (decimal)(time - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerSecond
        : null;

    private Expression Between(Expression? from, Expression? to) => Trees.AllPresent(from, to) ?? HasValue;

    /// <summary>Both ends are always tested, which keeps out NaN wherever a database sorts it.</summary>
    private Expression OfReals(double low, double high)
    {
        var most = _type == typeof(float) ? float.MaxValue / 2 : 1e300;
        (low, high) = (Math.Clamp(low, -most, most), Math.Clamp(high, -most, most));
        return _type == typeof(float)
            ? Between(_value.IsFrom((float)low), _value.IsBelow(MathF.BitIncrement((float)high)))
            : Between(_value.IsFrom(low), _value.IsUpTo(high));
    }

    /// <summary>Integers, days and microseconds are counted, so "up to" is "below the next".</summary>
    private Expression OfSteps(decimal low, decimal high)
    {
        var (perUnit, first, last) = _type == typeof(DateOnly) ? (1, Days(DateOnly.MinValue), Days(DateOnly.MaxValue))
            : _type == typeof(TimeSpan) ? (Microseconds, long.MinValue / 10, long.MaxValue / 10)
            : _value.IsTime ? (Microseconds, Steps(DateTime.MinValue), Steps(DateTime.MaxValue))
            : (1, Limit("MinValue"), Limit("MaxValue"));
        (first, last) = _type == typeof(TimeOnly) ? (0, TimeSpan.MicrosecondsPerDay - 1) : (first, last);
        decimal InSteps(decimal end) => Math.Clamp(end, -1e20m, 1e20m) * perUnit / (_type == typeof(DateOnly) ? TimeSpan.SecondsPerDay : 1);
        (low, high) = (Math.Ceiling(InSteps(low)), Math.Floor(InSteps(high)));
        return low > last || high < first ? Nothing
            : Between(low <= first ? null : _value.IsFrom(At(low)), high >= last ? null : _value.IsBelow(At(high + 1)));

        static decimal Days(DateOnly day) => day.DayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;
        static decimal Steps(DateTime time) => (time - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;
        decimal Limit(string name) => Convert.ToDecimal(_type.GetField(name)!.GetValue(null), CultureInfo.InvariantCulture);
    }

    private object At(decimal steps)
    {
        if (!_value.IsTime)
        {
            return Convert.ChangeType(steps, _type, CultureInfo.InvariantCulture);
        }

        var span = _type == typeof(DateOnly) ? TimeSpan.FromDays((int)steps) : TimeSpan.FromMicroseconds((long)steps);
        return _type == typeof(TimeSpan) ? span
            : _type == typeof(TimeOnly) ? TimeOnly.FromTimeSpan(span)
            : _type == typeof(DateOnly) ? DateOnly.FromDateTime(DateTime.UnixEpoch + span)
            : _type == typeof(DateTime) ? DateTime.UnixEpoch + span
            : (object)(DateTimeOffset.UnixEpoch + span);
    }
}
