using System.Numerics;

namespace Diversify.Linq.Expressions;

/// <summary>Which conditions of a list a row meets, by position. Up to one word of them takes no allocation.</summary>
internal readonly record struct ConditionSet(BigInteger Bits)
{
    /// <summary>The conditions in one integer of SQL. A non-negative int means the same on every database.</summary>
    public const int WordBits = 31;

    public int Count => (int)BigInteger.PopCount(Bits);

    public int FirstWord => (int)(Bits & int.MaxValue);

    public static ConditionSet Of(IEnumerable<int> conditions) =>
        conditions.Aggregate(default(ConditionSet), (set, condition) => set.With(condition));

    /// <summary>The integers that tell which of the conditions a row meets.</summary>
    public static Expression[] Words(IEnumerable<Expression> conditions) =>
        [.. conditions.Chunk(WordBits).Select(Conditions.AsBits)];

    /// <summary>Reads the values of those integers.</summary>
    public static ConditionSet Read(ReadOnlySpan<object?> words)
    {
        var set = default(ConditionSet);
        for (var word = 0; word < words.Length; word++)
        {
            set = set.WithWord(word, words[word] as int? ?? 0);
        }

        return set;
    }

    public ConditionSet With(int condition) => new(Bits | (BigInteger.One << condition));

    public ConditionSet WithWord(int word, int bits) =>
        new(Bits | (word == 0 ? bits : (BigInteger)bits << (word * WordBits)));

    public bool Has(int condition) => !(Bits >> condition).IsEven;

    public bool HasAll(ConditionSet other) => (Bits & other.Bits) == other.Bits;

    public ConditionSet Intersect(ConditionSet other) => new(Bits & other.Bits);

    /// <summary>How many conditions are in just one of the two sets.</summary>
    public int Differences(ConditionSet other) => new ConditionSet(Bits ^ other.Bits).Count;

    public IEnumerable<int> Positions()
    {
        for (var (rest, first) = (this, 0); rest != default; rest = new(rest.Bits >> WordBits), first += WordBits)
        {
            for (var word = rest.FirstWord; word != 0; word &= word - 1)
            {
                yield return first + int.TrailingZeroCount(word);
            }
        }
    }
}
