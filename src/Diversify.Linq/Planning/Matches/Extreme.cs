namespace Diversify.Linq.Planning;

/// <summary>The least or the greatest value of a column.</summary>
/// <param name="Value">Null if no row has one.</param>
internal sealed record Extreme(object? Value)
{
    /// <summary>Among some rows of a memory index. As in .NET, NaN is the least.</summary>
    public static Extreme Among(RowSet rows, IndexedColumn column, bool isMax)
    {
        var values = new List<object>();
        foreach (var segment in rows.Segments)
        {
            var packed = column.In(rows.SegmentAt(segment));
            bool HasAny(int from, int to)
            {
                using var some = Scratch<ulong>.CopyOf(rows[segment]);
                packed.Narrow(from, to, some.Span);
                return !Bits.IsEmpty(some.Span);
            }

            // The codes are in order, so halving their range finds the outermost that a row has.
            var (low, high) = (1, packed.EndOfNumbers);
            for (var hasValue = HasAny(low, high); hasValue; hasValue = high - low > 1)
            {
                var middle = (low + high) / 2;
                (low, high) = high - low == 1 ? (low, high) : (isMax ? HasAny(middle, high) : !HasAny(low, middle)) ? (middle, high) : (low, middle);
                values.AddRange(high - low == 1 ? [packed.ValueOf(low)!] : []);
            }

            values.AddRange(HasAny(packed.EndOfNumbers, packed.Numbers.Length) ? [packed.ValueOf(packed.EndOfNumbers)!] : []);
        }

        return new(isMax ? values.Max() : values.Min());
    }
}
