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
            using var listed = Bits.Rows(rows[segment]);
            var (least, greatest, nan) = (int.MaxValue, 0, 0);
            foreach (var row in listed.Span)
            {
                var code = packed.CodeAt(row);
                (least, greatest, nan) = code >= packed.EndOfNumbers ? (least, greatest, code)
                    : code == 0 ? (least, greatest, nan)
                    : (Math.Min(least, code), Math.Max(greatest, code), nan);
            }

            values.AddRange(((int[])[least, greatest, nan]).Where(code => code is > 0 and < int.MaxValue).Select(packed.ValueOf)!);
        }

        return new(isMax ? values.Max() : values.Min());
    }
}
