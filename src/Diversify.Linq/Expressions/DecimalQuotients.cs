namespace Diversify.Linq.Expressions;

/// <summary>Gives a decimal twenty places before it is divided, for a database whose quotient has only four more than the dividend.</summary>
internal sealed class DecimalQuotients : ExpressionVisitor
{
    // Adding it and taking it off again changes only the scale. A literal would lose trailing zeros.
    private const decimal LastPlace = 1e-20m;

    private static readonly DecimalQuotients Instance = new();

    public static Expression In(Expression node) => Instance.Visit(node);

    protected override Expression VisitExtension(Expression node) => node;

    protected override Expression VisitBinary(BinaryExpression node)
    {
        if (node.NodeType != ExpressionType.Divide || node.Left.Type.NonNullable() != typeof(decimal)
            || node.Left is BinaryExpression { Right: ConstantExpression { Value: LastPlace } }
            || CapturedValues.IsClosed(node) || node.Right.Type.NonNullable() != typeof(decimal))
        {
            return base.VisitBinary(node);
        }

        // EF would evaluate the sum of a captured dividend by itself, so a zero that depends on the row is added first.
        var (dividend, divisor) = (Visit(node.Left), Visit(node.Right));
        var place = Expression.Constant(LastPlace, dividend.Type);
        if (CapturedValues.IsClosed(dividend))
        {
            dividend = Expression.Add(dividend, Expression.Multiply(divisor, Expression.Constant(0m, divisor.Type)));
        }

        return node.Update(Expression.Subtract(Expression.Add(dividend, place), place), null, divisor);
    }
}
