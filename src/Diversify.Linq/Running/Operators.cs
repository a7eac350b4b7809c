using System.Collections.Concurrent;
using System.Reflection;

namespace Diversify.Linq.Running;

/// <summary>The place of one of our operators in a query.</summary>
internal enum OperatorKind
{
    /// <summary>Gives rows their scores.</summary>
    Ranking,

    /// <summary>The same, by a formula that SQL can compute.</summary>
    Formula,

    /// <summary>Takes scored rows, and gives them other scores.</summary>
    Shaping,

    /// <summary>Chooses among scored rows.</summary>
    Selecting,
}

/// <summary>Marks a method that records itself in a query.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class OperatorAttribute(OperatorKind kind) : Attribute
{
    public OperatorKind Kind => kind;
}

/// <summary>Recognises our operators in an expression tree.</summary>
internal static class Operators
{
    private static readonly ConcurrentDictionary<MethodInfo, OperatorKind?> Kinds = new();

    public static OperatorKind? KindOf(MethodCallExpression call) =>
        call.Method.DeclaringType?.Assembly == typeof(Operators).Assembly
            ? Kinds.GetOrAdd(call.Method, method => method.GetCustomAttribute<OperatorAttribute>()?.Kind)
            : null;

    /// <summary>Whether it is <c>Select(r =&gt; r.Item)</c>.</summary>
    public static bool SelectsItems(this MethodCallExpression call) =>
        call.Projection() is { Body: MemberExpression { Member.Name: nameof(Scored<>.Item) } item } selector
            && item.Expression == selector.Parameters[0];

    public static bool IsOurs(MethodCallExpression call) => KindOf(call) is not null;

    public static bool IsFormula(MethodCallExpression call) => KindOf(call) == OperatorKind.Formula;

    public static bool IsRanking(MethodCallExpression call) =>
        KindOf(call) is OperatorKind.Ranking or OperatorKind.Formula;

    public static bool IsSelecting(MethodCallExpression call) => KindOf(call) == OperatorKind.Selecting;

    /// <summary>Whether a query holds one of our operators, so that only our provider can run it.</summary>
    public static bool IsPlanned(this Expression query) => query.Chain().Any(IsOurs);

    /// <summary>An argument that an operator recorded as a constant.</summary>
    public static TValue Argument<TValue>(this MethodCallExpression call, int position) =>
        (TValue)((ConstantExpression)call.Arguments[position]).Value!;
}
