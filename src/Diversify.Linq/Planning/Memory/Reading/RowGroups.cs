using System.Collections;
using System.Runtime.InteropServices;

namespace Diversify.Linq.Planning;

/// <summary>Numbers the values that some rows of a block have for one key. Returns what each number stands for, and their end.</summary>
internal delegate (int End, Func<int, object?> ValueOf) KeyCoder(ColumnBlock block, ReadOnlySpan<ushort> rows, Span<int> codes);

/// <summary>Groups the rows of a memory index, a segment at a time.</summary>
internal static class RowGroups
{
    // Groups up to this many are counted in an array.
    private const int MostDense = 1 << 18;
    private const int SmallIntegers = 256;

    /// <summary>Null if the index cannot give the key exactly.</summary>
    public static KeyCoder? CoderOf(this IndexCompiler compiler, Expression key)
    {
        if (compiler.ColumnOf(key) is { } column)
        {
            return (block, rows, codes) =>
            {
                column.In(block).ReadCodes(rows, codes);
                return (column.In(block).Numbers.Length, column.In(block).ValueOf);
            };
        }

        return key.Type.NonNullable() == typeof(int) ? compiler.NumberOf(key) is { } number ? OfIntegers(number) : null
            : compiler.CellOf(key) is { } read ? OfCells(read)
            : null;
    }

    /// <summary>Gives each of some rows a number that those share which agree in every key. Returns their end, and a group's keys.</summary>
    public static (int End, Func<int, object?[]> KeysOf) Number(
        IEnumerable<KeyCoder> keys, ColumnBlock block, ReadOnlySpan<ushort> rows, Span<int> groups)
    {
        groups.Clear();
        (var end, Func<int, object?[]> keysOf) = (1, _ => []);
        using var codes = Scratch<int>.Rent(rows.Length);
        foreach (var key in keys)
        {
            var ((size, valueOf), before) = (key(block, rows, codes.Span), keysOf);
            (end, var partsOf) = Combine(groups, end, codes.Span, size);
            keysOf = group => partsOf(group) is var (earlier, code) ? [.. before(earlier), valueOf(code)] : [];
        }

        return (end, keysOf);
    }

    /// <summary>Replaces numbers with those of their pairs with some codes.</summary>
    public static (int End, Func<int, (int Group, int Code)> PartsOf) Combine(Span<int> groups, int end, ReadOnlySpan<int> codes, int size)
    {
        if ((long)end * size <= Math.Clamp(8L * groups.Length, SmallIntegers, MostDense) || end == 1)
        {
            for (var i = 0; i < groups.Length; i++)
            {
                groups[i] = (groups[i] * size) + codes[i];
            }

            return (end * size, pair => Math.DivRem(pair, size));
        }

        var (numbers, pairs) = (new Dictionary<long, int>(), new List<(int, int)>());
        for (var i = 0; i < groups.Length; i++)
        {
            ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, ((long)groups[i] * size) + codes[i], out var isKnown);
            if (!isKnown)
            {
                number = pairs.Count;
                pairs.Add((groups[i], codes[i]));
            }

            groups[i] = number;
        }

        return (pairs.Count, pair => pairs[pair]);
    }

    /// <summary>How many of some rows have each value of a key; null if the index cannot tell which texts are equal.</summary>
    public static async ValueTask<IEnumerable<long>?> SizesAsync(MemoryView view, RowSet rows, List<Expression> parts)
    {
        if (await view.CompileAsync(compiler => parts.ConvertAll(compiler.CoderOf) is var all && all.Contains(null) ? null : all).ConfigureAwait(false) is not { } keys)
        {
            return null;
        }

        var sizes = new Dictionary<ValueList, long>();
        foreach (var segment in rows.Segments)
        {
            using var listed = Bits.Rows(rows[segment]);
            using var groups = Scratch<int>.Rent(listed.Count);
            var (end, keysOf) = Number(keys!, rows.SegmentAt(segment), listed.Span, groups.Span);
            foreach (var (group, size) in Sizes(groups.Span, end).Index().Where(each => each.Item > 0))
            {
                CollectionsMarshal.GetValueRefOrAddDefault(sizes, new(keysOf(group)), out _) += size;
            }
        }

        var isOrdinal = parts.Select(part => view.TryCompile(compiler => compiler.ColumnOf(part)))
            .Select(column => column is { HasUnknownCollation: false }).ToList();
        var alike = sizes.Keys.DistinctBy(key => new ValueList([.. key.Values.Select((value, part) => value is string text && !isOrdinal[part] ? Collation.Folded(text) : value)]));
        return alike.Count() == sizes.Count ? sizes.Values : null;
    }

    public static int[] Sizes(ReadOnlySpan<int> groups, int end)
    {
        var sizes = new int[end];
        foreach (var group in groups)
        {
            sizes[group]++;
        }

        return sizes;
    }

    private static KeyCoder OfIntegers(NumberKernel number) => (block, rows, codes) =>
    {
        using var values = Scratch<double>.Rent(rows.Length);
        number.ReadInBatches(block, rows, values.Span);
        var (others, end) = (new OrderedDictionary<double, int>(), 1);
        for (var i = 0; i < rows.Length; i++)
        {
            var value = values.Values[i];
            codes[i] = value is >= 0 and < SmallIntegers ? (int)value + 1
                : double.IsNaN(value) ? 0
                : others.TryAdd(value, SmallIntegers + 1 + others.Count) ? SmallIntegers + others.Count : others[value];
            end = Math.Max(end, codes[i] + 1);
        }

        return (end, code => code == 0 ? null : code <= SmallIntegers ? code - 1 : (int)others.GetAt(code - SmallIntegers - 1).Key);
    };

    private static KeyCoder OfCells(CellReader read) => (block, rows, codes) =>
    {
        var (cells, known) = (new object?[rows.Length], new OrderedDictionary<ValueList, object?>());
        read(block, rows, cells);
        for (var i = 0; i < cells.Length; i++)
        {
            known.TryAdd(new(cells[i] is IEnumerable items and not string ? [.. items] : [cells[i]]), cells[i], out codes[i]);
        }

        return (known.Count, code => known.GetAt(code).Value);
    };
}
