namespace Diversify.Linq.Counting;

/// <summary>Reads a facet's tags from a memory index. A tag counts once for a row, however many of its elements have it.</summary>
internal sealed class TagReader(ElementQuery query, TestKernel filter, KeyCoder coder)
{
    // For the segment that was read last. An element that does not count has the tag −1.
    private (Segment? Segment, int[] TagOfElement, int End, Func<int, object?> TagOf) _last;

    public static TagReader? Of(IndexCompiler compiler, Facet facet) => compiler.ElementsOf(facet.Value) is { } query
        && compiler.FilterOf(query) is { } filter && compiler.Within(query, () => compiler.CoderOf(query.Value)) is { } coder
            ? new(query, filter, coder)
            : null;

    /// <summary>A tag of the segment that was read last.</summary>
    public object? TagOf(int code) => _last.TagOf(code);

    /// <summary>By tag, how many of some rows have it.</summary>
    public int[] Count(Segment segment, ReadOnlySpan<ushort> rows)
    {
        var (elements, tags) = (segment.Elements[query.Group.Number], Prepare(segment));
        var (counts, lastRow) = (new int[_last.End], new int[_last.End]);
        foreach (var row in rows)
        {
            foreach (var element in elements.Of(row))
            {
                if (tags[element] is >= 0 and var tag)
                {
                    counts[tag] += lastRow[tag] != row + 1 ? 1 : 0;
                    lastRow[tag] = row + 1;
                }
            }
        }

        return counts;
    }

    /// <summary>Each tag of each of some rows, with that row's place among them; and the end of the tags.</summary>
    public (List<int> Places, List<int> Tags, int End) Pairs(Segment segment, ReadOnlySpan<ushort> rows)
    {
        var (elements, tagOf) = (segment.Elements[query.Group.Number], Prepare(segment));
        var (places, tags, lastPlace) = (new List<int>(), new List<int>(), new int[_last.End]);
        for (var place = 0; place < rows.Length; place++)
        {
            foreach (var element in elements.Of(rows[place]))
            {
                if (tagOf[element] is >= 0 and var tag && lastPlace[tag] != place + 1)
                {
                    lastPlace[tag] = place + 1;
                    places.Add(place);
                    tags.Add(tag);
                }
            }
        }

        return (places, tags, _last.End);
    }

    /// <summary>Each pair of a tag and one of another facet's, where all of some rows that have the first have the second.</summary>
    public List<(object Tag, object Implied)> Implying(TagReader others, RowSet rows)
    {
        var implied = new Dictionary<object, List<object>>();
        foreach (var place in rows.Segments)
        {
            using var listed = Bits.Rows(rows[place]);
            var (own, other) = (Pairs(rows.SegmentAt(place), listed.Span), others.Pairs(rows.SegmentAt(place), listed.Span));
            var shared = new List<int>?[own.End];
            for (var (pair, from, to) = (0, 0, 0); pair < own.Tags.Count; pair++)
            {
                for (; from < other.Places.Count && other.Places[from] < own.Places[pair]; from++)
                {
                }

                for (to = from; to < other.Places.Count && other.Places[to] == own.Places[pair]; to++)
                {
                }

                var left = shared[own.Tags[pair]] ??= other.Tags[from..to];
                for (var i = left.Count - 1; i >= 0; i--)
                {
                    if (other.Tags.IndexOf(left[i], from, to - from) < 0)
                    {
                        left.RemoveAt(i);
                    }
                }
            }

            foreach (var (tag, left) in shared.Index().Where(each => each.Item is not null))
            {
                var values = left!.ConvertAll(code => others.TagOf(code)!);
                implied[TagOf(tag)!] = implied.TryGetValue(TagOf(tag)!, out var before) ? [.. before.Intersect(values)] : values;
            }
        }

        return [.. implied.SelectMany(each => each.Value, (each, other) => (each.Key, other))];
    }

    private int[] Prepare(Segment segment)
    {
        if (_last.Segment != segment)
        {
            var different = query.Group.In(segment);
            var (passing, tags) = (Bits.All(different.Count), new int[different.Count]);
            filter.Narrow(different, passing);
            using var listed = Bits.Rows(passing);
            using var codes = Scratch<int>.Rent(listed.Count);
            var (end, tagOf) = coder(different, listed.Span, codes.Span);
            Array.Fill(tags, -1);
            for (var i = 0; i < listed.Count; i++)
            {
                tags[listed.Values[i]] = tagOf(codes.Values[i]) is null ? -1 : codes.Values[i];
            }

            _last = (segment, tags, end, tagOf);
        }

        return _last.TagOfElement;
    }
}
