using System.Data;
using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Databases;

/// <summary>
/// The only way in which a statement reaches the database without EF. It runs on the context's connection, in whatever
/// transaction that has, and through the execution strategy; EF's log and command interceptors do not see it. Without
/// <c>isAsync</c>, every task is already complete.
/// </summary>
internal sealed class DirectSql(DbContext context, bool isAsync, CancellationToken cancellationToken) : IDisposable
{
    private readonly DatabaseFacade _database = context.Database;
    private readonly ISqlGenerationHelper _names = context.GetService<ISqlGenerationHelper>();
    private readonly bool _wasOpen = context.Database.GetDbConnection().State == ConnectionState.Open;
    private bool? _isInTransaction;
    private bool _holdsConnection;
    private bool _isInStrategy;

    public DbConnection Connection => _database.GetDbConnection();

    public int StatementsSent { get; private set; }

    /// <summary>How many changes <see cref="Maintenance"/> has made through it.</summary>
    public int Commits { get; set; }

    /// <summary>In seconds, with 0 for none. Null leaves the context's own.</summary>
    public int? Timeout { get; set; }

    private Database Database => Database.Of(context.Model);

    /// <summary>A name from the model as a string in SQL. Never for a user's text.</summary>
    public static string Literal(string name) => $"'{name.Replace("'", "''", StringComparison.Ordinal)}'";

    public string Name(string name, string? schema = null) => _names.DelimitIdentifier(name, schema);

    public string Name(StoredTable table) => Name(table.Name, table.Schema);

    /// <summary>
    /// Whether the caller has a transaction, however it was begun. EF knows only its own, so the database is asked if
    /// the connection was open before, or may have enlisted.
    /// </summary>
    public async ValueTask<bool> IsInTransactionAsync() => _database.CurrentTransaction is not null
        || (_isInTransaction ??= (_wasOpen || System.Transactions.Transaction.Current is not null)
            && await RetriedAsync(() => Database.IsInTransactionAsync(this)).ConfigureAwait(false));

    /// <summary>Runs some statements as one operation of the execution strategy, which may start it again.</summary>
    public async ValueTask<TResult> RetriedAsync<TResult>(Func<ValueTask<TResult>> work)
    {
        if (_isInStrategy)
        {
            return await work().ConfigureAwait(false);
        }

        _isInStrategy = true;
        try
        {
            var strategy = _database.CreateExecutionStrategy();
            return isAsync
                ? await strategy.ExecuteAsync(_ => ConnectedAsync(work), cancellationToken).ConfigureAwait(false)
                : strategy.Execute(() => ConnectedAsync(work).GetAwaiter().GetResult());
        }
        finally
        {
            _isInStrategy = false;
        }
    }

    /// <summary>
    /// Runs statements that a query can do without. Null in a transaction, where they could take locks or abort it, and
    /// null if the database refuses them. An error that cost the connection is the caller's to see.
    /// </summary>
    public ValueTask<TResult?> TryAsync<TResult>(Func<ValueTask<TResult?>> read)
        where TResult : class => RetriedAsync(async () =>
    {
        // An interceptor may keep the connection closed, and answer EF's commands itself.
        if (Connection.State != ConnectionState.Open || await IsInTransactionAsync().ConfigureAwait(false))
        {
            return null;
        }

        try
        {
            return await read().ConfigureAwait(false);
        }
        catch (DbException) when (Connection.State == ConnectionState.Open)
        {
            return null;
        }
    });

    /// <summary>
    /// Runs a statement whose parameters are <c>@p0</c>, <c>@p1</c> and so on. A retry hands over its rows again, so
    /// collect them inside <see cref="RetriedAsync"/>.
    /// </summary>
    public async ValueTask ReadAsync(string sql, Action<DbDataReader>? onRow, params object?[] parameters) =>
        await RetriedAsync(async () =>
        {
            await SendAsync(sql, onRow, parameters, cancellationToken).ConfigureAwait(false);
            return true;
        }).ConfigureAwait(false);

