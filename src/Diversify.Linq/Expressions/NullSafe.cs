using System.Diagnostics.CodeAnalysis;

namespace Diversify.Linq.Expressions;

/// <summary>
/// Makes an expression treat null in memory as EF does in SQL: what is read from null is null, a test of it fails,
/// and so does an aggregate of no items.
/// </summary>
internal sealed class NullSafe : ExpressionVisitor
{
    private readonly bool _ownersAreSafe;

    private NullSafe(bool ownersAreSafe) => _ownersAreSafe = ownersAreSafe;

    /// <summary>For code that is compiled as it is.</summary>
    public static NullSafe Objects { get; } = new(ownersAreSafe: false);

    /// <summary>For a provider that follows navigations by itself, and gives null for a member of an absent owner.</summary>
    public static NullSafe Entities { get; } = new(ownersAreSafe: true);

    public Expression Of(Expression condition) => Visit(SpanCalls.Remove(condition));

    /// <summary>The value, as a nullable type if something on the way to it may be null.</summary>
    public Expression ValueOf(Expression value) =>
        value.Type == typeof(bool) && value is not MemberExpression ? Of(value)
            : SpanCalls.Remove(value) is var plain && Guards(plain).Any() ? OrNull(plain)
            : Visit(plain);

    /// <summary>Whether no null stands on the way to a value.</summary>
    public Expression CanRead(Expression value) => Trees.AllOf([.. Guards(value)]);

    [return: NotNullIfNotNull(nameof(node))]
    public override Expression? Visit(Expression? node) => node switch
    {
        null or { NodeType: ExpressionType.Extension } => node,
        _ when node.Type != typeof(bool) => base.Visit(node),
        BinaryExpression { Left.Type: var type } when type == typeof(bool) => base.Visit(node),
        UnaryExpression { NodeType: ExpressionType.Not } or ConditionalExpression => base.Visit(node),
        BinaryExpression { NodeType: ExpressionType.Equal or ExpressionType.NotEqual } test when Guards(test.Left)
            .Concat(Guards(test.Right))
            .Any() =>
            Expression.MakeBinary(test.NodeType, OrNull(test.Left), OrNull(test.Right), liftToNull: false, test.Method),
        _ => Trees.AllOf([.. OwnGuards(node), base.Visit(node)]),
    };

    protected override Expression VisitBinary(BinaryExpression node) => node.NodeType == ExpressionType.Coalesce
        ? node.Update(OrNull(node.Left), node.Conversion, Visit(node.Right))
        : base.VisitBinary(node);

    protected override Expression VisitMethodCall(MethodCallExpression node) =>
        AsNullableAggregate(node) is { } aggregate ? aggregate.ConvertTo(node.Type) : base.VisitMethodCall(node);

    protected override Expression VisitNewArray(NewArrayExpression node) => node is { NodeType: ExpressionType.NewArrayInit }
        && node.Type.GetElementType() is { IsValueType: false } ? node.Update(node.Expressions.Select(OrNull)) : base.VisitNewArray(node);

    protected override Expression VisitLambda<TDelegate>(Expression<TDelegate> node) =>
        node.Body.Type == node.Body.Type.OrNull() && Guards(node.Body).Any()
            ? node.Update(OrNull(node.Body), node.Parameters)
            : base.VisitLambda(node);

    /// <summary>
    /// The tests that a value can be read, innermost first. A condition needs none, since it is false where it meets
    /// null.
    /// </summary>
    private IEnumerable<Expression> Guards(Expression? node) =>
        node?.Type == typeof(bool) && node is not MemberExpression ? [] : OwnGuards(node);

