using System.Globalization;

namespace Diversify.Linq.Databases;

/// <summary>Names one entry of a change log, and orders it among the others.</summary>
/// <param name="At">The entry's number on SQLite, and its transaction's on PostgreSQL.</param>
/// <param name="Mark">Random, so that no entry is taken for one that had its number before a rollback or a restore.</param>
internal readonly record struct EntryId(long At, string Mark);

/// <summary>
/// How far one reader has followed a change log. Transactions do not commit in the order of their numbers, so it keeps
/// those that it has passed while they were open, as a snapshot does.
/// </summary>
/// <param name="Anchor">An entry before all the unread ones. While it is there, none of those has been trimmed.</param>
/// <param name="Next">Entries from this number on are unread.</param>
/// <param name="Open">So are those with these lower numbers.</param>
/// <param name="Partial">So are those after this one that share its number.</param>
internal sealed record LogPosition(EntryId Anchor, long Next, long[] Open, EntryId? Partial = null)
{
    /// <summary>All but the anchor, as it is stored: <c>next;open,open;at:mark</c>, or just the first of these.</summary>
    public string Unread => string.Create(
        CultureInfo.InvariantCulture,
        $"{Next};{string.Join(',', Open)};{(Partial is var (at, mark) ? $"{at}:{mark}" : "")}");

    public static LogPosition Parse(EntryId anchor, string unread)
    {
        var parts = $"{unread};;".Split(';');
        return new(anchor, Number(parts[0]), Numbers(parts[1]), parts[2].Split(':') is [var at, var mark] ? new(Number(at), mark) : null);
    }

    public static long Number(string digits) => long.Parse(digits, CultureInfo.InvariantCulture);

    public static long[] Numbers(string list) => Array.ConvertAll(list.Split(',', StringSplitOptions.RemoveEmptyEntries), Number);

    /// <summary>The position of a reader that has read on, in order, as far as an entry.</summary>
    /// <param name="entry">The last entry that it read.</param>
    /// <param name="stillOpen">The transactions that were open when it began.</param>
    public LogPosition After(EntryId entry, IEnumerable<long> stillOpen)
    {
        var next = Math.Max(Next, entry.At + 1);
        var notReached = Open.Concat(Partial is { } begun ? [begun.At] : []).Where(at => at > entry.At);
        return new(Anchor, next, [.. notReached.Union(stillOpen.Where(at => at < next && at != entry.At))], entry);
    }
}

/// <summary>The end of a change log, as one statement saw it.</summary>
/// <param name="Position">That of a reader who has read all that the statement could.</param>
/// <param name="Horizon">No entry that it could see has this number or a higher one.</param>
/// <param name="EndsAtAnchor">Whether it saw no entry after the position's anchor.</param>
internal sealed record LogHead(LogPosition Position, long Horizon, bool EndsAtAnchor)
{
    /// <summary>The number of the caller's transaction, if that has written. Nobody else sees its entries.</summary>
    public long? Own { get; init; }

    /// <summary>Differs between two servers, and after a restart, which may have been from a backup.</summary>
    public string Server { get; init; } = "";

    /// <summary>False if it may be in the past without knowing which transactions were open then.</summary>
    public bool IsComparable { get; init; } = true;

    /// <summary>Whether every transaction that another head saw as finished is finished for this one.</summary>
    public bool IsAtOrAfter(LogHead other) => IsComparable && Horizon >= other.Horizon && Position.Next >= other.Position.Next
        && Position.Open.All(at => at >= other.Horizon || other.Position.Open.Contains(at));
}
