namespace Diversify.Linq.Querying;

/// <summary>The source of a <c>Relax</c> that reads <c>ranking.Select(r =&gt; r.Item)</c> and any filters, in a database.</summary>
/// <param name="Ranking">The ranking, with its steps.</param>
/// <param name="Filters">The filters on its items.</param>
/// <param name="Source">The rows that it ranks.</param>
/// <param name="Provider">Theirs.</param>
internal sealed record RankedItems(Expression Ranking, List<LambdaExpression> Filters, QuerySource Source, IQueryProvider Provider)
{
    // Keys that cannot be sent as one list are parameters of their own, of which SQL Server takes 2,100.
    private const int MostKeysApart = 1_024;

    /// <summary>Null for any other query.</summary>
    public static RankedItems? Under(QueryShape shape, IQueryProvider provider)
    {
        if (shape.Ranking?.Method.Name != nameof(RelaxQueryableExtensions.Relax) || !shape.Source.IsPlanned() || shape.Source.Root() is ConstantExpression)
        {
            return null;
        }

        var filters = shape.Source.Chain().TakeWhile(call => call.IsLinq("Where") && call.PlainLambda() is not null).ToList();
        return shape.Source.Chain().ElementAt(filters.Count) is var select && select.SelectsItems()
            && Planner.Read(select.Arguments[0], provider) is ({ Tail: [] }, { Source: { Identity.IsUnique: true, IsList: false } source })
            ? new(select.Arguments[0], filters.ConvertAll(call => call.PlainLambda()!), source, provider)
            : throw new NotSupportedException(
                "Relax follows a ranking only as ranking.Select(r => r.Item), perhaps with a Where, on rows that have a key. "
                + "Project after Relax, or fetch the rows and use AsQueryable() on the list.");
    }

    /// <summary>A query for those items that EF can run.</summary>
    public async ValueTask<Expression> QueryAsync<T>(QueryRun run)
    {
        var plan = (RowPlan<T>)Planner.Plan(Ranking, Provider, byRows: true);
        var rows = await plan.MatchingRowsAsync(run).ConfigureAwait(false) ?? ByKeys(await plan.ChooseAsync(run).ConfigureAwait(false));
        return Filters.Aggregate(rows, (all, filter) => all.Where(Source.Item, filter.Apply(Source.Item)));
    }

    private Expression ByKeys(List<Row> rows) => rows.Count <= Math.Max(MostKeysApart, Source.Keys.Capacity)
        ? Source.Query.Where(Source.Item, Trees.AnyOf([.. rows.Select(row => row.Cells).Chunk(Source.Keys.Capacity).Select(Source.Keys.For)]))
        : throw new InvalidOperationException(
            $"The ranking before Relax has {rows.Count} rows, and {Source.Schema.Database.Name} can be sent {MostKeysApart} such keys. "
            + $"Put Take({MostKeysApart}) before the Select.");
}