    private IEnumerable<Expression> OwnGuards(Expression? node) => node switch
    {
        MemberExpression { Member.Name: nameof(Nullable<>.HasValue), Expression: { Type.IsValueType: true } owner } =>
            Guards(owner),
        MemberExpression { Expression: { } owner and not ParameterExpression } when IsSafe(owner)
            && node.Type != node.Type.OrNull() && !CapturedValues.IsClosed(node) =>
            [.. Guards(owner), Expression.Not(Trees.IsNull(node))],
        MemberExpression member => Present(member.Expression),
        MethodCallExpression { Object.Type.IsValueType: true } call =>
            call.Arguments.Prepend(call.Object).SelectMany(Guards),
        MethodCallExpression { Object: null, Arguments: [var first, ..] } call
            when call.Method.DeclaringType == typeof(Enumerable) =>
            Present(first).Concat(call.Arguments.Skip(1).SelectMany(Guards)).Concat(HasAnswer(call)),
        MethodCallExpression call => Present(call.Object).Concat(call.Arguments.SelectMany(Guards)),
        UnaryExpression { NodeType: ExpressionType.ArrayLength } length => Present(length.Operand),
        UnaryExpression { NodeType: ExpressionType.Convert } cast when cast.Type != cast.Type.OrNull() =>
            Present(cast.Operand),
        UnaryExpression unary => Guards(unary.Operand),
        BinaryExpression { NodeType: ExpressionType.Coalesce } fallback when Guards(fallback.Right).Any() =>
            [Expression.OrElse(Expression.Not(IsNull(OrNull(fallback.Left))), CanRead(fallback.Right))],
        BinaryExpression { NodeType: not (ExpressionType.Coalesce or ExpressionType.AndAlso or ExpressionType.OrElse) } binary =>
            Guards(binary.Left).Concat(Guards(binary.Right)),
        ConditionalExpression choice when Guards(choice.IfTrue).Concat(Guards(choice.IfFalse)).Any() =>
            [Expression.Condition(Visit(choice.Test), CanRead(choice.IfTrue), CanRead(choice.IfFalse))],
        _ => [],
    };

    private IEnumerable<Expression> Present(Expression? owner) =>
        owner is null or ConstantExpression || owner.Type.IsByRefLike || owner.Type != owner.Type.OrNull()
            || IsNeverNull(owner) || IsSafe(owner)
            ? Guards(owner)
            : Guards(owner).Append(Expression.Not(IsNull(Visit(owner))));

    private bool IsSafe(Expression owner) => _ownersAreSafe && !owner.Type.IsValueType && owner.Type != typeof(string);

    private static bool IsNeverNull(Expression node) => node is MethodCallExpression { Type.IsInterface: true } call
        && call.Method.DeclaringType == typeof(Enumerable) && QueryCalls.SequenceElement(call.Type) is not null
        && !call.Method.Name.EndsWith("OrDefault", StringComparison.Ordinal);

    /// <summary>The test that an operator which throws on an empty sequence has something to give.</summary>
    private IEnumerable<Expression> HasAnswer(MethodCallExpression call)
    {
        if (call.Method.Name is "First" or "Last" or "Single")
        {
            Expression[] arguments = [.. call.Arguments.Select(argument => Visit(argument))];
            return [Expression.Call(typeof(Enumerable), nameof(Enumerable.Any), call.Method.GetGenericArguments(), arguments)];
        }

        return call.Method.Name != "Sum" && AsNullableAggregate(call) is { } aggregate
            ? [Expression.Not(IsNull(aggregate))]
            : [];
    }

    // EF's in-memory provider reads only the first form.
    private static Expression IsNull(Expression value) =>
        value.Type.IsValueType && !value.Type.IsNumber()
            ? Expression.Not(Expression.Property(value, nameof(Nullable<>.HasValue)))
        : value.Type.IsValueType ? Trees.IsNull(value)
        : Expression.ReferenceEqual(value, Expression.Constant(null));

    /// <summary>The overload of an aggregate that skips missing values, and gives null when there are none.</summary>
    private MethodCallExpression? AsNullableAggregate(MethodCallExpression call)
    {
        if (call.Method.DeclaringType != typeof(Enumerable) || call.Method.Name is not ("Sum" or "Average" or "Min" or "Max")
            || call.Type == call.Type.OrNull() || call.Arguments is [_, not LambdaExpression])
        {
            return null;
        }

        var (items, selector) = (Visit(call.Arguments[0]), call.Arguments.ElementAtOrDefault(1) as LambdaExpression);
        if (selector is null && call.Arguments[0] is MethodCallExpression { Method.Name: "Select", Arguments: [var source, LambdaExpression inner] })
        {
            (items, selector) = (Visit(source), inner);
        }

        var each = selector?.Parameters[0] ?? Expression.Parameter(QueryCalls.SequenceElement(items.Type)!, "each");
        var value = Expression.Lambda(OrNull(selector?.Body ?? each), each);
        Type[] types = call.Method.Name is "Min" or "Max" ? [each.Type, value.ReturnType] : [each.Type];
        return Expression.Call(typeof(Enumerable), call.Method.Name, types, items, value);
    }

    private Expression OrNull(Expression value)
    {
        var nullable = Visit(value).ConvertTo(value.Type.OrNull());
        return Guards(value).Any()
            ? Expression.Condition(CanRead(value), nullable, Expression.Constant(null, nullable.Type))
            : nullable;
    }
}
