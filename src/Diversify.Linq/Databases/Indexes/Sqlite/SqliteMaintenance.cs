using System.Data.Common;

namespace Diversify.Linq.Databases;

/// <summary>SQLite has one lock, for the whole file. The driver's time-out limits only the wait for it.</summary>
internal sealed class SqliteMaintenance : Maintenance
{
    protected override string Begin => "BEGIN IMMEDIATE";

    // SQLITE_BUSY and SQLITE_LOCKED, which the driver gives only in a property of its own.
    protected override bool IsLockTimeout(DbException error) => error.GetType().GetProperty("SqliteErrorCode")?.GetValue(error) is 5 or 6;

    protected override int? TimeoutOfStatements(int? usual) => 1;
}
