using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Diversify.Linq.Planning;

/// <summary>Some of a sample's rows, a bit for each.</summary>
internal sealed class RowMask(ulong[] words, int length)
{
    private readonly ulong[] _words = words;
    private (int Rows, int Adjacent)? _counts;

    public int Count => (_counts ??= Counted()).Rows;

    /// <summary>How many come straight after another of them. Rows that are stored together are cheap to fetch.</summary>
    public int Adjacent => (_counts ??= Counted()).Adjacent;

    public bool this[int row] => ((_words[row >> 6] >> row) & 1) != 0;

    public static RowMask Of(bool holds, int length) => holds ? Empty(length).Not() : Empty(length);

    public static RowMask Where(int length, Func<int, bool> holds)
    {
        var mask = Empty(length);
        for (var row = 0; row < length; row++)
        {
            mask._words[row >> 6] |= (holds(row) ? 1UL : 0) << row;
        }

        return mask;
    }

    /// <summary>The rows whose value is from <paramref name="low"/> to <paramref name="high"/>, which NaN never is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RowMask Within(ReadOnlySpan<double> values, double low, double high)
    {
        var (mask, row) = (Empty(values.Length), 0);
        var (from, to) = (Vector256.Create(low), Vector256.Create(high));
        for (; row <= values.Length - Vector256<double>.Count; row += Vector256<double>.Count)
        {
            var some = Vector256.Create(values[row..]);
            var holds = Vector256.GreaterThanOrEqual(some, from) & Vector256.LessThanOrEqual(some, to);
            mask._words[row >> 6] |= (ulong)holds.ExtractMostSignificantBits() << row;
        }

        for (; row < values.Length; row++)
        {
            mask._words[row >> 6] |= (values[row] >= low && values[row] <= high ? 1UL : 0) << row;
        }

        return mask;
    }

    /// <summary>Sets <paramref name="seen"/> at the number that each of these rows has.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Mark(ReadOnlySpan<ushort> numbers, Span<bool> seen)
    {
        for (var word = 0; word < _words.Length; word++)
        {
            for (var bits = _words[word]; bits != 0; bits &= bits - 1)
            {
                seen[numbers[(word << 6) + BitOperations.TrailingZeroCount(bits)]] = true;
            }
        }
    }

    public RowMask And(RowMask other)
    {
        var both = Empty(length);
        TensorPrimitives.BitwiseAnd<ulong>(_words, other._words, both._words);
        return both;
    }

    public RowMask Or(RowMask other)
    {
        var either = Empty(length);
        TensorPrimitives.BitwiseOr<ulong>(_words, other._words, either._words);
        return either;
    }

    public RowMask Not()
    {
        var others = Empty(length);
        TensorPrimitives.OnesComplement<ulong>(_words, others._words);
        others._words[^1] &= (1UL << length) - 1;
        return others;
    }

    private static RowMask Empty(int length) => new(new ulong[(length >> 6) + 1], length);

    private (int Rows, int Adjacent) Counted()
    {
        var (rows, adjacent) = (0, 0);
        foreach (var word in _words)
        {
            rows += BitOperations.PopCount(word);
            adjacent += BitOperations.PopCount(word & (word << 1));
        }

        return (rows, adjacent);
    }
}
