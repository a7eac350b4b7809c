namespace Diversify.Linq.Expressions;

/// <summary>
/// C# 14 binds <c>array.Contains(x)</c> to a span overload, which the expression interpreter cannot run. This binds it
/// back.
/// </summary>
internal sealed class SpanCalls : ExpressionVisitor
{
    private static readonly SpanCalls Instance = new();

    public static Expression Remove(Expression node) => Instance.Visit(node);

    protected override Expression VisitMethodCall(MethodCallExpression node) =>
        node.Method is { IsGenericMethod: true, Name: nameof(Enumerable.Contains) or nameof(Enumerable.SequenceEqual) }
        && node.Method.DeclaringType == typeof(MemoryExtensions)
            ? Expression.Call(
                typeof(Enumerable),
                node.Method.Name,
                node.Method.GetGenericArguments(),
                [.. node.Arguments.Select(argument => Visit(WithoutSpan(argument)))])
            : base.VisitMethodCall(node);

    private static Expression WithoutSpan(Expression argument) => argument switch
    {
        MethodCallExpression { Type.IsByRefLike: true, Method.Name: "op_Implicit", Arguments: [var array] } => array,
        UnaryExpression { Type.IsByRefLike: true, Operand: var array } => array,
        _ => argument,
    };
}
