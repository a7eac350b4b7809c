using System.Collections;

namespace Diversify.Linq.Running;

/// <summary>Applies trailing LINQ to rows in hand. A second query runs by itself, and a join reads only the rows that can match.</summary>
internal sealed class MemoryTail(InMemoryCode code, Subqueries subqueries, QueryRun run)
{
    private const int KeysAtOnce = 256;

    public static IList NewList(Type element) =>
        (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(element))!;

    /// <summary>A query for LINQ to Objects.</summary>
    public async ValueTask<Expression> ApplyAsync(IList rows, IEnumerable<MethodCallExpression> tail)
    {
        var query = rows.AsQueryable().Expression;
        foreach (var written in tail)
        {
            if (!written.IsLinq())
            {
                throw new NotSupportedException(
                    $"{written.Method.Name} cannot follow an operator that chooses its rows in memory. "
                    + "Fetch the keys, and apply it to a query of those.");
            }

            Expression[] arguments =
                [Expression.Default(written.Method.GetParameters()[0].ParameterType), .. written.Arguments.Skip(1)];
            if (arguments is [_, var other, ..] && other.IsQuery()
                && (other.IsPlanned() || other.Root() is not ConstantExpression))
            {
                var isJoin = written.IsLinq("Join", "GroupJoin", "LeftJoin") && arguments.Length == 5
                    && !other.IsPlanned();
                query = isJoin ? Held(query) : query;
                var others = isJoin
                    ? await MatchesAsync(query, written).ConfigureAwait(false)
                    : await subqueries.ListOtherAsync(other, run).ConfigureAwait(false);
                arguments[1] = Expression.Constant(others, typeof(IEnumerable<>).MakeGenericType(other.ElementType()));
                code = code.With(other);
            }

            query = ((MethodCallExpression)code.Of(written.Update(null, arguments))).On(query);
        }

        return query;
    }

    public static object? Execute(Expression query) => Execute(query, query);

    private static Expression Held(Expression query) =>
        ((IList)Execute(Expression.Call(typeof(Enumerable), nameof(Enumerable.ToList), [query.ElementType()], query), query)!).AsQueryable().Expression;

    private static object? Execute(Expression result, Expression query) =>
        ((IQueryable)((ConstantExpression)query.Root()).Value!).Provider.Execute(result);

    /// <summary>The inner rows whose key, or the first part of it, some outer row has.</summary>
    private async ValueTask<IList> MatchesAsync(Expression outer, MethodCallExpression join)
    {
        static Expression FirstPart(LambdaExpression key) =>
            key.Body is NewExpression { Arguments: [var first, ..] } ? first : key.Body;

        var (inner, outerKey, innerKey) =
            (join.Arguments[1], join.Arguments[2].AsLambda()!, join.Arguments[3].AsLambda()!);
        var isWhole = outerKey.Body is not NewExpression && innerKey.Body is not NewExpression;
        var (wanted, stored) = (FirstPart(outerKey), FirstPart(innerKey));
        var read = code.Reader(Expression.Lambda(wanted, outerKey.Parameters));
        var keys = ((IEnumerable)((ConstantExpression)outer).Value!)
            .OfType<object>()
            .Select(read)
            .Where(key => key is not null || !isWhole)
            .Distinct();
        var matches = NewList(inner.ElementType());
        foreach (var chunk in keys.Chunk(KeysAtOnce))
        {
            var isWanted = Expression.Call(
                typeof(Enumerable), nameof(Enumerable.Contains), [stored.Type.OrNull()],
                Trees.ArrayParameter(stored.Type.OrNull(), chunk.Padded()), Columns.AsNullable(stored));
            foreach (var row in await subqueries.ListOtherAsync(inner.Where(innerKey.Parameters[0], isWanted), run).ConfigureAwait(false))
            {
                matches.Add(row);
            }
        }

        return matches;
    }
}
