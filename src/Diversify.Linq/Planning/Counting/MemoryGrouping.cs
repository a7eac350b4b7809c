using System.Runtime.InteropServices;

namespace Diversify.Linq.Counting;

/// <summary>A <see cref="Grouping"/> as kernels over a memory index.</summary>
internal sealed class MemoryGrouping(Grouping grouping, List<KeyCoder> keys, TagReader? joined, List<TestKernel> counted)
{
    /// <summary>Null if the index cannot give all of it exactly.</summary>
    public static MemoryGrouping? Of(IndexCompiler compiler, Grouping grouping, FacetWriter writer)
    {
        List<KeyCoder?> keys = [.. grouping.Keys(facet => facet.IsTags ? facet.Value : writer.ValueOf(facet)).Select(compiler.CoderOf)];
        List<TestKernel?> counted = [.. grouping.Counted.Select(compiler.TestOf)];
        var joined = grouping.JoinedTags is { } tags ? TagReader.Of(compiler, tags) : null;
        return keys.Contains(null) || counted.Contains(null) || (joined is null && grouping.JoinedTags is not null)
            ? null
            : new(grouping, keys!, joined, counted!);
    }

    public List<Group> Groups(RowSet rows, CancellationToken cancellationToken)
    {
        // For each group, its rows and then those that pass each test.
        var sums = new Dictionary<ValueList, (object?[] Keys, int[] Counts)>();
        foreach (var place in rows.Segments)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Add(rows.SegmentAt(place), rows[place]!, sums);
        }

        return [.. sums.Values.Select(sum =>
        {
            var group = new Group().Read(grouping, sum.Keys, sum.Counts[0]);
            group.Tag = joined is null ? null : sum.Keys[^1];
            group.Counted.AddRange(sum.Counts.Skip(1).Index().Where(test => test.Item > 0));
            return group;
        })];
    }

    private void Add(Segment segment, ulong[] bits, Dictionary<ValueList, (object?[] Keys, int[] Counts)> sums)
    {
        using var listed = Bits.Rows(bits);
        var (rows, groups) = (listed.Span.ToArray(), new int[listed.Count]);
        var (end, keysOf) = RowGroups.Number(keys, segment, rows, groups);
        if (joined is not null)
        {
            var (places, tags, size) = joined.Pairs(segment, rows);
            (rows, groups, var ofRow) = ([.. places.Select(place => rows[place])], [.. places.Select(place => groups[place])], keysOf);
            (end, var partsOf) = RowGroups.Combine(groups, end, CollectionsMarshal.AsSpan(tags), size);
            keysOf = pair => partsOf(pair) is var (group, tag) ? [.. ofRow(group), joined.TagOf(tag)] : [];
        }

        List<int[]> counts = [RowGroups.Sizes(groups, end)];
        foreach (var test in counted)
        {
            using var passing = Scratch<ulong>.CopyOf(bits);
            test.Narrow(segment, passing.Span);
            counts.Add(new int[end]);
            for (var (i, sizes) = (0, counts[^1]); i < rows.Length; i++)
            {
                sizes[groups[i]] += (int)(passing.Values[rows[i] >> 6] >> rows[i]) & 1;
            }
        }

        for (var group = 0; group < end; group++)
        {
            if (counts[0][group] > 0 && keysOf(group) is var cells)
            {
                var same = Array.ConvertAll(
                    cells, cell => cell is System.Collections.IEnumerable items and not string ? new ValueList([.. items]) : cell);
                ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, new(same), out var isKnown);
                sum = isKnown ? sum : (cells, new int[counts.Count]);
                for (var each = 0; each < counts.Count; each++)
                {
                    sum.Counts[each] += counts[each][group];
                }
            }
        }
    }
}
