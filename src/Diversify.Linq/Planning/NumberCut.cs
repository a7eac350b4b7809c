using Diversify.Linq.Degrees;

namespace Diversify.Linq.Planning;

/// <summary>
/// The cut of a <c>RankBy</c>. It works a bound on the score back through the arithmetic to bounds on columns and degrees
/// (interval propagation). What it does not understand is left unbounded.
/// </summary>
internal sealed class NumberCut(Expression number, DegreeContext context)
{
    private static readonly Interval Any = new(double.NegativeInfinity, double.PositiveInfinity);

    public Cut At(double level) => double.IsFinite(level) ? Within(number, Any with { Low = level }) : Cut.None;

    private static bool IsReal(Expression node) => node.Type.NonNullable() == typeof(double);

    private static double? Known(Expression node) =>
        CapturedValues.TryPeek(node, out var value) && value?.GetType() == node.Type.NonNullable() && node.Type.IsNumber()
            ? NumberLine.OfBoxed(value)
            : node is UnaryExpression { NodeType: ExpressionType.Convert } cast && IsReal(cast) ? Known(cast.Operand)
            : null;

    // Whole numbers are safe to add: a database does not wrap them around.
    private static bool AddsExactly(Expression node) =>
        IsReal(node) || node.Type.NonNullable() == typeof(int) || node.Type.NonNullable() == typeof(long);

    private static Expression? Squared(Expression node) => node switch
    {
        BinaryExpression { NodeType: ExpressionType.Multiply } product when IsReal(node)
            && Microsoft.EntityFrameworkCore.Query.ExpressionEqualityComparer.Instance.Equals(
                product.Left, product.Right) =>
                product.Left,
        MethodCallExpression { Method.Name: nameof(Math.Pow), Arguments: [var root, var exponent] } call
            when call.Method.DeclaringType == typeof(Math) && Known(exponent) == 2 => root,
        _ => null,
    };

    private static Expression? ArgumentOf(Expression node, string name) =>
        node is MethodCallExpression { Arguments: [var argument] } call && call.Method.DeclaringType == typeof(Math)
        && call.Method.Name == name ? argument : null;

    private static Expression? DegreeOf(Expression node) =>
        node is MemberExpression { Expression: { } degree } && degree.Type == typeof(Degree) ? degree : null;

    /// <summary>A value times a known number other than 0.</summary>
    private static (Expression Value, double Factor)? Scaled(Expression node) => node switch
    {
        UnaryExpression { NodeType: ExpressionType.Negate } negation => (negation.Operand, -1),
        UnaryExpression { NodeType: ExpressionType.Convert, Operand: var value }
            when (IsReal(node) && value.Type.IsNumber()) || node.Unwrapped() != node => (value, 1),
        BinaryExpression { NodeType: ExpressionType.Multiply } product when IsReal(node) =>
            Known(product.Left) is { } left and not 0 ? (product.Right, left)
            : Known(product.Right) is { } right and not 0 ? (product.Left, right) : null,
        BinaryExpression { NodeType: ExpressionType.Divide } ratio when IsReal(node)
            && Known(ratio.Right) is { } divisor and not 0 =>
            (ratio.Left, 1 / divisor),
        _ => null,
    };

    private static (Expression Left, Expression Right, double Sign)? Summed(Expression node) =>
        node is BinaryExpression { NodeType: ExpressionType.Add or ExpressionType.Subtract } sum && AddsExactly(node)
            ? (sum.Left, sum.Right, sum.NodeType == ExpressionType.Add ? 1 : -1)
            : null;

    /// <summary>The values that an expression can have.</summary>
    private static Interval RangeOf(Expression node) =>
        Known(node) is { } value ? new(value, value)
        : DegreeOf(node) is not null ? new(0, 1)
        : (Squared(node) ?? ArgumentOf(node, nameof(Math.Abs)) ?? ArgumentOf(node, nameof(Math.Sqrt))) is not null
            ? Any with { Low = 0 }
        : Scaled(node) is var (scaled, factor) ? RangeOf(scaled).Times(factor)
        : Summed(node) is var (left, right, sign) ? RangeOf(left).Plus(RangeOf(right).Times(sign))
        : Any;

    private Cut Within(Expression node, Interval range)
    {
        if (!(double.IsFinite(range.Low) || double.IsFinite(range.High)) || Known(node) is not null)
        {
            return Cut.None;
        }

        if (context.Schema.PropertyOf(node) is not null && node.Type.IsNumber())
        {
            var column = new Quantity(node, context.Schema);
            return Cut.Of(column.Within(range.Low, range.High));
        }

        return DegreeOf(node) is { } degree ? DegreeReader.Read(degree, context).CutAt(range.Low)
            : Squared(node) is { } root ? Within(root, Interval.Around0(Math.Sqrt(Math.Max(0, range.High))))
            : ArgumentOf(node, nameof(Math.Abs)) is { } signed ? Within(signed, Interval.Around0(range.High))
            : ArgumentOf(node, nameof(Math.Sqrt)) is { } square
                ? Within(square, (Any with { High = range.High * range.High }).Times(1))
            : Scaled(node) is var (scaled, factor) ? Within(scaled, range.Times(1 / factor))
            : Summed(node) is var (left, right, sign) ? Cut.All(
            [
                Within(left, range.Plus(RangeOf(right).Times(-sign))),
                Within(right, range.Plus(RangeOf(left).Times(-1)).Times(sign)),
            ])
            : Cut.None;
    }

    /// <summary>Each step widens it a little, so that rounding never drops a row on the edge.</summary>
    private readonly record struct Interval(double Low, double High)
    {
        private const double Slack = 1e-12;

        public static Interval Around0(double radius) => new Interval(-Math.Abs(radius), Math.Abs(radius)).Times(1);

        public Interval Times(double factor)
        {
            var (low, high) = factor > 0 ? (Low * factor, High * factor) : (High * factor, Low * factor);
            return new(low - (Math.Abs(low) * Slack), high + (Math.Abs(high) * Slack));
        }

        public Interval Plus(Interval other) => new(
            Low + other.Low - ((Math.Abs(Low) + Math.Abs(other.Low)) * Slack),
            High + other.High + ((Math.Abs(High) + Math.Abs(other.High)) * Slack));
    }
}
