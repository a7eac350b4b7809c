using System.Globalization;
using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>A text index and the head of its log at one moment, read by one statement.</summary>
/// <param name="Build">A random number, drawn again whenever the index is emptied.</param>
/// <param name="Position">How far it has followed its log.</param>
/// <param name="Generations">The last refreshes, as rising numbers.</param>
/// <param name="Totals">The count of split rows, of all rows, and of the words in each field.</param>
/// <param name="Head">The end of the log.</param>
internal sealed record IndexState(long Build, LogPosition Position, string Generations, string Totals, LogHead Head)
{
    // A process that has the words of one of these generations reads only those that changed since.
    private const int GenerationsKept = 64;

    /// <summary>Whether its tables also hold a build of another database's.</summary>
    public bool HasOthers { get; init; }

    public long Generation => long.Parse(Generations.AsSpan(Generations.LastIndexOf(' ') + 1), CultureInfo.InvariantCulture);

    /// <summary>How many rows have their tokens in several parts.</summary>
    public long SplitRows => Numbers(Totals).FirstOrDefault();

    public long Rows => Numbers(Totals).ElementAtOrDefault(1);

    /// <summary>Null unless the index can vouch for itself: it missed no change, and none of its tables was emptied.</summary>
    public static async ValueTask<IndexState?> ReadAsync(IndexInspection index, DirectSql sql)
    {
        if (index is not { HasTables: true, IsWatched: true, CanRead: true }
            || await sql.ListAsync(index.Store.StateQuery, index.Stamp).ConfigureAwait(false) is not [var row])
        {
            return null;
        }

        long Number(int column) => Convert.ToInt64(row[column], CultureInfo.InvariantCulture);
        var position = LogPosition.Parse(new(Number(1), (string)row[2]!), (string)row[3]!);
        var state = new IndexState(Number(0), position, (string)row[4]!, (string)row[5]!, index.Store.Log.HeadOf(row.AsSpan(11)))
        {
            HasOthers = Number(10) > 1,
        };
        var (holdsAnchor, hasRows, hasWords, hasTokens) = (Number(6) == 1, Number(7) == 1, Number(8) == 1, Number(9) == 1);
        return holdsAnchor && position.Next <= state.Head.Horizon && hasTokens && (hasRows || state.Rows == 0)
            && (hasWords || Numbers(state.Totals).Skip(2).Sum() == 0)
            ? state
            : null;
    }

    public bool Follows(long generation) => Numbers(Generations).Contains(generation);

    public TableSize SizeFor(int fields) =>
        Numbers(Totals) is [_, var rows, .. var words] ? new(rows, words) : new(0, new long[fields]);

    /// <summary>By the clock, so that a refresh that was rolled back shares no number with a later one.</summary>
    public IndexState Advanced(LogPosition position, TableSize size, long splitRows) => this with
    {
        Position = position,
        Generations = Join([.. Numbers(Generations).TakeLast(GenerationsKept), Math.Max(Generation + 1, DateTime.UtcNow.Ticks)]),
        Totals = Join([splitRows, size.Rows, .. size.Words]),
    };

    private static string Join(long[] numbers) => string.Join(' ', numbers.Select(number => KeyCodec.TextOf(number)));

    private static long[] Numbers(string text) =>
        Array.ConvertAll(text.Split(' ', StringSplitOptions.RemoveEmptyEntries), LogPosition.Number);
}
