using System.Reflection;

namespace Diversify.Linq.Degrees;

/// <summary>
/// Writes "1 at distance 0, falling to 0 at the tolerance". Distances are <c>double?</c>, and a null or NaN
/// distance gives 0. Both forms compute 1 − distance / tolerance, so they agree to the last digit.
/// </summary>
/// <param name="database">Who evaluates it.</param>
/// <param name="toleranceIsPositive">Whether the tolerance is known to be above 0.</param>
internal readonly struct Slopes(Database database, bool toleranceIsPositive)
{
    private static readonly Expression NoDistance = Expression.Constant(0.0, typeof(double?));
    private static readonly Expression Zero = Expression.Constant(0.0);
    private static readonly Expression One = Expression.Constant(1.0);
    private static readonly MethodInfo Abs = new Func<double, double>(Math.Abs).Method;
    private static readonly MethodInfo Min = new Func<double, double, double>(Math.Min).Method;
    private static readonly MethodInfo Max = new Func<double, double, double>(Math.Max).Method;

    /// <summary>The short form needs LEAST, and a NaN that sorts highest or does not exist. Elsewhere a CASE does it.</summary>
    private bool IsShort => toleranceIsPositive && database.CanClamp;

    public static Expression Difference(Expression left, Expression right) =>
        Expression.Subtract(left.ConvertTo(typeof(double?)), right.ConvertTo(typeof(double?)));

    public Expression Around(Expression value, Expression target, Expression tolerance)
    {
        // EF reads through the unwrapping of a null; a list needs it to become NaN.
        var difference = Difference(value, target);
        return IsShort
            ? Capped(Expression.Call(Abs, OrTolerance(difference, tolerance)), tolerance)
            : Case(
                Expression.Call(
                    Abs,
                    database.RunsInProcess
                        ? Expression.Coalesce(difference, Expression.Constant(double.NaN))
                        : difference.ConvertTo(typeof(double))).ConvertTo(typeof(double?)),
                tolerance);
    }

    /// <summary>For a distance that is negative inside the core.</summary>
    public Expression Beyond(Expression distance, Expression tolerance) =>
        IsShort
            ? Capped(Expression.Call(Max, OrTolerance(distance, tolerance), Zero), tolerance)
            : Case(distance, tolerance);

    /// <summary>The slope where the distance is positive, and <paramref name="otherwise"/> elsewhere.</summary>
    public Expression BeyondOr(Expression distance, Expression tolerance, Expression otherwise) => IsShort
        ? Expression.Call(Min, Beyond(distance, tolerance), otherwise)
        : Expression.Condition(Expression.GreaterThan(distance, NoDistance), UpTo(distance, tolerance), otherwise);

    private static BinaryExpression OrTolerance(Expression distance, Expression tolerance) =>
        Expression.Coalesce(distance, tolerance.ConvertTo(typeof(double)));

    private static BinaryExpression Capped(Expression distance, Expression tolerance)
    {
        var limit = tolerance.ConvertTo(typeof(double));
        return Expression.Subtract(One, Expression.Divide(Expression.Call(Min, distance, limit), limit));
    }

    // Null and NaN fail every test, and a tolerance of 0 never divides.
    private static ConditionalExpression Case(Expression distance, Expression tolerance) =>
        Expression.Condition(Expression.LessThanOrEqual(distance, NoDistance), One, UpTo(distance, tolerance));

    private static ConditionalExpression UpTo(Expression distance, Expression tolerance)
    {
        var limit = tolerance.ConvertTo(typeof(double?));
        return Expression.Condition(
            Expression.LessThan(distance, limit),
            Expression.Subtract(One, Expression.Divide(distance, limit).ConvertTo(typeof(double))),
            Zero);
    }
}
