using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Diversify.Linq.Planning;

/// <summary>
/// One column of a block of rows: its different values in order, and for each row a code of one or two bytes. Code 0 is null, and
/// a NaN comes last, so a range of values is a range of codes.
/// </summary>
internal sealed class PackedColumn
{
    private readonly byte[]? _narrow;
    private readonly ushort[]? _wide;

    // Null where the numbers tell the values.
    private readonly Array? _values;

    /// <param name="codec">The column.</param>
    /// <param name="values">One for each row.</param>
    public PackedColumn(ColumnCodec codec, ReadOnlySpan<object?> values)
    {
        Codec = codec;
        var (codes, known) = (new ushort[Bits.WordsFor(values.Length) << 6], new Dictionary<object, ushort>(SameValue.Instance));
        for (var row = 0; row < values.Length; row++)
        {
            HasNulls |= values[row] is null;
            if (values[row] is { } value)
            {
                ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(known, value, out var isKnown);
                codes[row] = isKnown ? code : code = (ushort)known.Count;
            }
        }

        var entries = Sorted(codec, known);
        Numbers = [double.NaN, .. entries.Select(entry => entry.Number.Nearest)];
        EndOfNumbers = Numbers.Length - entries.Count(entry => double.IsNaN(entry.Number.Nearest));
        IsExact = Array.TrueForAll(entries, entry => entry.Number.Side == 0);
        Scale = codec.StoredType == typeof(decimal) ? entries.Select(entry => (int)((decimal)entry.Stored).Scale).DefaultIfEmpty().Max() : 0;
        _values = !codec.IsConverted && IsExact && (codec.Type == typeof(double) || codec.Type == typeof(int) || codec.Type == typeof(long))
            ? null
            : Array.CreateInstance(codec.Type, Numbers.Length);
        var sortedCode = new ushort[Numbers.Length];
        foreach (var (place, entry) in entries.Index())
        {
            sortedCode[entry.Code] = (ushort)(place + 1);
            _values?.SetValue(entry.Value, place + 1);
            Bytes += entry.Value is string text ? 24 + (2 * text.Length) : codec.Type.IsValueType ? 0 : 32;
        }

        foreach (ref var code in codes.AsSpan())
        {
            code = sortedCode[code];
        }

        (_narrow, _wide) = Numbers.Length <= byte.MaxValue ? (Array.ConvertAll(codes, code => (byte)code), null) : (null as byte[], codes);
        Bytes += (codes.Length * (_wide is null ? 1 : 2))
            + (Numbers.Length * (sizeof(double) + (_values is null ? 0 : RuntimeHelpers.SizeOf(codec.Type.TypeHandle))));
    }

    public ColumnCodec Codec { get; }

    /// <summary>By code.</summary>
    public double[] Numbers { get; }

    /// <summary>The same for the values as the application sees them, which must be numbers or times.</summary>
    public double[] Meanings => field ??= Codec is { IsConverted: false, IsOrdered: true } && Codec.Type != typeof(decimal)
        ? Numbers
        : [.. Numbers.Select((_, code) => NumberLine.OfBoxed(ValueOf(code)))];

    /// <summary>The code after the last that is not a NaN's.</summary>
    public int EndOfNumbers { get; }

    public bool HasNulls { get; }

    public bool HasNonFinite => EndOfNumbers < Numbers.Length
        || (Numbers.Length > 1 && (double.IsInfinity(Numbers[1]) || double.IsInfinity(Numbers[^1])));

    /// <inheritdoc cref="ColumnKernel.IsExact"/>
    public bool IsExact { get; }

    /// <summary>The most places after the point, in a column of decimals.</summary>
    public int Scale { get; }

    public long Bytes { get; }

    public int CodeAt(int row) => _narrow is { } narrow ? narrow[row] : _wide![row];

    public object? ValueOf(int code) => code == 0 ? null
        : _values is not null ? _values.GetValue(code)
        : Codec.Type == typeof(int) ? (int)Numbers[code]
        : Codec.Type == typeof(long) ? (long)Numbers[code]
        : (object)Numbers[code];

    /// <summary>The codes whose number is this one. If there are none, it is empty where they would be.</summary>
    public (int From, int To) CodesAt(double number)
    {
        if (double.IsNaN(number))
        {
            return (EndOfNumbers, Numbers.Length);
        }

        var found = Array.BinarySearch(Numbers, 1, EndOfNumbers - 1, number);
        var (from, to) = found < 0 ? (~found, ~found) : (found, found + 1);
        for (; from < to && Numbers[from - 1] == number; from--)
        {
        }

        for (; from < to && to < EndOfNumbers && Numbers[to] == number; to++)
        {
        }

        return (from, to);
    }

