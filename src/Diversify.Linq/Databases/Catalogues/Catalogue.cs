using System.Data.Common;
using System.Globalization;

namespace Diversify.Linq.Databases;

/// <summary>How a database tells of a table's size, indexes and typical rows. Whatever it refuses to tell is null.</summary>
internal abstract class Catalogue
{
    /// <summary>Whether reading a sample in a serializable transaction would make others wait or fail.</summary>
    public virtual bool LocksWhatItReads => true;

    public ValueTask<TablePulse?> PulseAsync(DirectSql sql, StoredTable table) =>
        TryAsync(sql, () => ReadPulseAsync(sql, table));

    public async ValueTask<double?> RowsAsync(DirectSql sql, StoredTable table, TablePulse pulse) => pulse.Rows
        ?? (await TryAsync<List<object?[]>>(sql, () => sql.ListAsync($"SELECT COUNT(*) FROM {sql.Name(table)}")!)
            .ConfigureAwait(false) is [[var count]] ? Number(count) : null);

    public ValueTask<List<StoredIndex>?> IndexesAsync(DirectSql sql, StoredTable table) =>
        TryAsync<List<StoredIndex>>(sql, async () =>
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

    /// <summary>Runs statements that the query can do without. A failure leaves the caller's transaction as it was.</summary>
    public virtual async ValueTask<TResult?> TryAsync<TResult>(DirectSql sql, Func<ValueTask<TResult?>> read)
        where TResult : class
    {
        try
        {
            return await read().ConfigureAwait(false);
        }
        catch (Exception error) when (error is DbException or InvalidOperationException or NotSupportedException)
        {
            return null;
        }
    }

    protected static double Number(object? value) => Convert.ToDouble(value, CultureInfo.InvariantCulture);

    protected abstract ValueTask<TablePulse?> ReadPulseAsync(DirectSql sql, StoredTable table);

    /// <summary>A row for each column of each index, in order: the index's name, and the column's or null.</summary>
    protected virtual string? IndexesSql(DirectSql sql, StoredTable table) => null;
}
