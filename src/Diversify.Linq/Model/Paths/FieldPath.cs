using System.Reflection;
using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Model;

/// <summary>A member, and which elements of it count if it is a collection.</summary>
internal sealed record PathStep(string Name, ElementFilter? Filter = null)
{
    public override string ToString() => Filter is null ? Name : $"{Name}[{Filter}]";
}

/// <summary>
/// The members that lead from a row to a text, as in <c>Album.Artist.Name</c> or <c>Titles[Language=de].Text</c>. A
/// declaration is stored in that form, since a migration's snapshot cannot hold an expression.
/// </summary>
internal sealed class FieldPath(IReadOnlyList<PathStep> steps)
{
    public IReadOnlyList<PathStep> Steps => steps;

    public static FieldPath Parse(string text) => new([.. text.Split('.').Select(step =>
        step.TrimEnd(']').Split('[') is [var name, var filter] ? new PathStep(name, ElementFilter.Parse(filter)) : new(step))]);

    /// <summary>Null if the value computes anything.</summary>
    /// <param name="value">A text, or a collection of them.</param>
    /// <param name="row">What it is read from.</param>
    /// <param name="takesVariables">Whether a filter may compare with a variable, as that is now.</param>
    public static FieldPath? Of(Expression value, ParameterExpression row, bool takesVariables) =>
        StepsOf(value, row, takesVariables) is [_, ..] steps ? new(steps) : null;

    /// <summary>The owner and the name of what an expression reads, if that is a member, a shadow property or an indexed one.</summary>
    public static (Expression Owner, string Name)? MemberOf(Expression value) => value switch
    {
        MemberExpression { Expression: { } owner } member => (owner, member.Member.Name),
        MethodCallExpression { Arguments: [var owner, ConstantExpression { Value: string name }] } call
            when call.Method.DeclaringType == typeof(EF) => (owner, name),
        MethodCallExpression { Object: { } owner, Method.Name: "get_Item", Arguments: [ConstantExpression { Value: string name }] } => (owner, name),
        _ => null,
    };

    public override string ToString() => string.Join('.', steps);

    private static List<PathStep>? StepsOf(Expression value, ParameterExpression row, bool takesVariables)
    {
        List<PathStep>? Inner(Expression part) => StepsOf(part, row, takesVariables);
        return value switch
        {
            ParameterExpression => value == row ? [] : null,
            UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.TypeAs, Method: null } cast => Inner(cast.Operand),
            BinaryExpression { NodeType: ExpressionType.Coalesce, Right: ConstantExpression { Value: "" } } or => Inner(or.Left),
            MethodCallExpression { Arguments: [var source, ..] } call when IsLinq(call.Method) =>
                Inner(source) is [_, ..] steps ? After(steps, call, takesVariables) : null,
            _ => MemberOf(value) is var (owner, name) && Inner(owner) is { } before ? [.. before, new(name)] : null,
        };
    }

    private static bool IsLinq(MethodInfo method) => method.DeclaringType == typeof(Enumerable) || method.DeclaringType == typeof(Queryable);

    // The order of a field's values makes no difference.
    private static List<PathStep>? After(List<PathStep> steps, MethodCallExpression call, bool takesVariables) =>
        (call.Method.Name, call.PlainLambda()) switch
        {
            ("ToList" or "ToArray" or "AsEnumerable" or "AsQueryable" or "OrderBy" or "OrderByDescending"
                or "ThenBy" or "ThenByDescending", _) => steps,
            ("Select" or "SelectMany", { } each) => StepsOf(each.Body, each.Parameters[0], takesVariables) is { } rest ? [.. steps, .. rest] : null,
            ("Where", { } test) when ElementFilter.Of(test, takesVariables) is { } filter =>
                [.. steps[..^1], steps[^1] with { Filter = steps[^1].Filter?.And(filter) ?? filter }],
            _ => null,
        };
}
