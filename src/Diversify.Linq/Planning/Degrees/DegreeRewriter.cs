using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace Diversify.Linq.Degrees;

/// <summary>Replaces every <see cref="Degree"/> in a tree by arithmetic on doubles.</summary>
internal sealed class DegreeRewriter(DegreeContext context) : ExpressionVisitor
{
    private static readonly PropertyInfo Value = typeof(Degree).GetProperty(nameof(Degree.Value))!;
    private static readonly ConstructorInfo Constructor = typeof(Degree).GetConstructor([typeof(double)])!;

    [return: NotNullIfNotNull(nameof(node))]
    public override Expression? Visit(Expression? node) => node switch
    {
        MemberExpression { Expression: { } degree } member when member.Member == Value && IsComputed(degree) =>
            ScoreOf(degree),

        // Naming the member lets EF resolve a later ".Value" on a projected degree.
        not null when node.Type == typeof(Degree) && IsComputed(node) =>
            Expression.New(Constructor, [ScoreOf(node)], Value),
        _ => base.Visit(node),
    };

    /// <summary>The score, with degrees inside its crisp conditions and arguments rewritten too.</summary>
    private Expression ScoreOf(Expression degree) => context.AsDouble(Visit(DegreeReader.Read(degree, context).Score));

    /// <summary>Whether the reader takes the expression apart, so that rewriting it makes progress.</summary>
    private bool IsComputed(Expression degree) => degree switch
    {
        BinaryExpression { NodeType: not (ExpressionType.ArrayIndex or ExpressionType.Coalesce) } or ConditionalExpression or NewExpression { Arguments.Count: 1, Members: null } => true,
        UnaryExpression unary => unary.NodeType == ExpressionType.Not || unary.Operand.Type == typeof(bool),
        MethodCallExpression { Method.DeclaringType: var owner } call when owner == typeof(Degree) =>
            call.Object is not null || call.Method.Name == nameof(Degree.Near)
                || call.Arguments[^1] is NewArrayExpression { NodeType: ExpressionType.NewArrayInit },
        MethodCallExpression { Method.DeclaringType: var owner } when owner == typeof(SetDegrees) =>
            !context.Schema.IsList,
        MethodCallExpression { Method: var method } =>
            method.DeclaringType == typeof(NumberDegrees) || method.DeclaringType == typeof(TimeDegrees)
                || method.IsDefined(typeof(DegreeExpressionAttribute)),
        _ => false,
    };
}
