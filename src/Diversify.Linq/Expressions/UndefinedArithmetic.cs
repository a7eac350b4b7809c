namespace Diversify.Linq.Expressions;

/// <summary>
/// Makes null of an operand for which arithmetic has no answer, such as a divisor of 0. Left alone, it is an error on
/// PostgreSQL, a null that EF does not expect on SQLite, and an infinity or an exception on a list.
/// </summary>
internal sealed class UndefinedArithmetic : ExpressionVisitor
{
    // Beyond these, the exponential leaves the range of a double, which PostgreSQL treats as an error.
    private const double HighestExponent = 709;
    private const double LowestExponent = -745;

    private static readonly UndefinedArithmetic Instance = new();

    public static Expression AsMissing(Expression node) => Instance.Visit(node);

    protected override Expression VisitExtension(Expression node) => node;

    protected override Expression VisitBinary(BinaryExpression node)
    {
        if (node.NodeType is not (ExpressionType.Divide or ExpressionType.Modulo) || !node.Right.Type.IsNumber()
            || IsPlainlyNotZero(node.Right))
        {
            return base.VisitBinary(node);
        }

        var divisor = Visit(node.Right);
        return node.Update(Visit(node.Left), null, NullIf(Is(divisor, ExpressionType.Equal, 0), divisor));
    }

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        var owner = node.Method.DeclaringType;
        if ((owner != typeof(Math) && owner != typeof(MathF) && owner != typeof(double) && owner != typeof(float)) || node.Arguments.Count == 0
            || node.Object is not null)
        {
            return base.VisitMethodCall(node);
        }

        Expression[] operands = [.. node.Arguments.Select(argument => Visit(argument))];
        var x = operands[0];
        switch (node.Method.Name)
        {
            case "Log" or "Log2" or "Log10":
                operands[0] = NullIf(Is(x, ExpressionType.LessThanOrEqual, 0), x);
                if (operands is [_, var radix] && radix is not ConstantExpression)
                {
                    var isNoRadix = Expression.OrElse(
                        Is(radix, ExpressionType.LessThanOrEqual, 0), Is(radix, ExpressionType.Equal, 1));
                    operands[1] = NullIf(isNoRadix, radix);
                }

                break;
            case "Sqrt":
                operands[0] = NullIf(Is(x, ExpressionType.LessThan, 0), x);
                break;
            case "Asin" or "Acos":
                operands[0] = NullIf(
                    Expression.OrElse(Is(x, ExpressionType.LessThan, -1), Is(x, ExpressionType.GreaterThan, 1)), x);
                break;
            case "Exp" when x.Type == typeof(double):
                var bounded = Expression.Condition(
                    Is(x, ExpressionType.LessThan, LowestExponent), Expression.Constant(LowestExponent), x);
                operands[0] = NullIf(Is(x, ExpressionType.GreaterThan, HighestExponent), bounded);
                break;
            case "Pow" when !(
                CapturedValues.TryRead(operands[1], out var power) && power is double whole and >= 0
                    && double.IsInteger(whole)):
                operands[0] = NullIf(HasNoPower(x, operands[1]), x);
                break;
        }

        return node.Update(null, operands);
    }

    private static bool IsPlainlyNotZero(Expression divisor) =>
        CapturedValues.TryRead(divisor.WithoutCasts(), out var value) && value is not null
        && Math.Abs(NumberLine.OfBoxed(value)) is var size
        && (size >= 1 || (size > 0 && divisor is not UnaryExpression));

    private static BinaryExpression HasNoPower(Expression x, Expression power)
    {
        var floor = Expression.Call(
            power.Type == typeof(float) ? typeof(MathF) : typeof(Math), nameof(Math.Floor), null, power);
        return Expression.OrElse(
            Expression.AndAlso(Is(x, ExpressionType.LessThan, 0), Expression.NotEqual(power, floor)),
            Expression.AndAlso(Is(x, ExpressionType.Equal, 0), Is(power, ExpressionType.LessThan, 0)));
    }

    private static BinaryExpression Is(Expression value, ExpressionType comparison, double number) =>
        Expression.MakeBinary(
            comparison,
            value,
            Expression.Constant(Convert.ChangeType(number, value.Type.NonNullable(), null), value.Type));

    private static Expression NullIf(Expression test, Expression value) =>
        Expression.Condition(test, Expression.Constant(null, value.Type.OrNull()), Columns.AsNullable(value))
            .ConvertTo(value.Type);
}
