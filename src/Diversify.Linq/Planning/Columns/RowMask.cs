using System.Numerics;
using System.Runtime.CompilerServices;

namespace Diversify.Linq.Planning;

/// <summary>Some of a sample's rows, a bit for each.</summary>
internal sealed class RowMask(ulong[] words)
{
    private readonly ulong[] _words = words;
    private (int Rows, int Adjacent)? _counts;

    public int Count => (_counts ??= Counted()).Rows;

    /// <summary>How many come straight after another of them. Rows that are stored together are cheap to fetch.</summary>
    public int Adjacent => (_counts ??= Counted()).Adjacent;

    public bool this[int row] => Bits.Has(_words, row);

    public static RowMask All(int length) => new(Bits.All(length));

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
        ulong[] both = [.. _words];
        Bits.And(both, other._words);
        return new(both);
    }

    public RowMask Or(RowMask other)
    {
        ulong[] either = [.. _words];
        Bits.Or(either, other._words);
        return new(either);
    }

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
