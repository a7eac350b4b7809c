namespace Diversify.Linq.Text;

/// <summary>The rows of a whole table, and the words in each of its fields.</summary>
internal sealed class TableSize(long rows, long[] words)
{
    public long Rows { get; private set; } = rows;

    public long[] Words => words;

    public void Add(ReadOnlySpan<int> lengths, int times = 1)
    {
        Rows += times;
        for (var field = 0; field < words.Length; field++)
        {
            words[field] += (long)times * lengths[field];
        }
    }

    /// <summary>Adds a row, and counts it for each form that it holds.</summary>
    public void Add(RowWords row)
    {
        Add(row.Lengths);
        foreach (var hit in row.Hits.Count > 1 ? row.Hits.DistinctBy(hit => hit.Form) : row.Hits)
        {
            hit.Form.Rows++;
        }
    }

    public TableSize Of(IEnumerable<int> fields) => new(Rows, [.. fields.Select(field => words[field])]);

    public TableSize Copy() => new(Rows, [.. words]);
}
