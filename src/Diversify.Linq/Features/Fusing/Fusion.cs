namespace Diversify.Linq.Fusing;

/// <summary>Reads what <c>Fuse</c> recorded in a query.</summary>
internal static class Fusion
{
    public static bool IsFuse(MethodCallExpression call) => Operators.IsRanking(call) && call.Method.Name == "Fuse";

    public static Expression[] SidesOf(MethodCallExpression fuse) =>
        [fuse.Arguments[0], fuse.Argument<IQueryable>(1).Expression];

    public static bool IsList(Expression side) => side.Root() is ConstantExpression;

    /// <summary>The table that the first side ranks; null unless the other gives rows of it too, or is a list.</summary>
    public static Expression? TableOf(MethodCallExpression fuse, Type itemType) =>
        SidesOf(fuse) is var sides && IsList(sides[0])
            ? null
            : CombinedRanker.TableOf([.. sides.Where(side => !IsList(side))], itemType);

    /// <summary>The items of the list that a side ranks; none if it ranks something else.</summary>
    public static IEnumerable<T> ListUnder<T>(Expression side)
    {
        var root = side.Root() is ConstantExpression { Value: IHiddenList hidden }
            ? hidden.Query.Expression.Root()
            : side.Root();
        return (root as ConstantExpression)?.Value as IEnumerable<T> ?? [];
    }
}
