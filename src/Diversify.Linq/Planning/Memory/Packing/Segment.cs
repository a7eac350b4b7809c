using System.Collections.Concurrent;
using System.Text;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Planning;

/// <summary>One row on its way into a segment.</summary>
/// <param name="Cells">The columns of the row's group, then its vectors, and then its texts.</param>
/// <param name="Elements">For each collection, the columns of each element.</param>
internal sealed record LooseRow(object?[] Cells, List<object?[]>?[] Elements)
{
    /// <summary>Its place in the order of keys, where only the database knows that order.</summary>
    public int Rank { get; set; } = Segment.UnknownRank;

    public long Bytes => Cells.Sum(cell => cell switch { string text => 2L * text.Length, float[] vector => 4L * vector.Length, _ => 32 })
        + Elements.Sum(elements => 64L * (elements?.Count ?? 0));
}

/// <summary>How one load of a memory index packs its rows.</summary>
/// <param name="Index">The declaration.</param>
/// <param name="Codecs">Those of the row's group, and then those of each collection.</param>
/// <param name="HasIntegerKey">Whether a row's key is its place among ties.</param>
internal sealed record Packing(MemoryIndex Index, ColumnCodec[][] Codecs, bool HasIntegerKey)
{
    public WordBook Book { get; } = new();

    /// <summary>Whether the database holds a given text equal to a stored one, as far as it was asked.</summary>
    public ConcurrentDictionary<(IndexedPath Column, string Given, string Stored), bool> Verdicts { get; } = new();

    public int FirstVector => Codecs[0].Length;

    public int FirstText => FirstVector + Index.Vectors.Count;

    public ColumnCodec CodecOf(IndexedPath column) => Codecs[column.Group.Number + 1][column.Number];
}

/// <summary>Some rows of a memory index. It never changes: a written row is struck out of its snapshot, and added in another segment.</summary>
internal sealed class Segment : ColumnBlock
{
    public const int UnknownRank = int.MaxValue;

    /// <summary>A position that orders no tie.</summary>
    public const long UnknownPosition = long.MaxValue;

    private readonly int[]? _ranks;

    /// <param name="packing">The index.</param>
    /// <param name="rows">The rows, whose texts are not read.</param>
    /// <param name="tokens">Those texts, from <see cref="WordBook.Encode"/>.</param>
    public Segment(Packing packing, List<LooseRow> rows, ReadOnlySpan<int> tokens)
        : base(packing.Codecs[0], rows.ConvertAll(row => row.Cells))
    {
        Elements = [.. packing.Codecs.Skip(1).Select((codecs, group) => new PackedElements(codecs, rows.ConvertAll(row => row.Elements[group])))];
        Vectors = [.. packing.Index.Vectors.Select(vector => new PackedVectors(rows.ConvertAll(row => row.Cells[packing.FirstVector + vector.Number])))];
        Text = packing.Index.Texts.Count == 0 ? null : new(packing.Book, packing.Index.Texts.Count, tokens, Count);
        _ranks = packing.HasIntegerKey ? null : [.. rows.Select(row => row.Rank)];
        LowestPosition = _ranks?.Contains(UnknownRank) == true ? long.MinValue : Enumerable.Range(0, Count).Min(PositionOf);
        Bytes = base.Bytes + Elements.Sum(each => each.Bytes) + Vectors.Sum(each => each.Bytes) + (Text?.Bytes ?? 0) + (4L * (_ranks?.Length ?? 0));
    }

    public PackedElements[] Elements { get; }

    public PackedVectors[] Vectors { get; }

    public PackedText? Text { get; }

    /// <summary>No row of it wins a tie against one with a lower position than this.</summary>
    public long LowestPosition { get; }

    public override long Bytes { get; }

    /// <summary>Orders rows as the database orders their keys.</summary>
    public long PositionOf(int row) => _ranks is { } ranks ? ranks[row] == UnknownRank ? UnknownPosition : ranks[row]
        : Columns[0].IsExact ? (long)Columns[0].Numbers[Columns[0].CodeAt(row)]
        : (long)Columns[0].ValueOf(Columns[0].CodeAt(row))!;

    public int RankOf(int row) => _ranks?[row] ?? UnknownRank;

    /// <summary>The one of some rows that has a key; −1 if there is none.</summary>
    public int RowWithKey(ReadOnlySpan<object?> key, ReadOnlySpan<ulong> among)
    {
        // Every part must be here. That with the most values leads to the fewest rows.
        var (codes, leading) = (new int[key.Length][], 0);
        for (var part = 0; part < key.Length; part++)
        {
            if ((codes[part] = [.. Columns[part].CodesOf(Columns[part].Codec.StoredOf(key[part]!))]) is [])
            {
                return -1;
            }

            leading = Columns[part].Numbers.Length > Columns[leading].Numbers.Length ? part : leading;
        }

        foreach (var code in codes[leading])
        {
            for (var row = Columns[leading].RowWith(code); row >= 0; row = Columns[leading].RowWith(code, row + 1))
            {
                if (Bits.Has(among, row) && codes.Index().All(part => part.Item.Contains(Columns[part.Index].CodeAt(row))))
                {
                    return row;
                }
            }
        }

        return -1;
    }

    public LooseRow Unpack(int row)
    {
        var texts = new string?[Text?.Totals.Length ?? 0];
        Text?.Read(row, texts, [], new StringBuilder());
        return new(
            [.. ValuesAt(row), .. Vectors.Select(vectors => vectors.ArrayAt(row)), .. texts],
            [.. Elements.Select(elements => elements.Of(row).ToArray().Select(element => elements.Different.ValuesAt(element).ToArray()).ToList())])
        {
            Rank = RankOf(row),
        };
    }
}

internal static class PackedPaths
{
    /// <summary>The block of a segment that has a group's columns.</summary>
    public static ColumnBlock In(this ColumnGroup group, Segment segment) => group.Number < 0 ? segment : segment.Elements[group.Number].Different;

    public static PackedColumn In(this IndexedPath column, Segment segment) => column.Group.In(segment).Columns[column.Number];
}

/// <summary>A column of vectors, one after another in memory.</summary>
internal sealed class PackedVectors
{
    private readonly float[] _values;
    private readonly int[] _starts;

    public PackedVectors(List<object?> rows)
    {
        var vectors = rows.ConvertAll(VectorTrait.Unbox);
        (_values, _starts, Directions) = (new float[vectors.Sum(vector => vector.Length)], new int[rows.Count + 1], new Direction[rows.Count]);
        foreach (var (row, vector) in vectors.Index())
        {
            var place = _values.AsMemory(_starts[row], vector.Length);
            vector.CopyTo(place);
            (_starts[row + 1], Directions[row]) = (_starts[row] + vector.Length, Direction.Of(place));
        }
    }

    public Direction[] Directions { get; }

    public long Bytes => (4L * _values.Length) + (28L * _starts.Length);

    /// <summary>A copy; null for a missing or empty one.</summary>
    public float[]? ArrayAt(int row) => _starts[row] == _starts[row + 1] ? null : _values[_starts[row].._starts[row + 1]];
}
