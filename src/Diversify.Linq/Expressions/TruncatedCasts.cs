namespace Diversify.Linq.Expressions;

/// <summary>Takes the fraction off before a number is cast to an integer, for a database whose cast would round it.</summary>
internal sealed class TruncatedCasts : ExpressionVisitor
{
    private static readonly TruncatedCasts Instance = new();

    public static Expression In(Expression node) => Instance.Visit(node);

    protected override Expression VisitExtension(Expression node) => node;

    protected override Expression VisitUnary(UnaryExpression node)
    {
        if (node.NodeType is not (ExpressionType.Convert or ExpressionType.ConvertChecked) || !node.Type.IsInteger()
            || !node.Operand.Type.IsNumber() || node.Operand.Type.IsInteger() || CapturedValues.IsClosed(node)
            || node.Operand is MethodCallExpression { Method.Name: nameof(Math.Truncate) })
        {
            return base.VisitUnary(node);
        }

        var type = node.Operand.Type.NonNullable() == typeof(decimal) ? typeof(decimal) : typeof(double);
        return Expression.Call(typeof(Math), nameof(Math.Truncate), null, Visit(node.Operand).ConvertTo(type))
            .ConvertTo(node.Type);
    }
}
