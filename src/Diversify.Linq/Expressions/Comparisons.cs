namespace Diversify.Linq.Expressions;

/// <summary>Recognises the tests that compare a value with another, however they are written.</summary>
internal static class Comparisons
{
    /// <summary>An equality or an inequality, with the side that reads the row on the left.</summary>
    public static (ExpressionType Kind, Expression Left, Expression Right)? Read(Expression test)
    {
        var (kind, left, right) = test switch
        {
            BinaryExpression binary when Mirrored(binary.NodeType) is not null =>
                (binary.NodeType, binary.Left, binary.Right),
            MethodCallExpression { Method.Name: "Equals", Object: null, Arguments: [var a, var b] } =>
                (ExpressionType.Equal, a, b),
            MethodCallExpression { Method.Name: "Equals", Object: { } a, Arguments: [var b] } =>
                (ExpressionType.Equal, a, b),
            _ => (ExpressionType.Default, test, test),
        };
        return kind == ExpressionType.Default ? null
            : left.Contains(node => node is ParameterExpression) ? (kind, left, right)
            : (Mirrored(kind)!.Value, right, left);
    }

    /// <summary>A test that an item is in a list.</summary>
    public static (Expression List, Expression Item)? ReadList(Expression test) => test switch
    {
        MethodCallExpression { Method.Name: "Contains", Object: null, Arguments: [var list, var item, ..] } =>
            (list, item),
        MethodCallExpression { Method.Name: "Contains", Object: { } list, Arguments: [var item] }
            when list.Type != typeof(string) => (list, item),
        _ => null,
    };

    private static ExpressionType? Mirrored(ExpressionType kind) => kind switch
    {
        ExpressionType.Equal => kind,
        ExpressionType.LessThan => ExpressionType.GreaterThan,
        ExpressionType.LessThanOrEqual => ExpressionType.GreaterThanOrEqual,
        ExpressionType.GreaterThan => ExpressionType.LessThan,
        ExpressionType.GreaterThanOrEqual => ExpressionType.LessThanOrEqual,
        _ => null,
    };
}
