using System.Collections;
using System.Diagnostics;
using System.Reflection;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Running;

/// <summary>
/// One execution of a plan. Every statement goes through it, to be tagged, counted and traced. Plans are written once,
/// as async code; a run that is not async reads synchronously, so all their tasks are already complete.
/// </summary>
internal sealed class QueryRun : IDisposable
{
    private static readonly ActivitySource Traces = new("Diversify.Linq");
    private static readonly MethodInfo TagWith = new Func<IQueryable<int>, string, IQueryable<int>>(
        EntityFrameworkQueryableExtensions.TagWith).Method.GetGenericMethodDefinition();

    private static readonly MethodInfo ListMethod = typeof(QueryRun)
        .GetMethod(nameof(ListOfAsync), BindingFlags.NonPublic | BindingFlags.Instance)!;

    private readonly string _plan;
    private readonly Activity? _activity;
    private List<ExplainedStatement>? _recorded;
    private readonly long _started = Stopwatch.GetTimestamp();
    private DirectSql? _sql;
    private int _noted;

    public QueryRun(IQueryProvider provider, string plan, bool isAsync, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        (Provider, _plan, IsAsync, CancellationToken) = (provider, plan, isAsync, cancellationToken);
        _activity = Traces.StartActivity("Diversify.Linq query")?.SetTag("diversify.plan", plan);
    }

    /// <summary>The source's own provider.</summary>
    public IQueryProvider Provider { get; }

    /// <summary>False for maintenance, and for a part of another run, which the meter does not count as queries.</summary>
    public bool IsQuery { get; init; } = true;

    /// <summary>The kind of our own index that served it, if one did.</summary>
    public string? IndexUsed { get; set; }

    /// <summary>Why the table's memory index did not serve it, or not all of it; null if there is nothing to say.</summary>
    public string? MemoryAdvice { get; set; }

    public bool IsAsync { get; }

    public CancellationToken CancellationToken { get; }

    public bool IsExplaining => _recorded is not null;

    public int Rounds { get; private set; }

    public long RowsRead { get; private set; }

    /// <summary>The result of a run that is not async.</summary>
    public static TResult Completed<TResult>(ValueTask<TResult> task) =>
        task.IsCompleted ? task.GetAwaiter().GetResult() : task.AsTask().GetAwaiter().GetResult();

    /// <summary>A part of this run that has another source.</summary>
    public QueryRun PartOn(IQueryProvider provider) => new(provider, _plan, IsAsync, CancellationToken) { IsQuery = false };

    /// <summary>Runs a statement and hands over its rows one by one.</summary>
    public async ValueTask ReadAsync<TRow>(Expression query, Purpose purpose, Action<TRow> onRow)
    {
        await foreach (var row in StreamAsync<TRow>(query, purpose).ConfigureAwait(false))
        {
            onRow(row);
        }
    }

    /// <summary>Runs a statement and keeps its rows.</summary>
    public async ValueTask<List<TRow>> ListAsync<TRow>(Expression query, Purpose purpose)
    {
        var rows = new List<TRow>();
        await ReadAsync<TRow>(query, purpose, rows.Add).ConfigureAwait(false);
        return rows;
    }

    /// <summary>The same for rows of any type. </summary>
    public ValueTask<IList> ListAsync(Expression query, Purpose purpose) =>
        (ValueTask<IList>)ListMethod.MakeGenericMethod(query.ElementType()).Invoke(this, [query, purpose])!;

    /// <summary>The same; null if EF cannot translate the statement.</summary>
    public async ValueTask<IList?> TryListAsync(Expression query, Purpose purpose)
    {
        var roundsBefore = Rounds;
        try
        {
            return await ListAsync(query, purpose).ConfigureAwait(false);
        }
        catch (Exception error) when (error is InvalidOperationException or NotSupportedException or NotImplementedException && Rounds == roundsBefore)
        {
            return null;
        }
    }

    /// <inheritdoc cref="TryListAsync(Expression, Purpose)"/>
    public async ValueTask<List<TRow>?> TryListAsync<TRow>(Expression query, Purpose purpose) =>
        (List<TRow>?)await TryListAsync(query, purpose).ConfigureAwait(false);

