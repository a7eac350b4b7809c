using System.Collections;
using System.Reflection;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Running;

/// <summary>Lets EF's async methods, such as <c>ToListAsync</c>, run on a list's query. LINQ to Objects does the work.</summary>
internal sealed class AsyncList(IQueryProvider list) : IAsyncQueryProvider
{
    private static readonly MethodInfo RunAsyncMethod = typeof(AsyncList)
        .GetMethod(nameof(RunAsync), BindingFlags.NonPublic | BindingFlags.Instance)!;

    private IQueryProvider List => list;

    /// <summary>The provider itself, unless it is a list's.</summary>
    public static IQueryProvider Over(IQueryProvider provider) =>
        provider is EnumerableQuery ? new AsyncList(provider) : provider;

    /// <summary>The same query without this wrapping.</summary>
    public static IQueryable Unwrap(IQueryable query) =>
        query.Provider is AsyncList wrapper ? wrapper.List.CreateQuery(query.Expression) : query;

    public IQueryable CreateQuery(Expression expression) => (IQueryable)Activator.CreateInstance(
        typeof(Query<>).MakeGenericType(expression.ElementType()), this, list.CreateQuery(expression))!;

    public IQueryable<TElement> CreateQuery<TElement>(Expression expression) =>
        new Query<TElement>(this, list.CreateQuery<TElement>(expression));

    public object? Execute(Expression expression) => list.Execute(expression);

    public TResult Execute<TResult>(Expression expression) => list.Execute<TResult>(expression);

    public TResult ExecuteAsync<TResult>(Expression expression, CancellationToken cancellationToken = default) =>
        typeof(Task).IsAssignableFrom(typeof(TResult))
            ? (TResult)RunAsyncMethod.MakeGenericMethod(typeof(TResult).GenericTypeArguments)
                .Invoke(this, [expression, cancellationToken])!
            : (TResult)CreateQuery(expression);

    // Being async, it puts an error in the task.
    private async Task<TResult> RunAsync<TResult>(Expression expression, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        return await Task.FromResult(list.Execute<TResult>(expression)).ConfigureAwait(false);
    }

    private sealed class Query<T>(AsyncList provider, IQueryable<T> rows) : IOrderedQueryable<T>, IAsyncEnumerable<T>
    {
        public Type ElementType => typeof(T);

        public Expression Expression => rows.Expression;

        public IQueryProvider Provider => provider;

        public IEnumerator<T> GetEnumerator() => rows.GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        public async IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default)
        {
            cancellationToken.ThrowIfCancellationRequested();
            await foreach (var row in rows.ToAsyncEnumerable().ConfigureAwait(false))
            {
                cancellationToken.ThrowIfCancellationRequested();
                yield return row;
            }
        }
    }
}
