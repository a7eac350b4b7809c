namespace Diversify.Linq.Running;

/// <summary>How one query gets its answer. A plan is made for one run, and holds the values captured at that moment.</summary>
internal abstract class QueryPlan
{
    /// <summary>The plan in a few words, for query tags and traces.</summary>
    public abstract string Description { get; }

    /// <summary>Runs a query that gives a sequence.</summary>
    public abstract IAsyncEnumerable<TRow> EnumerateAsync<TRow>(QueryRun run);

    /// <summary>Runs a query that ends in an operator such as <c>First</c> or <c>Count</c>.</summary>
    public abstract ValueTask<TResult> ExecuteAsync<TResult>(QueryRun run);

    /// <summary>This plan where a memory index makes it the cheaper, and otherwise one that leaves the whole answer to SQL.</summary>
    public virtual QueryPlan Or(Func<QueryPlan> inSql) => inSql();

    /// <summary>The SQL that retrieves the candidates, as far as it is known without running anything.</summary>
    public abstract string ToQueryString();
}
