namespace Diversify.Linq.Planning;

/// <summary>Keeps the best rows of a stream, in memory that follows <paramref name="capacity"/> and not the stream.</summary>
internal sealed class BestRows(int capacity)
{
    private readonly List<Row> _rows = [];
    private double _lowestKept = double.NegativeInfinity;

    /// <summary>Whether a row with this score could be among the best, so is worth making.</summary>
    public bool Wants(double score) => score >= _lowestKept;

    public void Add(Row row)
    {
        _rows.Add(row);
        if (_rows.Count >= (2L * capacity) + 64)
        {
            Sorted();
        }
    }

    /// <summary>The best rows so far, in rank order.</summary>
    public List<Row> Sorted()
    {
        Row.Sort(_rows);
        if (_rows.Count > capacity)
        {
            _lowestKept = _rows[Math.Max(0, capacity - 1)].Score;
            _rows.RemoveRange(capacity, _rows.Count - capacity);
        }

        return _rows;
    }
}
