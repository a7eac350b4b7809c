using System.Numerics;

namespace Diversify.Linq.Similarities;

/// <summary>
/// Rows of yes/no attributes of equal weight, packed into bits when first compared. Their similarity is the share of
/// attributes that agree, which a few instructions count.
/// </summary>
internal sealed class FlagRows(int flags, int rowCount, ValueReader values)
{
    // Each flag takes two bits, since null is a category too.
    private const int FlagsInWord = 32;
    private const ulong LowBits = 0x5555_5555_5555_5555;

    private readonly ulong[]?[] _rows = new ulong[rowCount][];

    /// <summary>Whether counting gives exactly what <see cref="TraitSet.Combine"/> would.</summary>
    public static bool Serve(Trait[] traits, bool byMinimum) =>
        !byMinimum && traits.Length > 1 && Array.TrueForAll(traits, trait =>
            trait is CategoryTrait { Weight: 1 }
            && trait.Selectors[0].Expression.ReturnType is var type && (type == typeof(bool) || type == typeof(bool?)));

    public double Similarity(int a, int b)
    {
        var (first, second, unlike) = (_rows[a] ??= Pack(a), _rows[b] ??= Pack(b), 0);
        for (var i = 0; i < first.Length; i++)
        {
            var bits = first[i] ^ second[i];
            unlike += BitOperations.PopCount((bits | (bits >> 1)) & LowBits);
        }

        return (double)(flags - unlike) / flags;
    }

    public void Forget(int row) => _rows[row] = null;

    private ulong[] Pack(int row)
    {
        var words = new ulong[(flags + FlagsInWord - 1) / FlagsInWord];
        for (var flag = 0; flag < flags; flag++)
        {
            var bits = values(row, flag) is bool isSet ? (isSet ? 1UL : 0UL) : 2UL;
            words[flag / FlagsInWord] |= bits << (2 * (flag % FlagsInWord));
        }

        return words;
    }
}
