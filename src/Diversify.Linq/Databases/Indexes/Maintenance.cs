using System.Data.Common;

namespace Diversify.Linq.Databases;

/// <summary>
/// The only way in which the library changes a database. Each change is atomic, and waits for a lock only briefly,
/// since the application's statements may queue behind it.
/// </summary>
internal abstract class Maintenance
{
    private const int MostPauses = 7;

    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(50);

    /// <summary>Starts a transaction that sees every commit.</summary>
    protected abstract string Begin { get; }

    /// <summary>
    /// Does work that can start again anywhere. Each time that it gives way, it pauses for twice as long; false once the
    /// pauses are used up.
    /// </summary>
    public async ValueTask<bool> TryAsync(DirectSql sql, Func<ValueTask> work, CancellationToken cancellationToken)
    {
        for (var pauses = 0; ; pauses++)
        {
            var commits = sql.Commits;
            if (await sql.RetriedAsync(OnceAsync).ConfigureAwait(false))
            {
                return true;
            }

            // A try that has come some way is no sign of a lock that stays.
            pauses = sql.Commits > commits ? 0 : pauses;
            if (pauses == MostPauses)
            {
                return false;
            }

            await Task.Delay(FirstPause * (1 << pauses), cancellationToken).ConfigureAwait(false);
        }

        async ValueTask<bool> OnceAsync()
        {
            try
            {
                await work().ConfigureAwait(false);
                return true;
            }
            catch (DbException error) when (IsLockTimeout(error))
            {
                return false;
            }
        }
    }

    /// <summary>Whether the caller's transaction cannot see what others have committed since it began.</summary>
    public virtual ValueTask<bool> SeesOnlyThePastAsync(DirectSql sql) => new(false);

    /// <summary>Runs statements as one, in the caller's transaction if there is any.</summary>
    /// <param name="sql">The connection.</param>
    /// <param name="index">Names the index. Those who change it take turns.</param>
    /// <param name="work">The statements.</param>
    /// <param name="blocksNobody">Whether none of the application's statements waits for the locks that it asks for.</param>
    public async ValueTask<TResult> ChangeAsync<TResult>(
        DirectSql sql, string index, Func<ValueTask<TResult>> work, bool blocksNobody = false)
    {
        // The caller may catch a failure and commit, so half of the work must not stay behind.
        var (begin, commit, rollback) = await sql.IsInTransactionAsync().ConfigureAwait(false)
            ? ("SAVEPOINT diversify", "RELEASE diversify", "ROLLBACK TO diversify; RELEASE diversify")
            : (Begin, "COMMIT", "ROLLBACK");
        var timeout = sql.Timeout;
        sql.Timeout = TimeoutOfStatements(timeout);
        try
        {
            await sql.FinishAsync(begin).ConfigureAwait(false);
            try
            {
                var result = await ImpatientlyAsync(sql, index, work, blocksNobody).ConfigureAwait(false);
                await sql.FinishAsync(commit).ConfigureAwait(false);
                sql.Commits++;
                return result;
            }
            catch
            {
                await UndoAsync(sql, rollback).ConfigureAwait(false);
                throw;
            }
        }
        finally
        {
            sql.Timeout = timeout;
        }
    }

    /// <inheritdoc cref="ChangeAsync{TResult}"/>
    public async ValueTask ChangeAsync(DirectSql sql, string index, IEnumerable<string> statements, bool blocksNobody = false) =>
        await ChangeAsync(sql, index, () => RunAsync(sql, statements), blocksNobody).ConfigureAwait(false);

    public static async ValueTask<bool> RunAsync(DirectSql sql, IEnumerable<string> statements)
    {
        foreach (var statement in statements)
        {
            await sql.RunAsync(statement).ConfigureAwait(false);
        }

        return true;
    }

    protected abstract bool IsLockTimeout(DbException error);

    protected virtual int? TimeoutOfStatements(int? usual) => usual;

    protected virtual ValueTask<TResult> ImpatientlyAsync<TResult>(
        DirectSql sql, string index, Func<ValueTask<TResult>> work, bool blocksNobody) => work();

    private static async ValueTask UndoAsync(DirectSql sql, string rollback)
    {
        try
        {
            await sql.FinishAsync(rollback).ConfigureAwait(false);
        }
        catch (Exception error) when (error is DbException or InvalidOperationException)
        {
            // The whole transaction is lost, and the first error says why.
        }
    }
}
