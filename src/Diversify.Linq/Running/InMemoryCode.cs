using System.Runtime.CompilerServices;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Running;

/// <summary>Makes the caller's code mean on loaded rows what it would mean in SQL, or refuses it.</summary>
/// <param name="source">The query that loaded the rows.</param>
/// <param name="others">Other queries that loaded some of them, with includes of their own.</param>
internal sealed class InMemoryCode(QuerySource source, params Expression[] others)
{
    private static readonly ConditionalWeakTable<LambdaExpression, Func<object, object?>> Readers = [];

    public QuerySource Source => source;

    /// <summary>Reads a value of a row in hand, with null for what is missing or undefined.</summary>
    public static Func<object, object?> SafeReader(Selector selector) =>
        IsPath(selector.Expression.Body) ? selector.Read : Readers.GetOrAdd(selector.Expression, Compile);

    /// <summary>The code, with entities compared by key. Throws if it follows a navigation that is not loaded.</summary>
    public Expression Of(Expression code)
    {
        if (source.Schema.Model is null)
        {
            return code;
        }

        new Navigations(code, source.Schema).RequireIncludedIn(Expression.Block([source.Query, .. others]));
        return new ByKey(source.Entities).Visit(code);
    }

    public InMemoryCode With(Expression other) => new(source, [.. others, other]);

    public Func<object, object?> Reader(Selector selector) =>
        Of(selector.Expression) is LambdaExpression code && code != selector.Expression
            ? Compile(code)
            : SafeReader(selector);

    public Func<object, object?> Reader(LambdaExpression value) => Reader(new Selector(value));

    public static bool IsPath(Expression node) =>
        node.Unwrapped() is ParameterExpression
            || (node.Unwrapped() is MemberExpression { Expression: { } owner } && IsPath(owner));

    private static Func<object, object?> Compile(LambdaExpression lambda)
    {
        var item = Expression.Parameter(typeof(object), "item");
        var value = NullSafe.Objects.ValueOf(UndefinedArithmetic.AsMissing(lambda.Body.Unwrapped()))
            .ConvertTo(typeof(object));
        var row = lambda.Parameters[0];
        return Expression.Lambda<Func<object, object?>>(
            Expression.Block([row], Expression.Assign(row, item.ConvertTo(row.Type)), value), item).Compile();
    }

    private sealed class ByKey(EntityKeys keys) : ExpressionVisitor
    {
        protected override Expression VisitExtension(Expression node) => node;

        protected override Expression VisitBinary(BinaryExpression node) =>
            node.NodeType is not (ExpressionType.Equal or ExpressionType.NotEqual)
                || AreSame(node.Left, node.Right) is not { } same
                ? base.VisitBinary(node)
            : node.NodeType == ExpressionType.Equal ? same
            : Expression.Not(same);

        protected override Expression VisitMethodCall(MethodCallExpression node)
        {
            Expression[] operands = node.Object is null ? [.. node.Arguments] : [node.Object, .. node.Arguments];
            if (node.Method.Name == nameof(Equals) && operands is [var left, var right]
                && AreSame(left.Unwrapped(), right.Unwrapped()) is { } same)
            {
                return same;
            }

            var isLinq = node.Method.DeclaringType == typeof(Enumerable)
                || (node.IsLinq() && node.Root() is DefaultExpression);
            var compared = node.Method.Name switch
            {
                "Contains" when operands is [_, var item] && (isLinq || !node.IsLinq()) => item.Type,
                _ when !isLinq || operands[^1].Type.Name == "IEqualityComparer`1" => null,
                "Distinct" or "Union" or "Except" or "Intersect" or "SequenceEqual" or "ToHashSet" =>
                    node.Method.GetGenericArguments()[0],
                "DistinctBy" or "UnionBy" or "ExceptBy" or "IntersectBy" or "GroupBy" or "ToLookup" =>
                    node.Method.GetGenericArguments()[1],
                "Join" or "GroupJoin" or "LeftJoin" or "RightJoin" => node.Method.GetGenericArguments()[2],
                _ => null,
            };
            return compared is null || !keys.HoldsEntity(compared) ? base.VisitMethodCall(node) : Expression.Call(
                node.IsLinq() ? typeof(Queryable) : typeof(Enumerable),
                node.Method.Name,
                node.Object is null ? node.Method.GetGenericArguments() : [compared],
                [.. operands.Select(operand => Visit(operand)), ComparerFor(compared)]);
        }

        private ConstantExpression ComparerFor(Type type) =>
            Expression.Constant(keys.ComparerFor(type), typeof(IEqualityComparer<>).MakeGenericType(type));

        private MethodCallExpression? AreSame(Expression left, Expression right) =>
            keys.HoldsEntity(left.Type) && left is not ConstantExpression { Value: null }
                && right is not ConstantExpression { Value: null }
                ? Expression.Call(
                    ComparerFor(typeof(object)),
                    nameof(Equals),
                    null,
                    Visit(left).ConvertTo(typeof(object)),
                    Visit(right).ConvertTo(typeof(object)))
                : null;
    }
}
