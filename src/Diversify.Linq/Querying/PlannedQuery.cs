using System.Collections;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Querying;

/// <summary>A <see cref="PlannedQuery{T}"/>, for code that does not know its rows' type.</summary>
internal interface IPlannedQuery : IQueryable, IQueryingEnumerable
{
    PlanProvider Planner { get; }
}

/// <summary>A query that holds one of our operators. Each enumeration plans and runs it afresh.</summary>
internal sealed class PlannedQuery<T>(PlanProvider provider, Expression expression) : IOrderedQueryable<T>, IAsyncEnumerable<T>, IPlannedQuery
{
    public Type ElementType => typeof(T);

    public Expression Expression => expression;

    public IQueryProvider Provider => provider;

    public PlanProvider Planner => provider;

    public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
        Stream(isAsync: true, cancellationToken);

    public IEnumerator<T> GetEnumerator()
    {
        var rows = Stream(isAsync: false, CancellationToken.None);
        try
        {
            while (QueryRun.Completed(rows.MoveNextAsync()))
            {
                yield return rows.Current;
            }
        }
        finally
        {
            rows.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public string ToQueryString() => provider.Plan(expression).ToQueryString();

    private async IAsyncEnumerator<T> Stream(bool isAsync, CancellationToken cancellationToken)
    {
        var plan = provider.Plan(expression);
        using var run = provider.StartRun(plan.Description, isAsync, cancellationToken);
        await foreach (var row in plan.EnumerateAsync<T>(run).ConfigureAwait(false))
        {
            yield return row;
        }
    }
}
