using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;

namespace Diversify.Linq.Planning;

/// <summary>An array from the pool, which is not cleared.</summary>
internal readonly record struct Scratch<T>(T[] Values, int Count) : IDisposable
{
    public Span<T> Span => Values.AsSpan(0, Count);

    public static Scratch<T> Rent(int count) => new(ArrayPool<T>.Shared.Rent(count), count);

    public static Scratch<T> Cleared(int count)
    {
        var scratch = Rent(count);
        scratch.Span.Clear();
        return scratch;
    }

    public static Scratch<T> CopyOf(ReadOnlySpan<T> values)
    {
        var scratch = Rent(values.Length);
        values.CopyTo(scratch.Span);
        return scratch;
    }

    public void Dispose() => ArrayPool<T>.Shared.Return(Values);
}

/// <summary>Sets of the rows of a <see cref="RowBlock"/>, with a bit for each row.</summary>
internal static class Bits
{
    public static int WordsFor(int rows) => (rows + 63) >> 6;

    public static ulong[] None(int rows) => new ulong[WordsFor(rows)];

    public static ulong[] All(int rows)
    {
        var bits = None(rows);
        bits.AsSpan().Fill(ulong.MaxValue);
        bits.AsSpan(rows >> 6).Fill((1UL << rows) - 1);
        return bits;
    }

    public static bool Has(ReadOnlySpan<ulong> bits, int row) => ((bits[row >> 6] >> row) & 1) != 0;

    public static void Add(Span<ulong> bits, int row) => bits[row >> 6] |= 1UL << row;

    public static void Add(Span<ulong> bits, ReadOnlySpan<ushort> rows)
    {
        foreach (var row in rows)
        {
            bits[row >> 6] |= 1UL << row;
        }
    }

    public static void Remove(Span<ulong> bits, int row) => bits[row >> 6] &= ~(1UL << row);

    public static bool IsEmpty(ReadOnlySpan<ulong> bits) => !bits.ContainsAnyExcept(0UL);

    public static int Count(ReadOnlySpan<ulong> bits) => (int)TensorPrimitives.PopCount(bits);

    public static void And(Span<ulong> bits, ReadOnlySpan<ulong> others) => TensorPrimitives.BitwiseAnd(bits, others, bits);

    public static void Or(Span<ulong> bits, ReadOnlySpan<ulong> others) => TensorPrimitives.BitwiseOr(bits, others, bits);

    /// <summary>Takes out a subset.</summary>
    public static void Less(Span<ulong> bits, ReadOnlySpan<ulong> subset) => TensorPrimitives.Xor(bits, subset, bits);

    /// <summary>The rows, in order.</summary>
    public static Scratch<ushort> Rows(ReadOnlySpan<ulong> bits)
    {
        var rows = Scratch<ushort>.Rent(Count(bits));
        var (listed, next) = (rows.Values, 0);
        for (var word = 0; next < rows.Count; word++)
        {
            for (var rest = bits[word]; rest != 0; rest &= rest - 1)
            {
                listed[next++] = (ushort)((word << 6) + BitOperations.TrailingZeroCount(rest));
            }
        }

        return rows;
    }
}
