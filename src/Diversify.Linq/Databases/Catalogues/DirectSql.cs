using System.Data;
using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Databases;

/// <summary>
/// Statements of our own on a context's connection and in its transaction. They pass by EF's log and its command
/// interceptors. Without <c>isAsync</c>, every task is already complete.
/// </summary>
internal sealed class DirectSql : IAsyncDisposable
{
    private readonly DatabaseFacade _database;
    private readonly ISqlGenerationHelper _names;
    private readonly bool _isAsync;
    private readonly CancellationToken _cancellationToken;
    private DbTransaction? _own;

    private DirectSql(DbContext context, bool isAsync, CancellationToken cancellationToken) =>
        (_database, _names, _isAsync, _cancellationToken) =
            (context.Database, context.GetService<ISqlGenerationHelper>(), isAsync, cancellationToken);

    public bool IsInTransaction => Transaction is not null
        || System.Transactions.Transaction.Current is not null
        || System.Transactions.TransactionsDatabaseFacadeExtensions.GetEnlistedTransaction(_database) is not null;

    public bool IsSerializable => Transaction?.IsolationLevel == IsolationLevel.Serializable
        || System.Transactions.Transaction.Current?.IsolationLevel == System.Transactions.IsolationLevel.Serializable;

    /// <summary>Whether statements have no time limit, unless the context sets one.</summary>
    public bool MayTakeLong { get; set; }

    private DbTransaction? Transaction => _own ?? _database.CurrentTransaction?.GetDbTransaction();

    public static async ValueTask<DirectSql> OpenAsync(
        DbContext context, bool isAsync, CancellationToken cancellationToken)
    {
        if (isAsync)
        {
            await context.Database.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
        }
        else
        {
            context.Database.OpenConnection();
        }

        return new(context, isAsync, cancellationToken);
    }

    /// <summary>A name from the model as a string in SQL. Never for a user's text.</summary>
    public static string Literal(string name) => $"'{name.Replace("'", "''", StringComparison.Ordinal)}'";

    public string Name(string name, string? schema = null) => _names.DelimitIdentifier(name, schema);

    public string Name(StoredTable table) => Name(table.Name, table.Schema);

    /// <summary>Runs a statement whose parameters are <c>@p0</c>, <c>@p1</c> and so on.</summary>
    public async ValueTask ReadAsync(string sql, Action<DbDataReader>? onRow, params object?[] parameters)
    {
        using var command = Command(sql, parameters);
        var reader = _isAsync
            ? await command.ExecuteReaderAsync(_cancellationToken).ConfigureAwait(false)
            : command.ExecuteReader();
        try
        {
            while (_isAsync ? await reader.ReadAsync(_cancellationToken).ConfigureAwait(false) : reader.Read())
            {
                _cancellationToken.ThrowIfCancellationRequested();
                onRow?.Invoke(reader);
            }
        }
        finally
        {
            if (_isAsync)
            {
                await reader.DisposeAsync().ConfigureAwait(false);
            }
            else
            {
                reader.Dispose();
            }
        }
    }

    /// <summary>Each row's values, with null for NULL.</summary>
    public async ValueTask<List<object?[]>> ListAsync(string sql, params object?[] parameters)
    {
        var rows = new List<object?[]>();
        await ReadAsync(sql, reader => rows.Add(ValuesOf(reader)), parameters).ConfigureAwait(false);
        return rows;
    }

    public ValueTask RunAsync(string sql, params object?[] parameters) => ReadAsync(sql, onRow: null, parameters);

    /// <summary>Runs statements of this class as one, in the caller's transaction if there is any.</summary>
    public async ValueTask<TResult> InTransactionAsync<TResult>(Func<ValueTask<TResult>> work)
    {
        if (IsInTransaction)
        {
            return await InSavepointAsync(work).ConfigureAwait(false);
        }

        var transaction = _own = await _database.GetDbConnection()
            .BeginTransactionAsync(IsolationLevel.ReadCommitted, _cancellationToken).ConfigureAwait(false);
        try
        {
            var result = await work().ConfigureAwait(false);
            await transaction.CommitAsync(_cancellationToken).ConfigureAwait(false);
            return result;
        }
        finally
        {
            _own = null;
            await transaction.DisposeAsync().ConfigureAwait(false);
        }
    }

    /// <summary>Closes the connection where nothing can be awaited.</summary>
    public void Close() => _database.CloseConnection();

    public async ValueTask DisposeAsync()
    {
        if (_isAsync)
        {
            await _database.CloseConnectionAsync().ConfigureAwait(false);
        }
        else
        {
            _database.CloseConnection();
        }
    }

    private static object?[] ValuesOf(DbDataReader reader) =>
        [.. Enumerable.Range(0, reader.FieldCount).Select(i => reader.IsDBNull(i) ? null : reader.GetValue(i))];

    /// <summary>The caller may catch a failure and commit, so half of the work must not stay behind.</summary>
    private async ValueTask<TResult> InSavepointAsync<TResult>(Func<ValueTask<TResult>> work)
    {
        await RunAsync("SAVEPOINT diversify").ConfigureAwait(false);
        try
        {
            var result = await work().ConfigureAwait(false);
            await FinishAsync("RELEASE diversify").ConfigureAwait(false);
            return result;
        }
        catch
        {
            try
            {
                await FinishAsync("ROLLBACK TO diversify; RELEASE diversify").ConfigureAwait(false);
            }
            catch (Exception error) when (error is DbException or InvalidOperationException)
            {
                // The whole transaction is lost, and the first error says why.
            }

            throw;
        }

        async Task FinishAsync(string sql)
        {
            using var command = Command(sql, []);
            await command.ExecuteNonQueryAsync(CancellationToken.None).ConfigureAwait(false);
        }
    }

    private DbCommand Command(string sql, object?[] parameters)
    {
        var command = _database.GetDbConnection().CreateCommand();
        (command.CommandText, command.Transaction) = ($"-- Diversify.Linq\n{sql}", Transaction);
        command.CommandTimeout = _database.GetCommandTimeout() ?? (MayTakeLong ? 0 : command.CommandTimeout);
        foreach (var value in parameters)
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = ($"@p{command.Parameters.Count}", value ?? DBNull.Value);
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
