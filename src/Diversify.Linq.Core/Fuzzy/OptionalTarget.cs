namespace Diversify.Linq;

/// <summary>Degrees on the number line when a target may be null, which sets no condition.</summary>
internal static class OptionalTarget
{
    public static Degree About(double value, double? target, double tolerance) =>
        target is { } given ? Trapezoid.About(given, tolerance).DegreeOf(value) : NoCondition(tolerance);

    public static Degree AtMost(double value, double? limit, double tolerance) =>
        limit is { } given ? Trapezoid.AtMost(given, tolerance).DegreeOf(value) : NoCondition(tolerance);

    public static Degree AtLeast(double value, double? limit, double tolerance) =>
        limit is { } given ? Trapezoid.AtLeast(given, tolerance).DegreeOf(value) : NoCondition(tolerance);

    public static Degree Between(double value, double? low, double? high, double tolerance) => (low, high) switch
    {
        ({ } from, { } to) => Trapezoid.Between(from, to, tolerance).DegreeOf(value),
        ({ } from, null) => AtLeast(value, Check.Finite(from, nameof(low)), tolerance),
        (null, { } to) => AtMost(value, Check.Finite(to, nameof(high)), tolerance),
        _ => NoCondition(tolerance),
    };

    // A wrong tolerance is refused at once, and not on the day that someone fills in the form.
    private static Degree NoCondition(double tolerance)
    {
        Check.Tolerance(tolerance);
        return new Degree(1);
    }
}
