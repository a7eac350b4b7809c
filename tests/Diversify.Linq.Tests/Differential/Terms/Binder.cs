using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Differential;

/// <summary>Rewrites marks as members of the real row type, or of the entity that it wraps.</summary>
internal sealed class Binder(Type table) : ExpressionVisitor
{
    /// <summary>Whether the rows have every member that was asked of them.</summary>
    public bool Succeeded { get; private set; } = true;

    /// <summary>The names of the properties read.</summary>
    public HashSet<string> Properties { get; } = [];

    protected override Expression VisitMember(MemberExpression node)
    {
        var name = node.Member.Name;
        if (node.Member.DeclaringType?.Namespace == typeof(Item).Namespace)
        {
            Properties.Add(name);
        }

        if (node.Expression is not MethodCallExpression { Method.Name: nameof(Marks.Row) } mark)
        {
            return base.VisitMember(node);
        }

        var row = Marked(mark);
        row = row.Type.GetProperty("Score") is null ? row : Expression.Property(row, "Item");
        if (row.Type.GetProperty(name) is null && row.Type.GetProperty("Entity") is { } entity)
        {
            row = Expression.Property(row, entity);
        }

        var unmapped = table == typeof(KeylessItem) && KeylessItem.Unmapped.Contains(name);
        if (unmapped || row.Type.GetProperty(name) is not { } property)
        {
            Succeeded = false;
            return node;
        }

        // As the compiler writes it: the member of the type that declares it.
        return Expression.Property(row, property.DeclaringType!.GetProperty(name)!);
    }

    protected override Expression VisitMethodCall(MethodCallExpression node) =>
        node.Method.DeclaringType == typeof(Marks)
            ? Expression.Property(Marked(node), node.Method.Name)
            : base.VisitMethodCall(node);

    private Expression Marked(MethodCallExpression mark) =>
        Visit(mark.Arguments[0] is UnaryExpression boxing ? boxing.Operand : mark.Arguments[0]);
}