    /// <summary>The codes of just this stored value.</summary>
    public IEnumerable<int> CodesOf(object stored)
    {
        var (from, to) = CodesAt(Codec.NumberOf(stored).Nearest);
        return from == to ? [] : Enumerable.Range(from, to - from).Where(code => Codec.StoredOf(ValueOf(code)!).Equals(stored));
    }

    /// <summary>The first row from some row on that has a code; −1 if there is none.</summary>
    public int RowWith(int code, int from = 0) =>
        (_narrow is { } narrow ? narrow.AsSpan(from).IndexOf((byte)code) : _wide.AsSpan(from).IndexOf((ushort)code)) is >= 0 and var found
            ? from + found
            : -1;

    /// <summary>Reads a table, such as <see cref="Numbers"/>, at each row's code.</summary>
    public void Read<TValue>(TValue[] byCode, ReadOnlySpan<ushort> rows, Span<TValue> values)
    {
        var (narrow, wide) = (_narrow, _wide);
        for (var i = 0; narrow is not null && i < rows.Length; i++)
        {
            values[i] = byCode[narrow[rows[i]]];
        }

        for (var i = 0; wide is not null && i < rows.Length; i++)
        {
            values[i] = byCode[wide[rows[i]]];
        }
    }

    public void ReadCodes(ReadOnlySpan<ushort> rows, Span<int> codes)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            codes[i] = CodeAt(rows[i]);
        }
    }

    /// <summary>Adds each row to the count of its code.</summary>
    public void Count(ReadOnlySpan<ushort> rows, int[] counts)
    {
        var (narrow, wide) = (_narrow, _wide);
        for (var i = 0; narrow is not null && i < rows.Length; i++)
        {
            counts[narrow[rows[i]]]++;
        }

        for (var i = 0; wide is not null && i < rows.Length; i++)
        {
            counts[wide[rows[i]]]++;
        }
    }

    /// <summary>Keeps the rows whose code is in a range.</summary>
    public void Narrow(int from, int to, Span<ulong> rows)
    {
        if (from >= to || (from <= (HasNulls ? 0 : 1) && to == Numbers.Length))
        {
            rows[..(from >= to ? rows.Length : 0)].Clear();
        }
        else if (_narrow is { } narrow)
        {
            Narrow(narrow, (byte)from, (byte)(to - from), rows);
        }
        else
        {
            Narrow(_wide!, (ushort)from, (ushort)(to - from), rows);
        }
    }

    /// <summary>Keeps the rows whose code is one of some.</summary>
    public void Narrow(List<int> codes, Span<ulong> rows)
    {
        if (codes.Count <= 1)
        {
            Narrow(codes.FirstOrDefault(), codes.FirstOrDefault() + codes.Count, rows);
            return;
        }

        var isWanted = new byte[Numbers.Length];
        codes.ForEach(code => isWanted[code] = 1);
        using var listed = Bits.Rows(rows);
        using var passes = Scratch<byte>.Rent(listed.Count);
        Read(isWanted, listed.Span, passes.Span);
        rows.Clear();
        for (var i = 0; i < listed.Count; i++)
        {
            rows[listed.Values[i] >> 6] |= (ulong)passes.Values[i] << listed.Values[i];
        }
    }

    // A code below the range wraps around to far above it, so one comparison tests both ends.
    private static void Narrow<TCode>(TCode[] codes, TCode first, TCode count, Span<ulong> rows)
        where TCode : struct
    {
        var (start, size) = (Vector512.Create(first), Vector512.Create(count));
        for (var word = 0; word < rows.Length; word++)
        {
            var passing = 0UL;
            for (var bit = 0; bit < 64 && rows[word] != 0; bit += Vector512<TCode>.Count)
            {
                passing |= Vector512.LessThan(Vector512.Create(codes, (word << 6) + bit) - start, size).ExtractMostSignificantBits() << bit;
            }

            rows[word] &= passing;
        }
    }

    private static Entry[] Sorted(ColumnCodec codec, Dictionary<object, ushort> known)
    {
        Entry[] entries = [.. known.Select(each => codec.StoredOf(each.Key) is var stored ? new Entry(each.Key, stored, codec.NumberOf(stored), each.Value) : default)];
        var numbers = Array.ConvertAll(entries, entry => entry.Number.Nearest);
        Array.Sort(numbers, entries);
        for (var (from, to) = (0, 1); codec.IsOrdered && from < numbers.Length; from = to++)
        {
            for (; to < numbers.Length && numbers[to] == numbers[from]; to++)
            {
            }

            entries.AsSpan(from..to).Sort((a, b) => Comparer<object>.Default.Compare(a.Stored, b.Stored));
        }

        // .NET sorts NaN first.
        return numbers is [double.NaN, ..] ? [.. entries[1..], entries[0]] : entries;
    }

    private readonly record struct Entry(object Value, object Stored, Bound Number, ushort Code);
}
