using System.Data.Common;

namespace Diversify.Linq.Databases;

/// <summary>Gives up well before <c>deadlock_timeout</c>, after which the server might end the application's transaction.</summary>
internal sealed class PostgreSqlMaintenance : Maintenance
{
    private const string Briefly = "100ms";

    // Autovacuum gives way only to one who has waited for a second.
    private const string PastAutovacuum = "3s";

    protected override string Begin => "BEGIN ISOLATION LEVEL READ COMMITTED";

    public override async ValueTask<bool> SeesOnlyThePastAsync(DirectSql sql) =>
        await sql.IsInTransactionAsync().ConfigureAwait(false)
        && await sql.ValueAsync($"SELECT {PostgreSqlWatch.SeesOnlyThePast}").ConfigureAwait(false) is true;

    protected override bool IsLockTimeout(DbException error) => error.SqlState is "55P03" or "40P01";

    // A local setting outlasts a savepoint that is released, so the caller's own is put back.
    protected override async ValueTask<TResult> ImpatientlyAsync<TResult>(
        DirectSql sql, string index, Func<ValueTask<TResult>> work, bool blocksNobody)
    {
        var before = await sql.ValueAsync(
            """
            SELECT current_setting('lock_timeout'); SELECT FROM set_config('lock_timeout', @p0, true);
            SELECT FROM pg_advisory_xact_lock(hashtext(@p1))
            """,
            blocksNobody ? PastAutovacuum : Briefly,
            index).ConfigureAwait(false);
        var result = await work().ConfigureAwait(false);
        await sql.RunAsync("SELECT FROM set_config('lock_timeout', @p0, true)", before).ConfigureAwait(false);
        return result;
    }
}
