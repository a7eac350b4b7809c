using Microsoft.EntityFrameworkCore.Query;
using static Diversify.Linq.Expressions.QueryCalls;

namespace Diversify.Linq.Counting;

/// <summary>The joining and grouping operators, beside those of <see cref="QueryCalls"/>.</summary>
internal static class GroupCalls
{
    /// <summary>Joins each row to its items. The result may read both the item and <paramref name="row"/>.</summary>
    public static Expression SelectMany(
        this Expression query,
        ParameterExpression row,
        Expression items,
        Type itemType,
        Func<Expression, Expression> result)
    {
        var item = Expression.Parameter(itemType, "item");
        var selector = Expression.Lambda(
            Expression.GetFuncType(row.Type, typeof(IEnumerable<>).MakeGenericType(itemType)), items, row);
        var value = result(item);
        return Expression.Call(
            QueryableMethods.SelectManyWithCollectionSelector.MakeGenericMethod(row.Type, itemType, value.Type), query,
            Expression.Quote(selector), Quote(value, row, item));
    }

    public static Expression Join(
        this Expression query, ParameterExpression row, Expression key, Expression others, ParameterExpression other,
        Expression otherKey, Expression result) =>
        Expression.Call(
            QueryableMethods.Join.MakeGenericMethod(row.Type, other.Type, key.Type, result.Type),
            query, others, Quote(key, row), Quote(otherKey, other), Quote(result, row, other));

    /// <summary>Groups rows that were packed as a key and an element.</summary>
    public static Expression GroupPairs(this Expression pairs)
    {
        var pair = pairs.Row();
        var (key, element) = Columns.Halves(pair);
        return Expression.Call(
            QueryableMethods.GroupByWithKeyElementSelector.MakeGenericMethod(pair.Type, key.Type, element.Type),
            pairs,
            Quote(key, pair),
            Quote(element, pair));
    }

    /// <summary>A constant order, which replaces any other and tells EF that none is wanted.</summary>
    public static Expression Unordered(this Expression query) =>
        query.OrderBy(query.Row(), [new(Expression.Constant(0))]);

    /// <summary>Any <paramref name="count"/> rows.</summary>
    public static Expression TakeAny(this Expression query, int count) => query.Unordered().Take(count);

    /// <summary>The final projection: each row as an array of cells.</summary>
    public static Expression Cells(this Expression query, Func<Expression, IEnumerable<Expression>> cells)
    {
        var row = query.Row();
        return query.Cells(row, cells(row));
    }

    public static Expression KeyOf(Expression group) => Expression.Property(group, nameof(IGrouping<,>.Key));

    public static Expression CountOf(Expression group) =>
        Expression.Call(typeof(Enumerable), nameof(Enumerable.Count), [group.Type.GenericTypeArguments[1]], group);

    public static Expression SumOf(Expression group, LambdaExpression value) =>
        Expression.Call(typeof(Enumerable), nameof(Enumerable.Sum), [value.Parameters[0].Type], group, value);
}
