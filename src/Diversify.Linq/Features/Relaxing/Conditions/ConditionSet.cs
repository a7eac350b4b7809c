namespace Diversify.Linq.Relaxing;

/// <summary>Some of a wish's conditions, by position: a bit for each of <see cref="Limits.Conditions"/>.</summary>
internal readonly record struct ConditionSet(UInt128 Low, UInt128 High)
{
    /// <summary>How many conditions one integer in SQL holds. A non-negative int means the same on every database.</summary>
    public const int WordBits = 31;

    private const int HalfBits = 128;

    public int Count => (int)(UInt128.PopCount(Low) + UInt128.PopCount(High));

    public static ConditionSet Of(IEnumerable<int> conditions) =>
        conditions.Aggregate(default(ConditionSet), (set, condition) => set.With(condition));

    public ConditionSet With(int condition) =>
        condition < HalfBits
            ? new(Low | (UInt128.One << condition), High)
            : new(Low, High | (UInt128.One << (condition - HalfBits)));

    public ConditionSet WithWord(int word, int bits)
    {
        var set = this;
        for (; bits != 0; bits &= bits - 1)
        {
            set = set.With((word * WordBits) + int.TrailingZeroCount(bits));
        }

        return set;
    }

    public bool Has(int condition) =>
        UInt128.IsOddInteger(condition < HalfBits ? Low >> condition : High >> (condition - HalfBits));

    public bool HasAll(ConditionSet other) => (Low & other.Low) == other.Low && (High & other.High) == other.High;

    /// <summary>How many conditions are in just one of the two sets.</summary>
    public int Differences(ConditionSet other) => new ConditionSet(Low ^ other.Low, High ^ other.High).Count;
}
