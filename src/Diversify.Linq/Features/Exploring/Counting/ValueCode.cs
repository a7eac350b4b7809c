using System.Numerics;

namespace Diversify.Linq.Exploring;

/// <summary>
/// Numbers the known values of a category, so that several categories fit in one integer. A database that sorts to
/// group does so much faster by one key than by many. Any other value gets 0, which shows that it was missed.
/// </summary>
/// <param name="Facet">The category.</param>
/// <param name="Values">Values that a statement has returned, the commonest first.</param>
internal sealed record ValueCode(Facet Facet, IReadOnlyList<object> Values)
{
    public const int MostValues = 30;

    // Before the values come "unknown" and null.
    private const int Null = 1;
    private const int FirstValue = 2;

    public int Bits => BitOperations.Log2((uint)(Values.Count + FirstValue - 1)) + 1;

    /// <summary>Whether a value of the facet that was read is equal to the stored one, when it is sent back.</summary>
    public static bool Serves(Facet facet) => !facet.IsTags && facet.ValueType.NonNullable() is var type
        && (type.IsEnum || Type.GetTypeCode(type)
            is TypeCode.String or TypeCode.Boolean or TypeCode.Byte or TypeCode.Int16
            or TypeCode.Int32 or TypeCode.Int64);

    /// <summary>The codes of those facets that are ranges, whose values are known without reading.</summary>
    public static List<ValueCode> OfRanges(IEnumerable<Facet> facets) =>
        [.. facets.Where(facet => facet.Ranges is not null).Select(facet => new ValueCode(facet, facet.Ranges!.Numbers))];

    /// <summary>Gives each code its place: the number of an integer, and the first of its bits there.</summary>
    public static List<(ValueCode Code, int Word, int Shift)> Place(IEnumerable<ValueCode> codes, int bitsTaken = 0)
    {
        var (places, word, shift) = (new List<(ValueCode, int, int)>(), 0, bitsTaken);
        foreach (var code in codes)
        {
            (word, shift) = shift + code.Bits > TermMask.WordBits ? (word + 1, 0) : (word, shift);
            places.Add((code, word, shift));
            shift += code.Bits;
        }

        return places;
    }

    /// <summary>The number for the lexicon's row. The first match wins, so no row is counted twice.</summary>
    public Expression Number(FormalContext context, int shift)
    {
        if (Facet.Ranges is { } ranges)
        {
            return ranges.Choose(
                context.QuantityOf(Facet.Value),
                context.Schema.Database,
                range => Expression.Constant((range + FirstValue ?? Null) << shift));
        }

        var value = context.ValueOf(Facet);
        var number = Conditions.NumberIf(Trees.IsNull(value), Null << shift);

        // Every number that the bits allow has a test, so that few SQL texts serve all counts of values.
        for (var i = (1 << Bits) - FirstValue - 1; i >= 0; i--)
        {
            var known = Trees.Parameter(Values[Math.Min(i, Values.Count - 1)], Facet.ValueType);
            number = Expression.Condition(
                Conditions.Equal(value, known), Expression.Constant((i + FirstValue) << shift), number);
        }

        return number;
    }

    public Expression IsUnknown(FormalContext context) => Expression.Equal(Number(context, 0), Expression.Constant(0));

    /// <summary>False if the group's value is none of the known ones.</summary>
    public bool TryRead(int word, int shift, out object? value)
    {
        var number = (word >> shift) & ((1 << Bits) - 1);
        value = number < FirstValue ? null : Values[number - FirstValue];
        return number != 0;
    }
}
