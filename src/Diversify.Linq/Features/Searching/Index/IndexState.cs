using System.Data.Common;
using System.Globalization;
using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>A text index at one moment, read by one statement.</summary>
internal sealed record IndexState
{
    // A process that has the words of one of these generations reads only those that changed since.
    private const int GenerationsKept = 64;

    private static readonly IndexState Damaged = new()
    {
        IsIntact = false,
        Build = 0,
        Generations = "0",
        Totals = "",
        Pending = 0,
        NeedsRestart = false,
        Marks = 0,
        HasTokenIndex = false,
        HidesRows = false,
    };

    /// <summary>Whether it has this release's format and this model's columns, and its triggers stand.</summary>
    public required bool IsIntact { get; init; }

    /// <summary>A random number, drawn again whenever the index is emptied.</summary>
    public required long Build { get; init; }

    /// <summary>The last refreshes, as rising numbers.</summary>
    public required string Generations { get; init; }

    /// <summary>The count of huge rows, of all rows, and of the words in each field.</summary>
    public required string Totals { get; init; }

    public required long Pending { get; init; }

    /// <summary>Whether rows may have changed that are not pending.</summary>
    public required bool NeedsRestart { get; init; }

    /// <summary>Differs for any two sets of pending rows.</summary>
    public required long Marks { get; init; }

    public required bool HasTokenIndex { get; init; }

    /// <summary>Whether row-level security applies to this user.</summary>
    public required bool HidesRows { get; init; }

    public long Generation =>
        long.Parse(Generations.AsSpan(Generations.LastIndexOf(' ') + 1), CultureInfo.InvariantCulture);

    public long HugeRows => Numbers(Totals).FirstOrDefault();

    /// <summary>Null if the index is not there.</summary>
    public static async ValueTask<IndexState?> ReadAsync(TextStore store, DirectSql sql)
    {
        try
        {
            var rows = await sql.ListAsync(store.StateQuery).ConfigureAwait(false);
            return rows is [var row] ? Of(row, store.Shape) : Damaged;
        }
        catch (DbException error) when (store.IsMissing(error))
        {
            var canAsk = !(store.ErrorsEndTransactions && sql.IsInTransaction);
            return canAsk && await store.IsReadableAsync(sql).ConfigureAwait(false) is not null ? Damaged : null;
        }
    }

    /// <summary>Likewise, by one more statement, so that none fails.</summary>
    public static async ValueTask<IndexState?> ReadWarilyAsync(TextStore store, DirectSql sql) =>
        await store.IsReadableAsync(sql).ConfigureAwait(false) is true
            ? await ReadAsync(store, sql).ConfigureAwait(false)
            : null;

    public bool Follows(long generation) => Numbers(Generations).Contains(generation);

    public TableSize SizeFor(int fields) =>
        Numbers(Totals) is [_, var rows, .. var words] ? new(rows, words) : new(0, new long[fields]);

    /// <summary>By the clock, so that a refresh that was rolled back shares no number with a later one.</summary>
    public IndexState Advanced(TableSize size, long hugeRows) => this with
    {
        Generations = Join(
            [.. Numbers(Generations).TakeLast(GenerationsKept), Math.Max(Generation + 1, DateTime.UtcNow.Ticks)]),
        Totals = Join([hugeRows, size.Rows, .. size.Words]),
    };

    private static string Join(long[] numbers) => string.Join(' ', numbers.Select(number => KeyCodec.TextOf(number)));

    private static long[] Numbers(string text) => Array.ConvertAll(
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        number => long.Parse(number, CultureInfo.InvariantCulture));

    private static IndexState Of(object?[] row, TextIndexShape shape)
    {
        long Number(int column) => Convert.ToInt64(row[column], CultureInfo.InvariantCulture);
        var isIntact = Number(0) == TextIndexShape.Version && shape.Fingerprint.Equals(row[1]) && Number(8) == 1;
        return !isIntact ? Damaged : new()
        {
            IsIntact = true,
            Build = Number(2),
            Generations = (string)row[3]!,
            Totals = (string)row[4]!,
            Pending = Number(5),
            NeedsRestart = Number(6) < Number(5),
            Marks = Number(7),
            HasTokenIndex = Number(9) == 1,
            HidesRows = Number(10) == 1,
        };
    }
}
