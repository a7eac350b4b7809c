using System.Reflection;
using static System.Linq.Expressions.ExpressionType;

namespace Diversify.Linq.Relaxing;

/// <summary>A comparison of a row's number, date or time with a value, which can fail by much or by little.</summary>
/// <param name="Condition">The position in the wish of the condition that it is, or is part of.</param>
/// <param name="Value">What is read from the row.</param>
/// <param name="Kind">How that must compare with the bound.</param>
/// <param name="Bound">The value.</param>
/// <param name="PassesNull">Whether it was written as a negation, which a missing value passes.</param>
/// <param name="IsWhole">Whether it is all of its condition.</param>
internal sealed record NumericComparison(
    int Condition, Expression Value, ExpressionType Kind, object Bound, bool PassesNull, bool IsWhole)
{
    private readonly double _bound = NumberLine.OfBoxed(Bound);

    /// <summary>The comparisons that must all hold for a condition to. One that stands under an <c>||</c> need not.</summary>
    public static IEnumerable<NumericComparison> In(Expression test, int condition)
    {
        var parts = Parts(test, isNegated: false).ToList();
        foreach (var (part, isNegated) in parts)
        {
            if (Comparisons.Read(part) is var (kind, left, right)
                && (isNegated ? Opposite(kind) : kind) is { } asked
                && Widened(left) is var value && HasDistance(value, asked)
                && Evaluate(right) is { } bound && (bound.GetType().IsNumber() || NumberLine.IsTime(bound.GetType()))
                && double.IsFinite(NumberLine.OfBoxed(bound)))
            {
                yield return new(condition, value, asked, bound, isNegated, IsWhole: parts.Count == 1);
            }
        }
    }

    /// <summary>Whether a row whose condition is unmet fails this part of it.</summary>
    public bool Fails(double value) => IsWhole || (double.IsNaN(value) ? !PassesNull : Kind switch
    {
        LessThan => value >= _bound,
        LessThanOrEqual => value > _bound,
        GreaterThan => value <= _bound,
        GreaterThanOrEqual => value < _bound,
        _ => value != _bound,
    });

    /// <summary>How far such a row is from passing. Nothing shows a missing value to be near.</summary>
    public double Distance(double value) =>
        !Fails(value) ? 0 : double.IsNaN(value) ? double.PositiveInfinity : Math.Abs(value - _bound);

    /// <summary>The values that pass, or fail by at most so much.</summary>
    public (double Low, double High) Reach(double distance) => (
        Kind is LessThan or LessThanOrEqual ? double.NegativeInfinity : _bound - distance,
        Kind is GreaterThan or GreaterThanOrEqual ? double.PositiveInfinity : _bound + distance);

    private static IEnumerable<(Expression Part, bool IsNegated)> Parts(Expression test, bool isNegated)
    {
        if (test is UnaryExpression { NodeType: Not, Operand: var operand })
        {
            return Parts(operand, !isNegated);
        }

        if (test is ConditionalExpression choice && Evaluate(choice.Test) is bool isFirst)
        {
            return Parts(isFirst ? choice.IfTrue : choice.IfFalse, isNegated);
        }

        if (test is not BinaryExpression { NodeType: AndAlso or OrElse or And or Or } pair)
        {
            return [(test, isNegated)];
        }

        // A guard on a captured value, as in max == null || Price < max, settles the pair or leaves the other side.
        var isAnd = pair.NodeType is AndAlso or And;
        foreach (var (guard, other) in new[] { (pair.Left, pair.Right), (pair.Right, pair.Left) })
        {
            if (Evaluate(guard) is bool holds)
            {
                return holds == isAnd ? Parts(other, isNegated) : [(test, isNegated)];
            }
        }

        return isAnd != isNegated
            ? [.. Parts(pair.Left, isNegated), .. Parts(pair.Right, isNegated)]
            : [(test, isNegated)];
    }

    private static ExpressionType? Opposite(ExpressionType kind) => kind switch
    {
        LessThan => GreaterThanOrEqual,
        LessThanOrEqual => GreaterThan,
        GreaterThan => LessThanOrEqual,
        GreaterThanOrEqual => LessThan,
        _ => null,
    };

    /// <summary>The value without the conversions that C# adds to compare it.</summary>
    private static Expression Widened(Expression value) => value.Unwrapped() switch
    {
        MemberExpression { Member.Name: nameof(Nullable<>.Value), Expression: { } owner }
            when Nullable.GetUnderlyingType(owner.Type) is not null => Widened(owner),
        UnaryExpression { NodeType: ExpressionType.Convert or ConvertChecked, Operand: var narrow } cast
            when Widens(narrow.Type.NonNullable(), cast.Type.NonNullable()) => Widened(narrow),
        var bare => bare,
    };

    private static bool Widens(Type from, Type to) =>
        from == to || (from.IsNumber() && to.IsNumber() && Type.GetTypeCode(from) < Type.GetTypeCode(to));

    // Brand 4 is no nearer to brand 3 than brand 40 is. A list has no model, so an identifier is known by its name.
    private static bool HasDistance(Expression value, ExpressionType kind) =>
        (value.Type.IsNumber() || NumberLine.IsTime(value.Type.NonNullable()))
        && value.WithoutCasts().Type.NonNullable() is { IsEnum: false } written && written != typeof(char)
        && !CapturedValues.IsClosed(value)
        && !(kind == Equal && NameOf(value) is [.., 'I', 'd' or 'D'] or [.., '_', 'i', 'd'] or "id");

    private static string? NameOf(Expression value) => value switch
    {
        MemberExpression member => member.Member.Name,
        MethodCallExpression { Arguments: [.., ConstantExpression { Value: string name }] } => name,
        _ => null,
    };

    /// <summary>Null if it depends on the row, or throws because an earlier condition guards it.</summary>
    private static object? Evaluate(Expression node)
    {
        try
        {
            return CapturedValues.TryEvaluate(node, out var value) ? value : null;
        }
        catch (Exception error) when (Wish.IsGuarded(error) || error is NullReferenceException or TargetException)
        {
            return null;
        }
    }
}
