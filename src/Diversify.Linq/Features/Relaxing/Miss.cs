namespace Diversify.Linq;

/// <summary>A comparison that a row fails, and by how much.</summary>
/// <param name="Condition">The condition that it belongs to, as <see cref="Relaxed{T}.Unmet"/> names it.</param>
/// <param name="Value">The row's number, date or time, in its own type; null if it has none.</param>
/// <param name="Bound">What the wish compares it with.</param>
public sealed record Miss(string Condition, object? Value, object Bound)
{
    /// <summary>
    /// For numbers, the value less the bound: 15,000 when it is over a budget, −1 when it is a bedroom short.
    /// </summary>
    public double? Difference => (Value, Bound) switch
    {
        _ when Value?.GetType().IsNumber() != true || !Bound.GetType().IsNumber() => null,
        (decimal value, decimal bound) when Math.Sign(value) == Math.Sign(bound) => (double)(value - bound),
        _ => NumberLine.OfBoxed(Value) - NumberLine.OfBoxed(Bound) is var gap && double.IsFinite(gap) ? gap : null,
    };

    /// <summary>For dates and times, the value less the bound: positive when it is late.</summary>
    public TimeSpan? TimeDifference => (Value, Bound) switch
    {
        (DateTime value, DateTime bound) => value - bound,
        (DateTimeOffset value, DateTimeOffset bound) => value - bound,
        (DateOnly value, DateOnly bound) => TimeSpan.FromDays(value.DayNumber - bound.DayNumber),
        (TimeOnly value, TimeOnly bound) => value.ToTimeSpan() - bound.ToTimeSpan(),
        (TimeSpan value, TimeSpan bound) when (Int128)value.Ticks - bound.Ticks is var ticks
            && ticks == (long)ticks => TimeSpan.FromTicks((long)ticks),
        _ => null,
    };
}
