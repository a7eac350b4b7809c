namespace Diversify.Linq.Planning;

/// <summary>A row of a snapshot, with a score.</summary>
/// <param name="Score">Or what it is sorted by.</param>
/// <param name="Position">Orders rows of equal score, unless it is <see cref="Segment.UnknownPosition"/>.</param>
/// <param name="Segment">The place of its segment.</param>
/// <param name="Row">Its place in that.</param>
internal readonly record struct Slot(double Score, long Position, int Segment, ushort Row);

/// <summary>Some rows of a snapshot: for each segment its <see cref="Bits"/>, or null for none. They never change.</summary>
internal sealed class RowSet(Snapshot snapshot, ulong[]?[] bits)
{
    private long? _count;

    public Snapshot Snapshot => snapshot;

    public long Count => _count ??= bits.Sum(rows => (long)Bits.Count(rows));

    /// <summary>The places of the segments in which it has rows.</summary>
    public IEnumerable<int> Segments => Enumerable.Range(0, bits.Length).Where(segment => bits[segment] is not null);

    public ulong[]? this[int segment] => bits[segment];

    public static RowSet All(Snapshot snapshot) => new(snapshot, Array.ConvertAll(snapshot.Segments, each => (ulong[]?)each.Live));

    public static RowSet Of(Snapshot snapshot, IEnumerable<Slot> slots)
    {
        var bits = new ulong[]?[snapshot.Segments.Length];
        foreach (var slot in slots)
        {
            Bits.Add(bits[slot.Segment] ??= Bits.None(snapshot.Segments[slot.Segment].Segment.Count), slot.Row);
        }

        return new(snapshot, bits);
    }

    public Segment SegmentAt(int place) => snapshot.Segments[place].Segment;

    public RowSet Where(TestKernel test) => test == ConstantTest.True ? this : Narrowed((segment, rows) => test.Narrow(SegmentAt(segment), rows));

    public RowSet And(RowSet others) => Narrowed((segment, rows) => Bits.And(rows, others[segment] ?? new ulong[rows.Length]));

    /// <summary>Lets an action take rows out of a copy of each segment's.</summary>
    public RowSet Narrowed(Action<int, Span<ulong>> narrow)
    {
        var narrowed = new ulong[]?[bits.Length];
        foreach (var segment in Segments)
        {
            using var rows = Scratch<ulong>.CopyOf(bits[segment]);
            narrow(segment, rows.Span);
            narrowed[segment] = Bits.IsEmpty(rows.Span) ? null : [.. rows.Span];
        }

        return new(snapshot, narrowed);
    }
}
