using System.Diagnostics.CodeAnalysis;

namespace Diversify.Linq.Expressions;

/// <summary>Replaces nodes, and reads a member of an object that is made in place as the value that it was given.</summary>
internal sealed class Substitution(Func<Expression, Expression?> replacementOf) : ExpressionVisitor
{
    [return: NotNullIfNotNull(nameof(node))]
    public override Expression? Visit(Expression? node) =>
        node is null or { NodeType: ExpressionType.Extension } ? node : replacementOf(node) ?? base.Visit(node);

    protected override Expression VisitMember(MemberExpression node)
    {
        var owner = Visit(node.Expression);
        if (owner is not (NewExpression or MemberInitExpression))
        {
            return node.Update(owner);
        }

        var given = Projections.Assignments(owner)
            .FirstOrDefault(assignment => assignment.Member.Name == node.Member.Name)
            .Value;
        return given?.ConvertTo(node.Type) ?? node.Update(owner);
    }
}
