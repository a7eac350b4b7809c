namespace Diversify.Linq.Querying;

/// <summary>Finds a set operation on ranked rows of one table, and marks it as a ranking of its own.</summary>
internal static class Combinations
{
    public static bool IsMark(MethodCallExpression call) => call.Method.DeclaringType == typeof(Combinations);

    public static Expression Marked(Expression query)
    {
        var after = new List<MethodCallExpression>();
        foreach (var call in query.Chain().TakeWhile(call => !Operators.IsRanking(call)))
        {
            if (CombinedRanker.IsSetOperation(call) && !SuitsSql(call, after) && Mark(call) is { } marked)
            {
                return marked.Then(after);
            }

            after.Insert(0, call);
        }

        return query;
    }

    [Operator(OperatorKind.Ranking)]
    public static IQueryable<Scored<T>> Combined<T>(IQueryable rows) =>
        throw new NotSupportedException($"{rows} is only planned.");

    /// <summary>
    /// Whether the other side is a plain query, which the database can compare with the ranked rows without returning
    /// it.
    /// </summary>
    private static bool SuitsSql(MethodCallExpression call, List<MethodCallExpression> after) =>
        !call.Arguments[1].IsPlanned() && !after.Exists(Operators.IsOurs)
        && (call.IsLinq("Except", "Intersect") || QueryShape.Read(call).IsOneStatement);

    private static MethodCallExpression? Mark(MethodCallExpression call)
    {
        var rowType = call.ElementType();
        var isScored = rowType.IsGenericType && rowType.GetGenericTypeDefinition() == typeof(Scored<>);
        var itemType = isScored ? rowType.GenericTypeArguments[0] : rowType;
        if (CombinedRanker.TableOf(call, itemType) is null)
        {
            return null;
        }

        var scored = Expression.Call(typeof(Combinations), nameof(Combined), [itemType], call);
        var row = scored.Row();
        return isScored ? scored : scored.Select(row, Expression.Property(row, nameof(Scored<>.Item)));
    }
}
