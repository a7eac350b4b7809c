using System.Collections;

namespace Diversify.Linq.Counting;

/// <summary>Rows that agree in all the keys of a <see cref="Grouping"/>. It is reused for the next group.</summary>
internal sealed class Group
{
    public int Rows { get; private set; }

    public ConditionSet Mask { get; private set; }

    /// <summary>The values and tags of <see cref="Grouping.Facets"/> that its rows have, without nulls.</summary>
    public List<(Facet Facet, object Value)> Values { get; } = [];

    /// <summary>Its tag of <see cref="Grouping.JoinedTags"/>.</summary>
    public object? Tag { get; set; }

    /// <summary>Each of <see cref="Grouping.Counted"/> that some of its rows pass, and how many do.</summary>
    public List<(int Test, int Rows)> Counted { get; } = [];

    /// <summary>Starts anew, from cells that begin with <see cref="Grouping.Keys"/>.</summary>
    public Group Read(Grouping grouping, object?[] cells, int rows)
    {
        (Rows, Mask) = (rows, ConditionSet.Read(cells.AsSpan(0, grouping.Mask.Count)));
        Values.Clear();
        Counted.Clear();
        for (var i = 0; i < grouping.Facets.Count; i++)
        {
            var (facet, cell) = (grouping.Facets[i], cells[grouping.Mask.Count + i]);
            if (facet.IsTags && cell is IEnumerable tags)
            {
                AddTags(facet, tags);
            }
            else if (cell is not null)
            {
                Values.Add((facet, cell));
            }
        }

        return this;
    }

    private void AddTags(Facet facet, IEnumerable tags) =>
        Values.AddRange(tags.OfType<object>().DistinctBy(ValueText.Format).Select(tag => (facet, tag)));
}
