using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Differential;

/// <summary>Draws a numeric column, perhaps wrapped, and perhaps computed with.</summary>
internal static class Numbers
{
    private static readonly Expression Rooms = Expression.Property(Term.Row, nameof(Item.Rooms));
    private static readonly Expression Flag = Expression.Property(Term.Row, nameof(Item.Flag));

    public static Term<double?> Number<T>(this Draw<T> draw)
        where T : class
    {
        var (column, other) = (draw.Column(Columns.Numbers), draw.Column(Columns.Numbers));
        var a = draw.Random.Next(6) switch
        {
            0 or 1 => Coalesced(column, 2),
            2 => Chosen(column, other),
            3 => Cast(column),
            _ => column,
        };
        return draw.Random.Next(12) switch
        {
            0 => Divided(a),
            1 => Guarded(Divided(a)),
            2 => new(
                $"((double?){a.Text} - (double?){other.Text})",
                Expression.Subtract(a.Body.As<double?>(), other.Body.As<double?>()),
                x => a.Meaning(x) - other.Meaning(x)),
            3 => new($"({a.Text} * 2)", Expression.Multiply(a.Body, Literal(2, a.Body.Type)), x => a.Meaning(x) * 2),
            4 => Function(nameof(Math.Log), Math.Log, Coalesced(a, 0)),
            5 => Function(nameof(Math.Sqrt), Math.Sqrt, Coalesced(a, -1)),
            6 or 7 => Added(a, other),
            _ => a,
        };
    }

    /// <summary>A whole number near some row's value, so that a condition on it tells rows apart.</summary>
    public static int Near<T>(this Draw<T> draw, Term<double?> number)
        where T : class => (int)(number.Meaning(draw.Items(1)[0]) ?? 1) + draw.Random.OneOf(0, 0, 1);

    public static object OfType(int value, Type type) => Convert.ChangeType(value, type.Unwrapped(), provider: null);

    private static ConstantExpression Literal(int value, Type type) => Expression.Constant(OfType(value, type), type);

    private static bool IsNullable(Term<double?> a) => a.Body.Type != a.Body.Type.Unwrapped();

    private static double? Defined(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static Term<double?> Coalesced(Term<double?> a, int fallback) => !IsNullable(a) ? a : new(
        $"({a.Text} ?? {fallback})",
        Expression.Coalesce(a.Body, Literal(fallback, a.Body.Type.Unwrapped())),
        x => a.Meaning(x) ?? fallback);

    private static Term<double?> Cast(Term<double?> a) => IsNullable(a)
        ? new($"((double?){a.Text})", a.Body.As<double?>(), a.Meaning)
        : new($"((double){a.Text})", a.Body.As<double>(), a.Meaning);

    private static Term<double?> Chosen(Term<double?> a, Term<double?> b)
    {
        (a, b) = a.Body.Type == b.Body.Type ? (a, b) : (a, new("3", Literal(3, a.Body.Type), _ => 3));
        return new(
            $"(x.Flag ? {a.Text} : {b.Text})",
            Expression.Condition(Flag, a.Body, b.Body),
            x => x.Flag ? a.Meaning(x) : b.Meaning(x));
    }

    /// <summary>With no cast between two numbers of one type, each can take on how the other is stored.</summary>
    private static Term<double?> Added(Term<double?> a, Term<double?> b)
    {
        if (a.Body.Type.Unwrapped() != b.Body.Type.Unwrapped())
        {
            return a;
        }

        var type = IsNullable(a) ? a.Body.Type : b.Body.Type;
        Expression Lifted(Expression value) => value.Type == type ? value : Expression.Convert(value, type);
        return new($"({a.Text} + {b.Text})", Expression.Add(Lifted(a.Body), Lifted(b.Body)), x => a.Meaning(x) + b.Meaning(x));
    }

    private static Term<double?> Divided(Term<double?> a)
    {
        a = Cast(a);
        return new(
            $"({a.Text} / x.Rooms)",
            Expression.Divide(a.Body, Expression.Convert(Rooms, a.Body.Type)),
            x => Defined(a.Meaning(x) / x.Rooms));
    }

    private static Term<double?> Guarded(Term<double?> a) => new(
        $"(x.Rooms == 0 ? 1 : {a.Text})",
        Expression.Condition(Expression.Equal(Rooms, Expression.Constant(0)), Literal(1, a.Body.Type), a.Body),
        x => x.Rooms == 0 ? 1 : a.Meaning(x));

    private static Term<double?> Function(string name, Func<double, double> function, Term<double?> a) => new(
        $"Math.{name}((double){a.Text})",
        Expression.Call(typeof(Math), name, null, a.Body.As<double>()),
        x => a.Meaning(x) is { } value ? Defined(function(value)) : null);
}
