namespace Diversify.Linq.Planning;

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

    /// <summary>The rows whose value compares with this as C# says, given a test for the values of a closed range.</summary>
    public TestKernel Test(ExpressionType kind, Func<double, double, TestKernel> within)
    {
        var (above, below) = (double.BitIncrement(Nearest), double.BitDecrement(Nearest));
        return kind switch
        {
            ExpressionType.Equal when double.IsNaN(Nearest) => new NotTest(within(double.NegativeInfinity, double.PositiveInfinity)),
            ExpressionType.Equal => Side == 0 ? within(Nearest, Nearest) : ConstantTest.False,
            ExpressionType.GreaterThan => within(Side < 0 ? Nearest : above, double.PositiveInfinity),
            ExpressionType.GreaterThanOrEqual => within(Side > 0 ? above : Nearest, double.PositiveInfinity),
            ExpressionType.LessThan => within(double.NegativeInfinity, Side > 0 ? Nearest : below),
            _ => within(double.NegativeInfinity, Side < 0 ? below : Nearest),
        };
    }

    private static Bound OfTime(object time, long ticks) => new(NumberLine.OfBoxed(time), Math.Sign(ticks % TimeSpan.TicksPerMicrosecond));
}
