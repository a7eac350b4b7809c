using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>
/// The rows that were written since an index was refreshed. A search adds them to what is stored, so nothing lags. It
/// follows the log from a position of its own, and new writes make a new segment, as in a log-structured merge tree.
/// </summary>
/// <param name="Generation">That of the stored index to which it adds.</param>
/// <param name="Position">How far it has followed the log.</param>
/// <param name="Segments">The oldest first.</param>
/// <param name="Size">Of the whole table as it is now.</param>
internal sealed record Backlog(long Generation, LogPosition Position, Segment[] Segments, TableSize Size)
{
    /// <summary>With more writes than this, a search does without the index.</summary>
    public const int MostRows = 50_000;

    private static readonly long MostBytes = Math.Min(512 << 20, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8);

    /// <summary>Likewise with more text than this, old and new.</summary>
    public static long MostTextBytes => MostBytes / 4;

    /// <summary>The log's head once its rows had been read. Their text may be as new as that.</summary>
    public LogHead? Seen { get; init; }

    /// <summary>Whether it holds writes that only the caller's transaction can see.</summary>
    public bool IsPrivate { get; init; }

    public long Bytes => Segments.Sum(segment => segment.Bytes);

    public static Backlog Empty(IndexState state, int fields) => new(state.Generation, state.Position, [], state.SizeFor(fields));

    public Change? Find(object stored) =>
        Array.FindLast(Segments, segment => segment.Changes.ContainsKey(stored))?.Changes[stored];

    /// <summary>The same with the rows of further entries; null if that is too much.</summary>
    public async ValueTask<Backlog?> ExtendedAsync(List<LogEntry> entries, IndexState state, ChangeReader reader)
    {
        if (await reader.RowsOfAsync(entries, Position, state).ConfigureAwait(false) is not { } rows)
        {
            return null;
        }

        var (segment, size, room) = (new Segment(), Size.Copy(), MostBytes - Bytes);
        foreach (var batch in ChangeReader.Batches(rows))
        {
            foreach (var change in await reader.ReadAsync(batch, state, this).ConfigureAwait(false))
            {
                segment.Add(change);
                change.Sides.ToList().ForEach(side => size.Add(side.Row.Lengths, side.Sign));
                if (segment.Bytes > room)
                {
                    return null;
                }
            }
        }

        // What is not kept is not worth merging.
        var isPrivate = entries.Exists(entry => entry.Id.At == state.Head.Own);
        List<Segment> segments = [.. Segments, .. segment.Changes.Count > 0 ? [segment] : (Segment[])[]];
        while (!isPrivate && segments is [.., var older, var newer] && older.Bytes < 2 * newer.Bytes)
        {
            segments = [.. segments[..^2], older.Merged(newer)];
        }

        return segments.Sum(each => each.Changes.Count) > MostRows
            ? null
            : new(Generation, state.Head.Position, [.. segments], size) { IsPrivate = isPrivate };
    }

    /// <summary>The rows that match now and did not in the stored index, and those for which it is the other way round.</summary>
    public (List<object> Gained, List<object> Lost) Match(TokenQuery query)
    {
        var net = new Dictionary<object, int>();
        Array.ForEach(Segments, segment => segment.Match(query, net));
        return ([.. net.Where(row => row.Value > 0).Select(row => row.Key)], [.. net.Where(row => row.Value < 0).Select(row => row.Key)]);
    }
}
