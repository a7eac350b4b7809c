using System.Globalization;

namespace Diversify.Linq.Model;

/// <summary>
/// A number that the application's code makes of a stored one, as stored · factor + offset. That code is opaque, so it is
/// tried on every small number and on a series of large ones, and must agree with the line on all that it accepts.
/// </summary>
internal sealed record LinearReading(Type Stored, double Factor, double Offset)
{
    // The line is fitted within this, before an integer's arithmetic could overflow.
    private const double FittedRange = 100_000;
    private const int FewestTrials = 3;

    private static readonly double[] Trials =
    [
        .. Enumerable.Range(0, 128).Select(number => (double)number)
            .Concat(Enumerable.Range(0, 56).Select(step => Math.Floor(128 * Math.Pow(1.7, step))))
            .Concat([0.125, 0.5, 2.75, 1_234.5625])
            .SelectMany(number => new[] { number, -number }),
    ];

    /// <summary>Null unless the code is linear.</summary>
    /// <param name="stored">The type of the stored number.</param>
    /// <param name="result">The type of the number that is read.</param>
    /// <param name="read">The code, from the one to the other.</param>
    public static LinearReading? Fit(Type stored, Type result, Func<object, object?> read)
    {
        var points = Trials.Select(trial => Try(trial, stored, read)).OfType<(double X, double Y)>().Distinct().ToList();
        var near = points.Where(point => Math.Abs(point.X) <= FittedRange).OrderBy(point => Math.Abs(point.X)).ToList();
        if (near.Count < FewestTrials)
        {
            return null;
        }

        var (digits, error) = result == typeof(float) ? ("G6", 1e-6) : ("G14", 1e-12);
        double Rounded(double value) =>
            double.Parse(value.ToString(digits, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

        var (first, last) = (near[0], near[^1]);
        var slope = (last.Y - first.Y) / (last.X - first.X);
        var factor = Math.Abs(slope) is > 0 and < 1 && double.IsInteger(Rounded(1 / slope))
            ? 1 / Rounded(1 / slope)
            : Rounded(slope);
        var offset = Math.Abs(first.Y - (factor * first.X)) <= error * Math.Abs(first.Y)
            ? 0
            : Rounded(first.Y - (factor * first.X));
        var largest = NumberLine.OfBoxed(result.GetField(nameof(int.MaxValue))!.GetValue(null));
        return Math.Abs(factor) + Math.Abs(offset) < 1e15 && points.TrueForAll(point =>
            (factor * point.X) + offset is var expected
            && (Math.Abs(expected) > largest
                || Math.Abs(expected - point.Y) <= error * (Math.Abs(point.Y) + Math.Abs(offset))))
            ? new(stored, factor, offset)
            : null;
    }

    /// <summary>The reading of a column in SQL, as a number of the given type.</summary>
    public Expression Of(Expression column, Type type)
    {
        var plain = type.NonNullable();
        var computed = plain == typeof(decimal) ? typeof(decimal?)
            : plain.IsInteger() && Stored.IsInteger() && double.IsInteger(Factor) ? typeof(long?)
            : typeof(double?);
        Expression Number(double value) =>
            Expression.Constant(Convert.ChangeType(value, computed.NonNullable(), null), computed);

        // Dividing by 100 is exact where multiplying by 0.01 is not.
        var value = column.ConvertTo(typeof(object)).ConvertTo(Stored.OrNull()).ConvertTo(computed);
        var divisor = Math.Round(1 / Factor);
        value = Factor == 1 ? value
            : Math.Abs(Factor) is > 0 and < 1 && 1 / divisor == Factor ? Expression.Divide(value, Number(divisor))
            : Expression.Multiply(value, Number(Factor));
        return (Offset == 0 ? value : Expression.Add(value, Number(Offset))).ConvertTo(type);
    }

    /// <summary>Null for a number that the column cannot hold, or that the value object refuses.</summary>
    private static (double X, double Y)? Try(double trial, Type stored, Func<object, object?> read)
    {
        try
        {
            var number = Convert.ChangeType(trial, stored, null);
            return (NumberLine.OfBoxed(number), NumberLine.OfBoxed(read(number)));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return null;
        }
    }
}
