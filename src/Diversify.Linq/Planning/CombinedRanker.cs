namespace Diversify.Linq.Planning;

/// <summary>
/// <c>Concat</c>, <c>Union</c>, <c>Except</c> or <c>Intersect</c> of queries on one table, of which some are ranked. Each gives just
/// keys and scores, so rows are compared by key, no candidate is loaded, and what follows can run in SQL.
/// </summary>
internal sealed class CombinedRanker(MethodCallExpression combination, RowLayout layout, Subqueries subqueries) : Ranker(layout)
{
    public override bool IsInRankOrder => false;

    public override string Description => combination.Method.Name;

    private QuerySource Source => Layout.Source;

    public static bool IsSetOperation(Expression query) =>
        query is MethodCallExpression { Arguments: [_, var other] } call
            && call.IsLinq("Concat", "Union", "Except", "Intersect") && other.IsQuery();

    /// <summary>
    /// The table, with every side's way of loading it; null unless each side gives rows of that table, as they are or
    /// scored.
    /// </summary>
    public static Expression? TableOf(MethodCallExpression combination, Type itemType) =>
        TableOf([.. Sides(combination)], itemType);

    /// <inheritdoc cref="TableOf(MethodCallExpression, Type)"/>
    public static Expression? TableOf(List<Expression> sides, Type itemType)
    {
        var schema = new Schema(sides[0]);
        if (schema.EntityTypeOf(itemType)?.FindPrimaryKey() is null
            || !sides.TrueForAll(side => GivesRowsOf(side, itemType, schema)))
        {
            return null;
        }

        var root = sides[0].Root();
        var table = root.ElementType() == itemType
            ? root
            : Expression.Call(typeof(Queryable), nameof(Queryable.OfType), [itemType], root);
        var options = sides.SelectMany(side => side.Chain().Reverse()).Where(call => call.IsOption()).ToList();
        return options.TrueForAll(option => option.ElementType() == itemType) ? table.Then(options) : null;
    }

    /// <summary>Each row's key, and then its score, for a query that gives rows of a table.</summary>
    public static async ValueTask<List<object?[]>> KeysOfAsync(
        Expression query, QuerySource table, Subqueries subqueries, QueryRun run)
    {
        var row = query.Row();
        var isScored = row.Type != table.Item.Type;
        var item = isScored ? Expression.Property(row, nameof(Scored<>.Item)) : (Expression)row;
        var cells = table.Identity.Values.Select(value => Trees.Replace(table.Item, item, value))
            .Concat(isScored ? [Expression.Property(row, nameof(Scored<>.Score))] : []);
        var keys = query.Cells(row, cells);
        var rows = (List<object?[]>)await subqueries.ListOtherAsync(keys, run).ConfigureAwait(false);
        return isScored ? rows : rows.ConvertAll<object?[]>(key => [.. key, 0.0]);
    }

    public override async ValueTask<List<Row>> ReadAsync(QueryRun run, int count)
    {
        var keyed = await KeysAsync(combination, run).ConfigureAwait(false);
        if (Layout.Count == Source.Identity.Values.Count)
        {
            return [.. keyed.Select((cells, position) => new Row(cells, (double)cells[^1]!, position))];
        }

        var found = new Dictionary<ValueList, object?[]>();
        foreach (var chunk in keyed.Chunk(Source.Keys.Capacity))
        {
            await run.ReadAsync<object?[]>(
                Reload(Source.RowsWith(chunk), Layout),
                "read the candidates",
                cells => found[Source.Identity.OfCells(cells)] = cells)
                .ConfigureAwait(false);
        }

        return [.. keyed.Where(key => found.ContainsKey(Source.Identity.OfCells(key)))
            .Select((key, position) => new Row(found[Source.Identity.OfCells(key)], (double)key[^1]!, position))];
    }

    public override Expression Retrieval() => Sides(combination).First();

    private static IEnumerable<Expression> Sides(Expression query) =>
        IsSetOperation(query) ? ((MethodCallExpression)query).Arguments.SelectMany(Sides) : [query];

    private static bool GivesRowsOf(Expression side, Type itemType, Schema first) =>
        SourceChain.StartsFromSet(side) && side.Root().ElementType().IsAssignableFrom(itemType)
        && new Schema(side).Context == first.Context
        && SourceChain.HasEachRowOnce(side.Root())
        && side.Chain().All(call => call.IsOption() || call.IsLinq("OfType") || Step.Of(call) is not null
            || call.Projection()?.Body is MemberExpression { Member: { Name: nameof(Scored<>.Item), DeclaringType.IsGenericType: true }, Expression: ParameterExpression });

    private async ValueTask<List<object?[]>> KeysAsync(Expression query, QueryRun run)
    {
        if (!IsSetOperation(query))
        {
            return await KeysOfAsync(query, Source, subqueries, run).ConfigureAwait(false);
        }

        var call = (MethodCallExpression)query;
        var (left, right) = (await KeysAsync(call.Arguments[0], run).ConfigureAwait(false), await KeysAsync(call.Arguments[1], run).ConfigureAwait(false));
        (ValueList, double) Identity(object?[] cells) => (Source.Identity.OfCells(cells), (double)cells[^1]!);
        return call.Method.Name switch
        {
            nameof(Queryable.Concat) => [.. left, .. right],
            nameof(Queryable.Union) => [.. left.UnionBy(right, Identity)],
            nameof(Queryable.Except) => [.. left.ExceptBy(right.Select(Identity), Identity)],
            _ => [.. left.IntersectBy(right.Select(Identity), Identity)],
        };
    }
}
