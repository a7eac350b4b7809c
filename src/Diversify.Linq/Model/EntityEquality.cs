namespace Diversify.Linq.Model;

/// <summary>
/// In a Where, EF compares entities by their keys, but in a projection it may compare references. This spells the keys
/// out.
/// </summary>
internal sealed class EntityEquality(Schema schema) : ExpressionVisitor
{
    protected override Expression VisitExtension(Expression node) => node;

    protected override Expression VisitBinary(BinaryExpression node) =>
        node.NodeType is not (ExpressionType.Equal or ExpressionType.NotEqual)
            || AreSame(node.Left, node.Right) is not { } same
            ? base.VisitBinary(node)
        : node.NodeType == ExpressionType.Equal ? same
        : Conditions.Fails(same);

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        Expression[] operands = node.Object is null ? [.. node.Arguments] : [node.Object, .. node.Arguments];
        var byKey = (node.Method.Name, operands) switch
        {
            (nameof(Equals), [var left, var right]) => AreSame(left, right),
            (nameof(Enumerable.Contains), [var entities, var entity]) when HasKey(entity)
                && CapturedValues.TryEvaluate(entities, out var given) =>
                IsAmong(entity, ((System.Collections.IEnumerable?)given)?.OfType<object>() ?? []),
            _ => null,
        };
        return byKey ?? base.VisitMethodCall(node);
    }

    private bool HasKey(Expression entity) =>
        schema.EntityTypeOf(entity.Type) is { } type && !type.IsOwned() && type.FindPrimaryKey() is not null;

    private Expression? AreSame(Expression left, Expression right)
    {
        (left, right) = CapturedValues.IsClosed(left) ? (right.Unwrapped(), left) : (left.Unwrapped(), right);
        return HasKey(left) && !CapturedValues.IsClosed(left) && CapturedValues.TryEvaluate(right, out var given)
            && given is not null
            ? IsAmong(left, [given])
            : null;
    }

    private Expression IsAmong(Expression entity, IEnumerable<object> given)
    {
        var properties = schema.EntityTypeOf(entity.Type)!.FindPrimaryKey()!.Properties;
        List<object?[]> keys = [.. given
            .Select(other => properties.Select(part => EntityKeys.Read(other, part, schema.Context)).ToArray())];
        var filter = new KeyFilter([.. properties.Select(property => new KeyPart(entity, property))], schema);
        return Expression.Equal(
            Conditions.NumberIf(Trees.AnyOf([.. keys.Chunk(filter.Capacity).Select(filter.For)])),
            Expression.Constant(1));
    }
}
