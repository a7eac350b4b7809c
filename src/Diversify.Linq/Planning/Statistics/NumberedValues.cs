namespace Diversify.Linq.Planning;

/// <summary>A value for each row of a sample, as its number among the different ones. That makes them quick to count.</summary>
internal sealed class NumberedValues
{
    private readonly ushort[] _numbers;
    private readonly int _different;

    public NumberedValues(ReadOnlySpan<double> values)
    {
        var known = new Dictionary<double, ushort>();
        _numbers = new ushort[values.Length];
        for (var row = 0; row < values.Length; row++)
        {
            _numbers[row] = known.TryGetValue(values[row], out var number)
                ? number
                : known[values[row]] = (ushort)known.Count;
        }

        _different = known.Count;
    }

    /// <summary>Null if the sample cannot tell.</summary>
    public static NumberedValues? Of(ColumnEvaluator sample, Expression value)
    {
        using var computed = sample.Rent();
        return sample.ColumnOf(value) is { } column ? TableSample.Numbered(column.Values)
            : sample.TryRead(value, computed.Span) ? new(computed.Span)
            : null;
    }

    /// <summary>How many different values some rows have.</summary>
    public int CountAmong(RowMask rows)
    {
        if (rows.Count == _numbers.Length)
        {
            return _different;
        }

        var seen = new bool[_different];
        rows.Mark(_numbers, seen);
        return seen.Count(true);
    }
}
