namespace Diversify.Linq.Expressions;

/// <summary>Takes the remainder off before integers are divided, for a database whose quotient would keep it.</summary>
internal sealed class WholeQuotients : ExpressionVisitor
{
    private static readonly WholeQuotients Instance = new();

    public static Expression In(Expression node) => Instance.Visit(node);

    protected override Expression VisitExtension(Expression node) => node;

    protected override Expression VisitBinary(BinaryExpression node)
    {
        if (node.NodeType != ExpressionType.Divide || !node.Type.IsInteger())
        {
            return base.VisitBinary(node);
        }

        var (dividend, divisor) = (Visit(node.Left), Visit(node.Right));
        return node.Update(Expression.Subtract(dividend, Expression.Modulo(dividend, divisor)), null, divisor);
    }
}
