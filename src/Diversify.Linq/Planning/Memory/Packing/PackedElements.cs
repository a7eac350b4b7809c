using System.Runtime.InteropServices;

namespace Diversify.Linq.Planning;

/// <summary>Rows with the columns of one <see cref="ColumnGroup"/>.</summary>
internal class ColumnBlock : RowBlock
{
    /// <param name="codecs">The group's columns.</param>
    /// <param name="rows">Cells that start with their values.</param>
    public ColumnBlock(ColumnCodec[] codecs, List<object?[]> rows)
        : base(rows.Count)
    {
        using var values = Scratch<object?>.Rent(rows.Count);
        Columns = [.. codecs.Select((codec, column) =>
        {
            for (var row = 0; row < rows.Count; row++)
            {
                values.Values[row] = rows[row][column];
            }

            return new PackedColumn(codec, values.Span);
        })];
        values.Span.Clear();
    }

    public PackedColumn[] Columns { get; }

    public virtual long Bytes => Columns.Sum(column => column.Bytes);

    public IEnumerable<object?> ValuesAt(int row) => Columns.Select(column => column.ValueOf(column.CodeAt(row)));
}

/// <summary>
/// One collection of a segment's rows. Its different elements are a block of their own, so a test of a tag is run once for each
/// tag, however many rows have it.
/// </summary>
internal sealed class PackedElements
{
    private readonly int[] _starts;
    private readonly ushort[] _elements;
    private readonly int[] _holderStarts;
    private readonly ushort[] _holders;

    /// <param name="codecs">The elements' columns.</param>
    /// <param name="rows">For each row, its elements' cells.</param>
    public PackedElements(ColumnCodec[] codecs, List<List<object?[]>?> rows)
    {
        var (known, different) = (new Dictionary<object?[], ushort>(SameCells.Instance), new List<object?[]>());
        (_starts, _elements) = (new int[rows.Count + 1], new ushort[rows.Sum(elements => elements?.Count ?? 0)]);
        for (var (row, next) = (0, 0); row < rows.Count; _starts[++row] = next)
        {
            foreach (var cells in CollectionsMarshal.AsSpan(rows[row]))
            {
                ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(known, cells, out var isKnown);
                _elements[next++] = isKnown ? number : number = (ushort)different.Count;
                if (!isKnown)
                {
                    different.Add(cells);
                }
            }
        }

        (Different, _holderStarts, _holders) = (new(codecs, different), new int[different.Count + 1], new ushort[_elements.Length]);
        Array.ForEach(_elements, element => _holderStarts[element]++);
        for (var element = 1; element < _holderStarts.Length; element++)
        {
            _holderStarts[element] += _holderStarts[element - 1];
        }

        for (var row = rows.Count - 1; row >= 0; row--)
        {
            foreach (var element in Of(row))
            {
                _holders[--_holderStarts[element]] = (ushort)row;
            }
        }
    }

    public ColumnBlock Different { get; }

    public long Bytes => Different.Bytes + (4L * (_starts.Length + _holderStarts.Length + _elements.Length));

    /// <summary>A row's elements, as rows of <see cref="Different"/>.</summary>
    public ReadOnlySpan<ushort> Of(int row) => _elements.AsSpan(_starts[row].._starts[row + 1]);

    /// <summary>The rows that have an element, in order. One that has it twice is there twice.</summary>
    public ReadOnlySpan<ushort> HoldersOf(int element) => _holders.AsSpan(_holderStarts[element].._holderStarts[element + 1]);
}

/// <summary>Compares cells by <see cref="SameValue"/>.</summary>
internal sealed class SameCells : IEqualityComparer<object?[]>
{
    public static SameCells Instance { get; } = new();

    public bool Equals(object?[]? x, object?[]? y) => x.AsSpan().SequenceEqual(y, SameValue.Instance!);

    public int GetHashCode(object?[] cells) => cells.Aggregate(0, HashCode.Combine);
}
