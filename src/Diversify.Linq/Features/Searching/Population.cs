using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Searching;

/// <summary>The rows whose words are counted: the whole table or list, before any filter.</summary>
internal static class Population
{
    /// <summary>Whether a query gives rows of its root as they are.</summary>
    public static bool KeepsRows(Expression query) => query.Chain().All(call => call.IsOption() || call.IsOrdering()
        || call.IsLinq("Where", "OfType", "Cast", "Skip", "Take", "TakeWhile", "SkipWhile", "Reverse", "AsQueryable"));

    /// <summary>Whether the source is its own population.</summary>
    public static bool IsWhole(QuerySource source)
    {
        var query = Unhidden(source.Query);
        var entity = (query.Root() as EntityQueryRootExpression)?.EntityType;
        return query.Chain().All(call => call.IsOption() || call.IsOrdering() || call.IsLinq("Select", "AsQueryable"))
            && (entity is null || (entity.BaseType is null && entity.GetDeclaredQueryFilters().Count == 0));
    }

    public static QuerySource Of(QuerySource source)
    {
        var query = Unhidden(source.Query);
        var root = query.Root();
        if (source.IsList)
        {
            var rows = KeepsRows(query) ? root : SourceChain.Unfiltered(query);
            var provider = ((IQueryable)((ConstantExpression)source.Query.Root()).Value!).Provider;
            return new(Expression.Constant(
                provider.CreateQuery(rows), typeof(IQueryable<>).MakeGenericType(rows.ElementType())));
        }

        var whole = !KeepsRows(query) ? root.WithoutGlobalFilters().Then(SourceChain.Unfiltered(query).Chain().Reverse())
            : SourceChain.StartsFromSet(query) ? SourceChain.WholeTable(((EntityQueryRootExpression)root).EntityType)
            : root.WithoutGlobalFilters();
        return new(whole, context: source.Schema.Context);
    }

    private static Expression Unhidden(Expression query) =>
        query is ConstantExpression { Value: IHiddenList hidden } ? hidden.Query.Expression : query;
}
