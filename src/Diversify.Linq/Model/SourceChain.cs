using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Model;

/// <summary>What the operators before ours do to the rows of a table.</summary>
internal static class SourceChain
{
    private static readonly MethodInfo AsNoTrackingMethod =
        new Func<IQueryable<object>, IQueryable<object>>(EntityFrameworkQueryableExtensions.AsNoTracking)
            .Method.GetGenericMethodDefinition();

    public static Expression AsNoTracking(this Expression query) =>
        Expression.Call(AsNoTrackingMethod.MakeGenericMethod(query.ElementType()), query);

    public static Expression Include(this Expression query, string path) => Expression.Call(
        typeof(EntityFrameworkQueryableExtensions), nameof(EntityFrameworkQueryableExtensions.Include),
        [query.ElementType()], query, Expression.Constant(path));

    public static Expression WholeTable(IEntityType type) => new EntityQueryRootExpression(type.GetRootType()).WithoutGlobalFilters();

    public static Expression WithoutGlobalFilters(this Expression root) => root is not EntityQueryRootExpression
        ? root
        : Expression.Call(
            typeof(EntityFrameworkQueryableExtensions),
            nameof(EntityFrameworkQueryableExtensions.IgnoreQueryFilters),
            [root.ElementType()],
            root);

    /// <summary>One of EF's own operators, such as <c>Include</c>, which says how rows are loaded and not which.</summary>
    public static bool IsOption(this MethodCallExpression call) =>
        call.Method.DeclaringType == typeof(EntityFrameworkQueryableExtensions)
            || call.Method.DeclaringType == typeof(RelationalQueryableExtensions);

    /// <summary>Whether the query starts from an entity set, and not from SQL of the caller's own or from a table's history.</summary>
    public static bool StartsFromSet(Expression query) => query.Root().GetType() == typeof(EntityQueryRootExpression);

    /// <summary>Whether each row of the query comes from another row of a table, whose key is then its own.</summary>
    public static bool HasEachRowOnce(Expression query) =>
        StartsFromSet(query) && ((EntityQueryRootExpression)query.Root()).EntityType is var entity
        && entity.GetViewName() is null && entity.GetSqlQuery() is null && entity.GetFunctionName() is null
        && query.Chain()
        .All(call =>
            call.IsOption() || call.IsOrdering()
                || call.IsLinq("Where", "OfType", "Select", "Skip", "Take", "Distinct", "AsQueryable"));

    /// <summary>
    /// The query without what may pick other rows each time that it runs: its limits, their orderings, and filters by chance.
    /// A row that it gave once is found in this one for as long as that row is unchanged.
    /// </summary>
    public static Expression Repeatable(Expression query) => query switch
    {
        MethodCallExpression call when call.IsOrdering() || call.IsLinq("Skip", "Take") =>
            Repeatable(call.Arguments[0]),
        MethodCallExpression call when call.IsLinq("Where") && call.PlainLambda() is { } filter && IsByChance(filter) =>
            Repeatable(call.Arguments[0])
                .Where(
                    filter.Parameters[0],
                    Trees.AllOf([.. Trees.Conjuncts(filter.Body).Where(test => !IsByChance(test))])),
        MethodCallExpression call when call.IsLinq("Concat", "Union", "Join") =>
            call.Update(
                null, [Repeatable(call.Arguments[0]), Repeatable(call.Arguments[1]), .. call.Arguments.Skip(2)]),
        MethodCallExpression call when call.IsOption()
            || call.IsLinq("Where", "Select", "SelectMany", "LeftJoin", "GroupJoin", "OfType", "Cast", "Distinct") =>
            call.On(Repeatable(call.Arguments[0])),
        _ => query,
    };

    /// <summary>The query without any of its filters and limits.</summary>
    public static Expression Unfiltered(Expression query) =>
        Repeatable(query) is var rows && rows.Chain().All(call => !call.IsLinq("GroupBy"))
            ? rows.Root().Then(rows.Chain().Reverse().Where(call => !call.IsLinq("Where")))
            : rows;

    private static bool IsByChance(Expression test) =>
        test.Contains(node => node is MethodCallExpression { Method.Name: "Random" or "NewGuid" });
}
