using System.Runtime.InteropServices;

namespace Diversify.Linq.Planning;

/// <summary>Packs rows as they come, so that few are held loose.</summary>
internal sealed class SegmentWriter(Packing packing)
{
    /// <summary>Codes also number null, and the end of a range.</summary>
    public const int MostRows = RowBlock.MostRows - 64;

    private const long MostLooseBytes = 48 << 20;

    private readonly List<Segment> _segments = [];
    private readonly List<LooseRow> _rows = [];
    private readonly List<int> _tokens = [];
    private readonly HashSet<object?[]>[] _elements = [.. packing.Index.Collections.Select(_ => new HashSet<object?[]>(SameCells.Instance))];
    private long _looseBytes;

    /// <summary>Of the segments that are done.</summary>
    public long Bytes { get; private set; }

    public long RowsPacked { get; private set; }

    public void Add(LooseRow row)
    {
        var isFull = _rows.Count == MostRows || _looseBytes > MostLooseBytes;
        for (var group = 0; group < _elements.Length; group++)
        {
            isFull |= _elements[group].Count + row.Elements[group]?.Count > MostRows;
        }

        if (isFull)
        {
            Flush();
        }

        for (var text = packing.FirstText; text < row.Cells.Length; text++)
        {
            packing.Book.Encode((string?)row.Cells[text], _tokens);
            _looseBytes += ((string?)row.Cells[text])?.Length ?? 0;
            row.Cells[text] = null;
        }

        for (var vector = packing.FirstVector; vector < packing.FirstText; vector++)
        {
            _looseBytes += 4L * Similarities.VectorTrait.Unbox(row.Cells[vector]).Length;
        }

        for (var group = 0; group < _elements.Length; group++)
        {
            Share(row.Elements[group], group);
        }

        _rows.Add(row);
    }

    public List<Segment> Finish()
    {
        Flush();
        return _segments;
    }

    /// <summary>Equal elements become one object, so that they take no memory while they wait.</summary>
    private void Share(List<object?[]>? elements, int group)
    {
        foreach (ref var cells in CollectionsMarshal.AsSpan(elements))
        {
            if (!_elements[group].Add(cells) && _elements[group].TryGetValue(cells, out var known))
            {
                cells = known;
            }
        }

        if (_elements[group].Count > MostRows)
        {
            throw new IndexRefusedException(packing.Index.Describe(new(
                SearchIndexState.Blocked,
                $"cannot hold a row with more than {MostRows} different elements in {packing.Index.Collections[group].Start}",
                "Take that collection out of HasMemoryIndex.")));
        }
    }

    private void Flush()
    {
        if (_rows.Count > 0)
        {
            _segments.Add(new(packing, _rows, CollectionsMarshal.AsSpan(_tokens)));
            (Bytes, RowsPacked, _looseBytes) = (Bytes + _segments[^1].Bytes, RowsPacked + _rows.Count, 0);
            _rows.Clear();
            _tokens.Clear();
            Array.ForEach(_elements, elements => elements.Clear());
        }
    }
}