    public ValueTask<List<TRow>> ListAsync<TRow>(string sql, Func<DbDataReader, TRow> map, params object?[] parameters) =>
        RetriedAsync(async () =>
        {
            var rows = new List<TRow>();
            await SendAsync(sql, reader => rows.Add(map(reader)), parameters, cancellationToken).ConfigureAwait(false);
            return rows;
        });

    /// <summary>Each row's values, with null for NULL.</summary>
    public ValueTask<List<object?[]>> ListAsync(string sql, params object?[] parameters) =>
        ListAsync(sql, ValuesOf, parameters);

    /// <summary>The first value of the first row; null if there is none.</summary>
    public async ValueTask<object?> ValueAsync(string sql, params object?[] parameters) =>
        (await ListAsync(sql, parameters).ConfigureAwait(false)).FirstOrDefault()?[0];

    public ValueTask RunAsync(string sql, params object?[] parameters) => ReadAsync(sql, onRow: null, parameters);

    /// <summary>Ends a transaction or savepoint of our own, which cancellation must not leave open.</summary>
    public ValueTask FinishAsync(string sql) => SendAsync(sql, onRow: null, [], CancellationToken.None);

    /// <summary>Whether a value that stands for the current transaction is the same in two statements.</summary>
    public async ValueTask<bool> GivesSameTwiceAsync(string sql) =>
        Equals(await ValueAsync(sql).ConfigureAwait(false), await ValueAsync(sql).ConfigureAwait(false));

    public void Dispose()
    {
        if (_holdsConnection)
        {
            _holdsConnection = false;
            _database.CloseConnection();
        }
    }

    private static object?[] ValuesOf(DbDataReader reader) =>
        [.. Enumerable.Range(0, reader.FieldCount).Select(i => reader.IsDBNull(i) ? null : reader.GetValue(i))];

    /// <summary>The connection is kept until the end, so that all statements go to one server.</summary>
    private async Task<TResult> ConnectedAsync<TResult>(Func<ValueTask<TResult>> work)
    {
        if (!_holdsConnection || Connection.State != ConnectionState.Open)
        {
            Dispose();
            if (isAsync)
            {
                await _database.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
            }
            else
            {
                _database.OpenConnection();
            }

            _holdsConnection = true;
        }

        return await work().ConfigureAwait(false);
    }

    private async ValueTask SendAsync(
        string sql, Action<DbDataReader>? onRow, object?[] parameters, CancellationToken token)
    {
        using var command = Command(sql, parameters);
        StatementsSent++;
        var reader = isAsync ? await command.ExecuteReaderAsync(token).ConfigureAwait(false) : command.ExecuteReader();
        try
        {
            do
            {
                while (isAsync ? await reader.ReadAsync(token).ConfigureAwait(false) : reader.Read())
                {
                    token.ThrowIfCancellationRequested();

                    // A statement that only changes a setting selects no column.
                    (reader.FieldCount > 0 ? onRow : null)?.Invoke(reader);
                }
            }
            while (isAsync ? await reader.NextResultAsync(token).ConfigureAwait(false) : reader.NextResult());
        }
        finally
        {
            if (isAsync)
            {
                await reader.DisposeAsync().ConfigureAwait(false);
            }
            else
            {
                reader.Dispose();
            }
        }
    }

    private DbCommand Command(string sql, object?[] parameters)
    {
        var command = Connection.CreateCommand();
        command.CommandText = $"-- Diversify.Linq\n{sql}";
        command.Transaction = _database.CurrentTransaction?.GetDbTransaction() ?? command.Transaction;
        command.CommandTimeout = Timeout ?? _database.GetCommandTimeout() ?? command.CommandTimeout;
        foreach (var value in parameters)
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"@p{command.Parameters.Count}", value ?? DBNull.Value);
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
