using System.Reflection;
using Objects = System.Linq.IQueryable<object>;
using OrderedObjects = System.Linq.IOrderedQueryable<object>;
using Picker = System.Linq.Expressions.Expression<System.Func<object, object>>;

namespace Diversify.Linq.Expressions;

/// <summary>LINQ operators on a query's expression, for when its element type is known only at run time.</summary>
internal static class QueryCalls
{
    private static readonly MethodInfo WhereMethod =
        Definition<Func<Objects, Expression<Func<object, bool>>, Objects>>(Queryable.Where);
    private static readonly MethodInfo SelectMethod = Definition<Func<Objects, Picker, Objects>>(Queryable.Select);
    private static readonly MethodInfo TakeMethod = Definition<Func<Objects, int, Objects>>(Queryable.Take);
    private static readonly MethodInfo OrderByMethod = Definition<Func<Objects, Picker, Objects>>(Queryable.OrderBy);
    private static readonly MethodInfo OrderByDescendingMethod =
        Definition<Func<Objects, Picker, Objects>>(Queryable.OrderByDescending);
    private static readonly MethodInfo ThenByMethod =
        Definition<Func<OrderedObjects, Picker, Objects>>(Queryable.ThenBy);
    private static readonly MethodInfo ThenByDescendingMethod =
        Definition<Func<OrderedObjects, Picker, Objects>>(Queryable.ThenByDescending);

    public static Type ElementType(this Expression query) =>
        SequenceElement(query.Type) ?? throw new ArgumentException($"{query.Type} is not a query.", nameof(query));

    public static bool IsQuery(this Expression node) => typeof(IQueryable).IsAssignableFrom(node.Type);

    /// <summary>The T of the <see cref="IEnumerable{T}"/> that a type is or implements.</summary>
    public static Type? SequenceElement(Type type) =>
        type is { IsInterface: true, GenericTypeArguments: [var element] } && typeof(IQueryable).IsAssignableFrom(type)
            ? element
            : type.GetInterfaces().Prepend(type)
                .FirstOrDefault(candidate =>
                    candidate.IsGenericType && candidate.GetGenericTypeDefinition() == typeof(IEnumerable<>))
                ?.GenericTypeArguments[0];

    /// <summary>A parameter that stands for a row of the query.</summary>
    public static ParameterExpression Row(this Expression query) => Expression.Parameter(query.ElementType(), "x");

    /// <summary>Any operator of <see cref="Queryable"/> whose only type argument is the query's element.</summary>
    public static MethodCallExpression Call(this Expression query, string name, params Expression[] arguments) =>
        Expression.Call(typeof(Queryable), name, [query.ElementType()], [query, .. arguments]);

    public static Expression Where(this Expression query, ParameterExpression row, Expression? condition) =>
        condition is null
            ? query
            : Expression.Call(WhereMethod.MakeGenericMethod(row.Type), query, Quote(condition, row));

    public static MethodCallExpression Select(this Expression query, ParameterExpression row, Expression value) =>
        Expression.Call(SelectMethod.MakeGenericMethod(row.Type, value.Type), query, Quote(value, row));

    /// <summary>The final projection: each row as an array of cells.</summary>
    public static Expression Cells(this Expression query, ParameterExpression row, IEnumerable<Expression> cells) =>
        query.Select(row, Trees.Boxed(cells));

    public static Expression Distinct(this Expression query) => query.Call(nameof(Queryable.Distinct));

    public static MethodCallExpression Take(this Expression query, int count) =>
        Expression.Call(TakeMethod.MakeGenericMethod(query.ElementType()), query, Trees.Parameter(count));

    public static Expression OrderBy(this Expression query, ParameterExpression row, IEnumerable<SortKey> keys)
    {
        var isFirst = true;
        foreach (var (value, descending) in keys)
        {
            var method = isFirst
                ? descending ? OrderByDescendingMethod : OrderByMethod
                : descending ? ThenByDescendingMethod : ThenByMethod;
            query = Expression.Call(method.MakeGenericMethod(row.Type, value.Type), query, Quote(value, row));
            isFirst = false;
        }

        return query;
    }

    /// <summary>The same operator, applied to another query.</summary>
    public static MethodCallExpression On(this MethodCallExpression call, Expression query) =>
        call.Update(null, [query, .. call.Arguments.Skip(1)]);

    public static Expression Then(this Expression query, IEnumerable<MethodCallExpression> calls) =>
        calls.Aggregate(query, (rows, call) => call.On(rows));

    /// <summary>The operators of a query, from the last applied to the first.</summary>
    public static IEnumerable<MethodCallExpression> Chain(this Expression query)
    {
        while (query is MethodCallExpression { Object: null, Arguments: [var source, ..] } call && source.IsQuery())
        {
            yield return call;
            query = source;
        }
    }

    /// <summary>What the query's first operator is applied to: a table, a function or a list.</summary>
    public static Expression Root(this Expression query) => query.Chain().LastOrDefault()?.Arguments[0] ?? query;

    public static bool IsLinq(this MethodCallExpression call, params ReadOnlySpan<string> names) =>
        call.Method.DeclaringType == typeof(Queryable) && (names.IsEmpty || names.Contains(call.Method.Name));

    public static bool IsOrdering(this MethodCallExpression call) =>
        call.IsLinq("OrderBy", "OrderByDescending") || call.IsThenBy();

    public static bool IsThenBy(this MethodCallExpression call) => call.IsLinq("ThenBy", "ThenByDescending");

    /// <summary>The lambda of an operator that takes only a lambda of one parameter.</summary>
    public static LambdaExpression? PlainLambda(this MethodCallExpression call) =>
        call.Arguments is [_, var argument] && argument.AsLambda() is { Parameters.Count: 1 } lambda ? lambda : null;

    /// <summary>The lambda of a <c>Select</c> that does not number its rows; null for any other call.</summary>
    public static LambdaExpression? Projection(this MethodCallExpression call) =>
        call.IsLinq("Select") ? call.PlainLambda() : null;

    public static UnaryExpression Quote(Expression body, params ParameterExpression[] parameters) =>
        Expression.Quote(Expression.Lambda(body, parameters));

    private static MethodInfo Definition<TDelegate>(TDelegate method)
        where TDelegate : Delegate => method.Method.GetGenericMethodDefinition();
}

/// <summary>One key of an ordering.</summary>
internal readonly record struct SortKey(Expression Value, bool Descending = false);
