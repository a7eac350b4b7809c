using System.Collections;
using System.Reflection;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Running;

/// <summary>Runs the queries inside a query, which may hold our operators and may have a source of another kind.</summary>
/// <param name="plan">Plans one that does hold them, for its source's provider.</param>
internal sealed class Subqueries(Func<Expression, IQueryProvider, QueryPlan> plan)
{
    private static readonly MethodInfo ListOfType =
        typeof(Subqueries).GetMethod(nameof(ListOfAsync), BindingFlags.NonPublic | BindingFlags.Instance)!;

    /// <summary>The rows of a query on the run's own source.</summary>
    public async ValueTask<List<TRow>> ListAsync<TRow>(Expression query, string purpose, QueryRun run) => query.IsPlanned()
        ? await plan(query, run.Provider).EnumerateAsync<TRow>(run).ToListAsync(run.CancellationToken).ConfigureAwait(false)
        : await run.ListAsync<TRow>(query, purpose).ConfigureAwait(false);

    /// <summary>The rows of a second query of the caller's.</summary>
    public async ValueTask<IList> ListOtherAsync(Expression query, QueryRun run)
    {
        var provider = query.Root() switch
        {
            QueryRootExpression { QueryProvider: { } own } => own,
            ConstantExpression { Value: IQueryable list } => list.Provider,
            _ => run.Provider,
        };
        using var apart = provider == run.Provider ? null : run.PartOn(provider);
        var rows = (ValueTask<IList>)ListOfType.MakeGenericMethod(query.ElementType()).Invoke(this, [query, apart ?? run])!;
        return await rows.ConfigureAwait(false);
    }

    private async ValueTask<IList> ListOfAsync<TRow>(Expression query, QueryRun run) =>
        await ListAsync<TRow>(query, "read the other query", run).ConfigureAwait(false);
}
