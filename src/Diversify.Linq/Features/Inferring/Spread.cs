namespace Diversify.Linq.Inferring;

/// <summary>How a column's values vary. Each kind of column fills in only the figures that it is judged by.</summary>
internal sealed record Spread
{
    /// <summary>How many rows have a value.</summary>
    public double Present { get; init; }

    /// <summary>How many different values there are, null aside.</summary>
    public double Distinct { get; init; }

    /// <summary>How many strings hold a space.</summary>
    public double Spaced { get; init; }

    public double Low { get; init; }

    public double High { get; init; }

    public double Mean { get; init; }

    /// <summary>The mean distance from the mean. Outliers move it less than they move a standard deviation.</summary>
    public double Deviation { get; init; }

    public static Spread Of(ColumnKind kind, IEnumerable<object?> values)
    {
        var present = values.OfType<object>().ToList();
        if (kind is not (ColumnKind.Number or ColumnKind.Time))
        {
            return new() { Present = present.Count, Distinct = present.Distinct().Count(), Spaced = present.Count(value => value is string text && text.Contains(' ')) };
        }

        var numbers = present.Select(NumberLine.OfBoxed).Where(double.IsFinite).DefaultIfEmpty().ToList();
        var mean = numbers.Average();
        return new() { Low = numbers.Min(), High = numbers.Max(), Mean = mean, Deviation = numbers.Average(number => Math.Abs(number - mean)) };
    }
}
