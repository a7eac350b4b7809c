using System.Diagnostics.CodeAnalysis;

namespace Diversify.Linq.Expressions;

/// <summary>Conditions as numbers and negations, in which SQL's unknown always counts as false.</summary>
internal static class Conditions
{
    /// <summary>A conditional whose test treats null as a <c>Where</c> does.</summary>
    public static Expression If(Expression test, Expression ifTrue, Expression ifFalse) =>
        test is UnaryExpression { NodeType: ExpressionType.Not, Method: null } not
            ? If(not.Operand, ifFalse, ifTrue)
            : Expression.Condition(new Negations(mayBeNegated: false).Visit(test), ifTrue, ifFalse);

    /// <summary><paramref name="value"/> where the condition holds, else 0.</summary>
    public static Expression NumberIf(Expression condition, int value = 1) =>
        If(condition, Expression.Constant(value), Expression.Constant(0));

    /// <summary>An integer with a bit for each condition, set where it holds.</summary>
    public static Expression AsBits(IEnumerable<Expression> conditions) =>
        Trees.Balanced([.. conditions.Select((condition, bit) => NumberIf(condition, 1 << bit))], Expression.Add);

    public static Expression Fails(Expression condition) =>
        Expression.Equal(NumberIf(condition), Expression.Constant(0));

    /// <summary>Equality as grouping sees it: <c>==</c> misses NaN, and compares a converted class by reference.</summary>
    public static Expression Equal(Expression left, Expression right) =>
        Type.GetTypeCode(left.Type.NonNullable()) is TypeCode.Object or TypeCode.Double or TypeCode.Single
            ? Expression.Call(
                typeof(object), nameof(Equals), [], left.ConvertTo(typeof(object)), right.ConvertTo(typeof(object)))
            : Expression.Equal(left, right);

    /// <summary>
    /// In the test of a CASE, EF Core 10 turns <c>!(x &lt; 5)</c> into <c>NOT (x &lt; 5)</c>, and so loses the rows where x is null,
    /// which it keeps in a WHERE. So a comparison that stands under anything but "and" and "or" becomes a test that is never null.
    /// </summary>
    private sealed class Negations(bool mayBeNegated) : ExpressionVisitor
    {
        [return: NotNullIfNotNull(nameof(node))]
        public override Expression? Visit(Expression? node) => node?.NodeType switch
        {
            ExpressionType.LessThan or ExpressionType.LessThanOrEqual or ExpressionType.GreaterThan or ExpressionType.GreaterThanOrEqual =>
                mayBeNegated ? Expression.Equal(NumberIf(node), Expression.Constant(1)) : node,
            ExpressionType.Lambda => node,
            ExpressionType.AndAlso or ExpressionType.OrElse => base.Visit(node),
            _ => mayBeNegated ? base.Visit(node) : new Negations(mayBeNegated: true).Visit(node),
        };
    }
}
