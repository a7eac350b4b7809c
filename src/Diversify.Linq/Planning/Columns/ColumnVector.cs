namespace Diversify.Linq.Planning;

/// <summary>Rows held as columns, for a <see cref="ColumnEvaluator"/>.</summary>
internal interface IColumnStore
{
    int Count { get; }

    /// <summary>Null unless the expression is one of its columns.</summary>
    ColumnVector? Find(Expression node);
}

/// <summary>
/// One column as the database stores it, with NaN for null. Numbers and times are their places on the
/// <see cref="NumberLine"/>, and any other value is a code that equal values share.
/// </summary>
/// <param name="Values">One for each row.</param>
/// <param name="Type">The type of the stored values.</param>
/// <param name="Encode">Gives a value of the property as the column would hold it; null if it cannot.</param>
internal sealed record ColumnVector(double[] Values, Type Type, Func<object?, Bound?> Encode)
{
    /// <summary>Whether a converter makes the stored values other than the property's.</summary>
    public bool IsConverted { get; init; }

    public bool IsOrdered => Bound.IsOrdered(Type);
}

/// <summary>A value to compare with a column, exactly, though a double may not hold it.</summary>
/// <param name="Nearest">The nearest value that a column can hold; NaN for null.</param>
/// <param name="Side">Positive if the value is above that, and negative if it is below.</param>
internal readonly record struct Bound(double Nearest, int Side = 0)
{
    public static bool IsOrdered(Type type) => type.IsNumber() || type.IsEnum || type == typeof(bool) || NumberLine.IsTime(type);

    /// <summary>Null for a value that has no place on the line.</summary>
    public static Bound? Of(object? value) => value switch
    {
        null => new(double.NaN),
        double.NaN or float.NaN => null,
        long whole => new(whole, ((Int128)whole).CompareTo((Int128)(double)whole)),
        ulong whole => new(whole, ((Int128)whole).CompareTo((Int128)(double)whole)),

        // A double tells decimals of 15 digits apart. The trip there and back also drops trailing zeros, which may move the last bit.
        decimal number => Math.Abs(number) < 1e28m && (decimal)(double)number is var held ? new((double)held, number.CompareTo(held)) : null,
        DateTime time => OfTime(value, time.Ticks),
        DateTimeOffset time => OfTime(value, time.UtcTicks),
        TimeOnly time => OfTime(value, time.Ticks),
        TimeSpan time => OfTime(value, time.Ticks),
        _ => IsOrdered(value.GetType()) ? new(NumberLine.OfBoxed(value)) : null,
    };

    /// <summary>The rows whose value compares with this as C# says.</summary>
    public RowMask Compare(ReadOnlySpan<double> values, ExpressionType kind)
    {
        var (above, below) = (double.BitIncrement(Nearest), double.BitDecrement(Nearest));
        return kind switch
        {
            ExpressionType.Equal when double.IsNaN(Nearest) =>
                RowMask.Within(values, double.NegativeInfinity, double.PositiveInfinity).Not(),
            ExpressionType.Equal => Side == 0 ? RowMask.Within(values, Nearest, Nearest) : RowMask.Of(false, values.Length),
            ExpressionType.GreaterThan => RowMask.Within(values, Side < 0 ? Nearest : above, double.PositiveInfinity),
            ExpressionType.GreaterThanOrEqual => RowMask.Within(values, Side > 0 ? above : Nearest, double.PositiveInfinity),
            ExpressionType.LessThan => RowMask.Within(values, double.NegativeInfinity, Side > 0 ? Nearest : below),
            _ => RowMask.Within(values, double.NegativeInfinity, Side < 0 ? below : Nearest),
        };
    }

    private static Bound OfTime(object time, long ticks) => new(NumberLine.OfBoxed(time), Math.Sign(ticks % TimeSpan.TicksPerMicrosecond));
}
