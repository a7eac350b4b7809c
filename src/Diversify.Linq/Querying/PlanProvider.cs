using System.Reflection;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Querying;

/// <summary>Runs a query's <see cref="QueryPlan"/> on the source's own provider.</summary>
internal sealed class PlanProvider(IQueryProvider sourceProvider) : IAsyncQueryProvider
{
    private static readonly MethodInfo RunAsyncMethod = typeof(PlanProvider)
        .GetMethod(nameof(RunAsync), BindingFlags.NonPublic | BindingFlags.Instance)!;

    /// <summary>Records a call to one of our operators on a query. Lambdas are quoted and all else is a constant.</summary>
    public static IQueryable<TResult> Record<TResult>(Delegate method, IQueryable source, params object?[] arguments)
    {
        var parameters = method.Method.GetParameters();
        var recorded = arguments.Select((argument, i) =>
            argument is LambdaExpression lambda
                ? Expression.Quote(lambda)
                : (Expression)Expression.Constant(argument, parameters[i + 1].ParameterType));

        source = AsyncList.Unwrap(source);

        // A provider that wraps ours, as LINQKit's does, stays outermost.
        var (isPlanned, isList) = (source.Expression.IsPlanned(), IsList(source));
        var rows = isList && !isPlanned ? ListSource.Hide(source) : source.Expression;
        var provider = isPlanned && !isList ? source.Provider : new PlanProvider(source.Provider);
        return provider.CreateQuery<TResult>(Expression.Call(method.Method, [rows, .. recorded]));
    }

    /// <summary>Our own form of a query that holds one of our operators, whatever provider wraps it.</summary>
    public static IPlannedQuery? Unwrap(IQueryable source) => source as IPlannedQuery
        ?? (source.Expression.IsPlanned() && !IsList(source)
            ? source.Provider.Execute<object>(
                Expression.Call(typeof(PlanProvider), nameof(Itself), null, source.Expression)) as IPlannedQuery
            : null);

    public IQueryable CreateQuery(Expression expression) =>
        (IQueryable)Activator.CreateInstance(
            typeof(PlannedQuery<>).MakeGenericType(expression.ElementType()), this, expression)!;

    public IQueryable<TElement> CreateQuery<TElement>(Expression expression) =>
        new PlannedQuery<TElement>(this, expression);

    public object? Execute(Expression expression) => Execute<object?>(expression);

    public TResult Execute<TResult>(Expression expression) => expression switch
    {
        MethodCallExpression { Method: var method, Arguments: [var query] }
            when method.DeclaringType == typeof(PlanProvider) =>
            (TResult)CreateQuery(query),
        _ when expression.IsQuery() => (TResult)CreateQuery(expression),
        _ => QueryRun.Completed(
            new ValueTask<TResult>(RunAsync<TResult>(expression, isAsync: false, CancellationToken.None))),
    };

    public TResult ExecuteAsync<TResult>(Expression expression, CancellationToken cancellationToken = default) =>
        typeof(Task).IsAssignableFrom(typeof(TResult))
            ? (TResult)RunAsyncMethod.MakeGenericMethod(typeof(TResult).GenericTypeArguments)
                .Invoke(this, [expression, true, cancellationToken])!
            : (TResult)CreateQuery(expression);

    public QueryRun StartRun(string plan, bool isAsync, CancellationToken cancellationToken) =>
        new(sourceProvider, plan, isAsync, cancellationToken);

    public QueryPlan Plan(Expression query, bool byRows = false) => Planner.Plan(query, sourceProvider, byRows);

    public (QueryShape Shape, RowLayout Layout) Read(Expression query) => Planner.Read(query, sourceProvider);

    // The query's own type would not tell, since Include wraps a list.
    private static bool IsList(IQueryable source) => source.Provider is EnumerableQuery;

    private static object Itself(IQueryable query) => query;

    private async Task<TResult> RunAsync<TResult>(
        Expression expression, bool isAsync, CancellationToken cancellationToken)
    {
        var plan = Plan(expression);
        using var run = StartRun(plan.Description, isAsync, cancellationToken);
        return await plan.ExecuteAsync<TResult>(run).ConfigureAwait(false);
    }
}