    /// <summary>Runs a statement, and stops reading at the first row that fails <paramref name="goOn"/>.</summary>
    public async IAsyncEnumerable<TRow> StreamAsync<TRow>(
        Expression query, Purpose purpose, Func<TRow, bool>? goOn = null)
    {
        CancellationToken.ThrowIfCancellationRequested();
        var (started, rowsBefore) = (Stopwatch.GetTimestamp(), RowsRead);
        var rows = query is ConstantExpression { Value: IQueryable<TRow> list }
            ? list
            : Provider.CreateQuery<TRow>(Tagged(query, purpose));
        if (IsAsync && rows is IAsyncEnumerable<TRow> asyncRows)
        {
            var reader = Translation.Start(query, () => asyncRows.GetAsyncEnumerator(CancellationToken));
            await using var disposal = reader.ConfigureAwait(false);
            Rounds++;
            while (await reader.MoveNextAsync().ConfigureAwait(false) && goOn?.Invoke(reader.Current) != false)
            {
                yield return Counted(reader.Current);
            }
        }
        else
        {
            using var reader = Translation.Start(query, rows.GetEnumerator);
            Rounds++;
            while (reader.MoveNext() && goOn?.Invoke(reader.Current) != false)
            {
                yield return Counted(reader.Current);
            }
        }

        if (_recorded is not null && IsSql(query))
        {
            Record(purpose, rows.ToQueryString(), RowsRead - rowsBefore, started);
        }
    }

    /// <summary>For statements that pass EF by. Once it sends one, the connection stays open until the run ends.</summary>
    public DirectSql SqlOf(DbContext context) => _sql ??= new(context, IsAsync, CancellationToken);

    /// <summary>Counts such a statement, which began at the timestamp <paramref name="started"/>.</summary>
    public void Note(Purpose purpose, string sql, long rows, long started)
    {
        Record(purpose, sql, rows, started);
        (Rounds, _noted, RowsRead) = (Rounds + 1, _noted + 1, RowsRead + rows);
    }

    /// <summary>Runs a statement that ends in an operator such as <c>Count</c>.</summary>
    public async ValueTask<TResult> ExecuteAsync<TResult>(MethodCallExpression query, Purpose purpose)
    {
        CancellationToken.ThrowIfCancellationRequested();
        var tagged = query.On(Tagged(query.Arguments[0], purpose));
        Rounds++;
        return Counted(IsAsync && Provider is IAsyncQueryProvider asyncProvider
            ? await Translation.Start(query, () => asyncProvider.ExecuteAsync<Task<TResult>>(tagged, CancellationToken))
                .ConfigureAwait(false)
            : Translation.Start(query, () => Provider.Execute<TResult>(tagged)));
    }

    /// <summary>Does some work, and reports the statements that it ran.</summary>
    public async ValueTask<(TResult Result, Recording Recording)> RecordAsync<TResult>(Func<ValueTask<TResult>> work)
    {
        var (started, statements) = (Stopwatch.GetTimestamp(), _recorded = []);
        var result = await work().ConfigureAwait(false);
        _recorded = null;
        return (result, new Recording(statements, RowsRead, Stopwatch.GetElapsedTime(started)));
    }

    public void Dispose()
    {
        _sql?.Dispose();
        if (IsQuery)
        {
            var sent = Provider is IAsyncQueryProvider and not AsyncList ? Rounds - _noted : 0;
            Metrics.RecordQuery(_plan, IndexUsed, sent + (_sql?.StatementsSent ?? 0), _started);
        }

        _activity?.SetTag("diversify.rounds", Rounds).SetTag("diversify.rows_read", RowsRead).Dispose();
    }

    private void Record(Purpose purpose, string sql, long rows, long started) =>
        _recorded?.Add(new ExplainedStatement(purpose.Text, sql, rows, Stopwatch.GetElapsedTime(started))
        {
            Plan = purpose.Plan?.Describe(),
            EstimatedRows = purpose.Plan?.Passing is { } passing ? (long)Math.Min(passing, purpose.MostRows) : null,
        });

    private async ValueTask<IList> ListOfAsync<TRow>(Expression query, Purpose purpose) =>
        await ListAsync<TRow>(query, purpose).ConfigureAwait(false);

    private bool IsSql(Expression query) => Provider is IAsyncQueryProvider && query.Root() is not ConstantExpression;

    private Expression Tagged(Expression query, Purpose purpose) =>
        IsSql(query)
            ? Expression.Call(
                TagWith.MakeGenericMethod(query.ElementType()),
                query,
                Expression.Constant($"Diversify.Linq: {_plan}: {purpose.Text}"))
            : query;

    private TRow Counted<TRow>(TRow row)
    {
        CancellationToken.ThrowIfCancellationRequested();
        RowsRead++;
        return row;
    }
}
