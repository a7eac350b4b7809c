using Diversify.Linq.Text;

namespace Diversify.Linq.Planning;

/// <summary>A segment, and those of its rows that are not struck out.</summary>
internal sealed record LiveSegment(Segment Segment, ulong[] Live, int Count)
{
    public static LiveSegment Whole(Segment segment) => new(segment, Bits.All(segment.Count), segment.Count);

    /// <summary>The struck rows, in order.</summary>
    public ushort[] Struck => field ??= [.. Enumerable.Range(0, Segment.Count).Where(row => !Bits.Has(Live, row)).Select(row => (ushort)row)];
}

/// <summary>A memory index at one moment. It never changes, and the next shares all but what was written.</summary>
/// <param name="Packing">What all snapshots of one load share.</param>
/// <param name="Segments">Its rows, each in just one of them.</param>
/// <param name="Words">By field, the plain words of all rows.</param>
/// <param name="Mark">How far it has followed the writes.</param>
internal sealed record Snapshot(Packing Packing, LiveSegment[] Segments, long[] Words, object Mark)
{
    /// <summary>The timestamp at which its load began.</summary>
    public required long Loaded { get; init; }

    /// <summary>What the book took then. It keeps the words of rows that are gone.</summary>
    public required long BookBytes { get; init; }

    /// <summary>How many rows have come since with a key whose place is not known.</summary>
    public long Unranked { get; init; }

    public MemoryIndex Index => Packing.Index;

    public long Rows => Segments.Sum(each => (long)each.Count);

    public long Bytes => Packing.Book.Bytes + Segments.Sum(each => each.Segment.Bytes + (8L * each.Live.Length));

    public TableSize Size => new(Rows, Words);

    public static long[] WordsOf(IEnumerable<Segment> segments, long[] before) =>
        [.. before.Select((words, field) => words + segments.Sum(segment => segment.Text!.Totals[field]))];

    /// <summary>Strikes out the rows with some keys, and adds what those rows are now.</summary>
    public Snapshot With(IEnumerable<object?[]> keys, List<LooseRow> rows)
    {
        var (segments, words, tokens) = (Segments.ToArray(), Words.ToArray(), new List<int>());
        int Strike(object?[] cells)
        {
            foreach (var (place, each) in segments.Index())
            {
                if (each.Segment.RowWithKey(cells.AsSpan(0, Index.KeyCount), each.Live) is >= 0 and var row)
                {
                    var live = each.Live == Segments[place].Live ? [.. each.Live] : each.Live;
                    Bits.Remove(live, row);
                    each.Segment.Text?.Subtract(row, words, tokens);
                    segments[place] = new(each.Segment, live, each.Count - 1);
                    return each.Segment.RankOf(row);
                }
            }

            return Segment.UnknownRank;
        }

        // Under some collations a row comes with another spelling of the key that was asked for.
        var (writer, struck) = (new SegmentWriter(Packing), new HashSet<object?[]>(SameCells.Instance));
        foreach (var row in rows.Where(row => struck.Add(row.Cells[..Index.KeyCount])))
        {
            row.Rank = Strike(row.Cells);
            writer.Add(row);
        }

        keys.Where(struck.Add).ToList().ForEach(key => Strike(key));
        var added = writer.Finish();
        return this with
        {
            Segments = [.. segments.Where(each => each.Count > 0), .. added.Select(LiveSegment.Whole)],
            Words = WordsOf(added, words),
            Unranked = Unranked + (Packing.HasIntegerKey ? 0 : rows.Count(row => row.Rank == Segment.UnknownRank)),
        };
    }

    /// <summary>Joins the newest segments while they are of like size, so that a row is packed again only a few times.</summary>
    /// <param name="mostRows">How many rows it may pack.</param>
    public Snapshot Merged(int mostRows)
    {
        var (first, rows) = (Segments.Length, 0);
        for (; first > 0 && rows + Segments[first - 1].Count <= mostRows && (rows == 0 || Segments[first - 1].Count <= 2 * rows); first--)
        {
            rows += Segments[first - 1].Count;
        }

        return Segments.Length - first < 2 ? this : this with { Segments = [.. Segments[..first], .. Repacked(Segments[first..])] };
    }

    /// <summary>Packs anew the segments that are much struck out, and the small ones that queries have left.</summary>
    public Snapshot Compacted()
    {
        const long SmallBytes = 1 << 20;
        bool IsWasteful(LiveSegment each) => 4 * each.Count < 3 * each.Segment.Count;
        var loose = Segments.ToLookup(each => IsWasteful(each) || (each.Segment.Bytes < SmallBytes && each.Count < SegmentWriter.MostRows / 8));
        return loose[true].Count() > 8 || loose[true].Any(IsWasteful) ? this with { Segments = [.. loose[false], .. Repacked(loose[true])] } : this;
    }

    private IEnumerable<LiveSegment> Repacked(IEnumerable<LiveSegment> segments)
    {
        var writer = new SegmentWriter(Packing);
        foreach (var (segment, live, _) in segments)
        {
            using var rows = Bits.Rows(live);
            foreach (var row in rows.Span)
            {
                writer.Add(segment.Unpack(row));
            }
        }

        return writer.Finish().Select(LiveSegment.Whole);
    }
}
