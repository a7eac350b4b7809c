using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Differential;

/// <summary>Draws crisp and fuzzy conditions.</summary>
internal static class Conditions
{
    public static Term<bool> Crisp<T>(this Draw<T> draw)
        where T : class => draw.Sized().Test;

    /// <summary>A test and, if it compares a number, how far a row is from its bound.</summary>
    public static (Term<bool> Test, Func<Item, double?>? Size) Sized<T>(this Draw<T> draw)
        where T : class
    {
        if (draw.Random.Next(3) == 0)
        {
            return (draw.Column(Columns.Facts), null);
        }

        var a = draw.Number();
        var bound = draw.Near(a);
        var captured = Term.Captured(Numbers.OfType(bound, a.Body.Type), a.Body.Type);
        Term<bool> test = draw.Random.Next(2) == 0
            ? new($"{a.Text} >= {bound}", Expression.GreaterThanOrEqual(a.Body, captured), x => a.Meaning(x) >= bound)
            : new($"{a.Text} < {bound}", Expression.LessThan(a.Body, captured), x => a.Meaning(x) < bound);
        return IsEnum(a.Body)
            ? (test, null)
            : (test, x => a.Meaning(x) - bound is { } gap && !double.IsNaN(gap) ? Math.Abs(gap) : null);
    }

    public static Term<double> Fuzzy<T>(this Draw<T> draw, Logic logic, int depth)
        where T : class
    {
        if (depth == 0)
        {
            return Single(draw);
        }

        var (a, b) = (draw.Fuzzy(logic, depth - 1), Single(draw));
        var both = Expression.NewArrayInit(typeof(Degree), a.Body, b.Body);
        double[] weights = [3, 1];
        Expression Mean(string name, params Expression[] arguments) =>
            Expression.Call(typeof(Degree), name, null, arguments);
        Term<double> Of(string text, Expression body, Func<double, double, double> combine) =>
            new(text, body, x => combine(a.Meaning(x), b.Meaning(x)));

        // Somewhat takes a single condition: a root of a root would magnify rounding beyond any tolerance.
        return draw.Random.Next(12) switch
        {
            < 3 => Of($"({a.Text} && {b.Text})", Expression.AndAlso(a.Body, b.Body), (p, q) => And(logic, p, q)),
            < 5 => Of($"({a.Text} || {b.Text})", Expression.OrElse(a.Body, b.Body), (p, q) => Or(logic, p, q)),
            < 7 => Of($"(!{a.Text})", Expression.Not(a.Body), (p, _) => 1 - p),
            7 => Of($"{a.Text}.Very()", Expression.Call(a.Body, "Very", null), (p, _) => p * p),
            8 => Of($"{b.Text}.Somewhat()", Expression.Call(b.Body, "Somewhat", null), (_, q) => Math.Sqrt(q)),
            9 => Of($"Mean({a.Text}, {b.Text})", Mean("Mean", both), (p, q) => (p + q) / 2),
            10 => Of($"Most({a.Text}, {b.Text})", Mean("Most", both), (p, q) => (p + q) * (p + q) / 4),
            _ => Of(
                $"WeightedMean([3, 1], {a.Text}, {b.Text})",
                Mean("WeightedMean", Term.Captured(weights), both),
                (p, q) => ((3 * p) + q) / 4),
        };
    }

    // C# compiles a comparison of enums to the same casts, so a cast does not give one a size.
    private static bool IsEnum(Expression value) =>
        value is UnaryExpression { NodeType: ExpressionType.Convert } cast ? IsEnum(cast.Operand) : value.Type.IsEnum;

    private static double And(Logic logic, double a, double b) => logic switch
    {
        Logic.MinMax => Math.Min(a, b),
        Logic.Product => a * b,
        _ => Math.Max(0, a + b - 1),
    };

    private static double Or(Logic logic, double a, double b) => logic switch
    {
        Logic.MinMax => Math.Max(a, b),
        Logic.Product => a + b - (a * b),
        _ => Math.Min(1, a + b),
    };

    private static Term<double> Single<T>(Draw<T> draw)
        where T : class
    {
        switch (draw.Random.Next(9))
        {
            case 0:
                var crisp = draw.Crisp();
                return new($"(Degree)({crisp.Text})", crisp.Body.As<Degree>(), x => crisp.Meaning(x) ? 1 : 0);
            case 1 or 2:
                var time = draw.Column(Columns.Times);
                var type = time.Body.Type.Unwrapped();
                return Shaped(draw, time, typeof(TimeDegrees), n => Columns.TimeAt(type, n), n => n * Columns.Unit(type));
            case 8:
                return Near(draw);
            default:
                var number = draw.Number();
                var argument = number.Body.Type.Unwrapped() == typeof(decimal) ? typeof(decimal) : typeof(double);
                object Argument(int value) => Numbers.OfType(value, argument);
                return Shaped(draw, number, typeof(NumberDegrees), Argument, Argument);
        }
    }

    // The target is off the grid of the rows' values, so that two places tie only if they are the same.
    private static Term<double> Near<T>(Draw<T> draw)
        where T : class
    {
        var (a, b) = (draw.Number(), draw.Number());
        var (north, east) = (Math.Clamp(draw.Near(a), -89, 89) + 0.31, Math.Clamp(draw.Near(b), -359, 359) + 0.17);
        var (within, tolerance) = (draw.Random.OneOf(0.0, 150), draw.Random.OneOf(0.0, 400, 900, 9000));
        Expression[] place = [a.Body, b.Body, Term.Captured(north), Term.Captured(east)];
        Expression[] all = [.. place.Select(Term.As<double?>), Term.Captured(within), Term.Captured(tolerance)];
        return new(
            $"Near({a.Text}, {b.Text}, {north}, {east}, {within}, {tolerance})",
            Expression.Call(typeof(Degree), nameof(Degree.Near), null, all),
            x => RandomCondition.Between(
                NaiveGlobe.Kilometres(a.Meaning(x), b.Meaning(x), north, east), double.NegativeInfinity, within, tolerance));
    }

    private static Term<double> Shaped<T>(
        Draw<T> draw, Term<double?> value, Type owner, Func<int, object> point, Func<int, object> distance)
        where T : class
    {
        var (at, tolerance) = (draw.Near(value), draw.Random.OneOf(0, 1, 2, 4, 4, 8));
        var (name, low, high, points) = draw.Random.OneOf<(string, double, double, int[])>(
            ("IsAbout", at, at, [at]),
            ("IsBetween", at, at + 1, [at, at + 1]),
            ("IsAtMost", double.NegativeInfinity, at, [at]),
            ("IsAtLeast", at, double.PositiveInfinity, [at]));
        object[] arguments = [.. points.Select(point), distance(tolerance)];
        return new(
            $"{value.Text}.{name}({string.Join(", ", arguments)})",
            Term.Degree(owner, name, value.Body, arguments),
            x => RandomCondition.Between(value.Meaning(x), low, high, tolerance));
    }
}
