using System.Globalization;

namespace Diversify.Linq.Databases;

/// <summary>How a database tells of a table's size, indexes and typical rows. Whatever it refuses to tell is null.</summary>
internal abstract class Catalogue
{
    public ValueTask<TablePulse?> PulseAsync(DirectSql sql, StoredTable table) =>
        sql.TryAsync(() => ReadPulseAsync(sql, table));

    public async ValueTask<double?> RowsAsync(DirectSql sql, StoredTable table, TablePulse pulse) => pulse.Rows
        ?? (await sql.TryAsync(() => sql.ValueAsync(WithoutWaiting($"SELECT COUNT(*) FROM {Unlocked(sql, table)}")))
            .ConfigureAwait(false) is { } count ? Number(count) : null);

    public ValueTask<List<StoredIndex>?> IndexesAsync(DirectSql sql, StoredTable table) =>
        sql.TryAsync<List<StoredIndex>>(async () =>
        {
            if (IndexesSql(sql, table) is not { } statement)
            {
                return null;
            }

            var rows = await sql.ListAsync(statement).ConfigureAwait(false);

            // What follows an expression is in no order of its own.
            return [.. rows
                .GroupBy(row => (string)row[0]!, row => row[1] as string)
                .Select(index => new StoredIndex(index.Key, [.. index.TakeWhile(column => column is not null)!]))
                .Where(index => index.Columns.Count > 0)];
        });

    /// <summary>Null if this table can be sampled only by reading it.</summary>
    public abstract SampleStatement? Sampling(
        DirectSql sql, StoredTable table, TablePulse pulse, double share, string columns);

    protected static double Number(object? value) => Convert.ToDouble(value, CultureInfo.InvariantCulture);

    /// <summary>The table in a FROM, with any hint that keeps the statement from waiting for its rows.</summary>
    protected virtual string Unlocked(DirectSql sql, StoredTable table) => sql.Name(table);

    /// <summary>The statement, made to fail where it would wait for a lock that the query itself may not need.</summary>
    protected virtual string WithoutWaiting(string statement) => statement;

    protected abstract ValueTask<TablePulse?> ReadPulseAsync(DirectSql sql, StoredTable table);

    /// <summary>A row for each column of each index, in order: the index's name, and the column's or null.</summary>
    protected virtual string? IndexesSql(DirectSql sql, StoredTable table) => null;
}
