using System.Numerics.Tensors;

namespace Diversify.Linq.Planning;

/// <summary>Arithmetic on many doubles at once, by its name in C#. Each result is C#'s, to the last bit.</summary>
internal static class Operations
{
    private const double MostExactInteger = (1L << 53) - 1;

    // Up to here, rounding finds a decimal's digits again after one operation on the nearest doubles.
    private const double MostDigits = 1e14;

    /// <summary>The values that an integer type and a double both hold; null for any other type.</summary>
    public static (double Low, double High)? RangeOf(Type type) => Type.GetTypeCode(type.NonNullable()) switch
    {
        TypeCode.Byte => (0, byte.MaxValue),
        TypeCode.SByte => (sbyte.MinValue, sbyte.MaxValue),
        TypeCode.Int16 => (short.MinValue, short.MaxValue),
        TypeCode.UInt16 => (0, ushort.MaxValue),
        TypeCode.Int32 => (int.MinValue, int.MaxValue),
        TypeCode.UInt32 => (0, uint.MaxValue),
        TypeCode.Int64 => (-MostExactInteger, MostExactInteger),
        TypeCode.UInt64 => (0, MostExactInteger),
        _ => null,
    };

    // The vector forms of the transcendental functions differ from Math's in the last bit.
    public static Action<Span<double>>? Unary(string name) => name switch
    {
        "Negate" => values => TensorPrimitives.Negate<double>(values, values),
        "Abs" => values => TensorPrimitives.Abs<double>(values, values),
        "Sqrt" or "Root" => values => TensorPrimitives.Sqrt<double>(values, values),
        "Floor" => values => TensorPrimitives.Floor<double>(values, values),
        "Ceiling" => values => TensorPrimitives.Ceiling<double>(values, values),
        "Truncate" => values => TensorPrimitives.Truncate<double>(values, values),
        "Log" => Each(value => Math.Log(value)),
        "Log10" => Each(Math.Log10),
        "Exp" => Each(Math.Exp),
        "Sin" => Each(Math.Sin),
        "Cos" => Each(Math.Cos),
        "Asin" => Each(Math.Asin),
        _ => null,
    };

    public static Action<Span<double>, ReadOnlySpan<double>>? Binary(string name) => name switch
    {
        "Add" => (left, right) => TensorPrimitives.Add(left, right, left),
        "Subtract" => (left, right) => TensorPrimitives.Subtract(left, right, left),
        "Multiply" => (left, right) => TensorPrimitives.Multiply(left, right, left),
        "Divide" => Divide,
        "Min" => Min,
        "Max" => Max,
        "Coalesce" => Coalesce,
        "Modulo" => Each((a, b) => b != 0 ? a % b : throw new InexactException()),
        "And" => Each((a, b) => double.IsNaN(a + b) ? double.NaN : (long)a & (long)b),
        "Pow" or "Power" => Each((a, b) => double.IsNaN(a + b) ? double.NaN : Math.Pow(a, b)),
        _ => null,
    };

    /// <summary>Makes integers of a type, as a cast or a quotient does.</summary>
    /// <param name="range">The type's.</param>
    /// <param name="truncates">False if the database may round a fraction, or keep it.</param>
    public static Action<Span<double>> Whole((double Low, double High) range, bool truncates) => values =>
    {
        for (var i = 0; !truncates && i < values.Length; i++)
        {
            Require(!(Math.Abs(values[i] % 1) > 0));
        }

        TensorPrimitives.Truncate<double>(values, values);
        Require(!(TensorPrimitives.MinNumber<double>(values) < range.Low || TensorPrimitives.MaxNumber<double>(values) > range.High));
    };

    /// <summary>Makes each value the double that is nearest to a decimal with so many places.</summary>
    public static Action<Span<double>> Decimals(int scale) => values =>
    {
        var unit = Math.Pow(10, scale);
        TensorPrimitives.Multiply<double>(values, unit, values);
        Require(!(Math.Abs(TensorPrimitives.MaxMagnitudeNumber<double>(values)) > MostDigits));
        TensorPrimitives.Round<double>(values, values);
        TensorPrimitives.Divide<double>(values, unit, values);
    };

    /// <summary>The same for operands, whose own rounding a difference would magnify.</summary>
    public static Action<Span<double>> Bounded(int scale) => values =>
        Require(!(Math.Abs(TensorPrimitives.MaxMagnitudeNumber<double>(values)) * Math.Pow(10, scale) > MostDigits));

    private static void Require(bool isExact) => _ = isExact ? 0 : throw new InexactException();

    // Databases differ on a divisor of 0.
    private static void Divide(Span<double> left, ReadOnlySpan<double> right)
    {
        Require(!TensorPrimitives.IsZeroAny(right));
        TensorPrimitives.Divide(left, right, left);
    }

    // Some skip a null operand here, and others give null.
    private static void Min(Span<double> left, ReadOnlySpan<double> right)
    {
        TensorPrimitives.Min(left, right, left);
        Require(!TensorPrimitives.IsNaNAny<double>(left));
    }

    private static void Max(Span<double> left, ReadOnlySpan<double> right)
    {
        TensorPrimitives.Max(left, right, left);
        Require(!TensorPrimitives.IsNaNAny<double>(left));
    }

    private static void Coalesce(Span<double> left, ReadOnlySpan<double> right)
    {
        for (var i = TensorPrimitives.IsNaNAny<double>(left) ? 0 : left.Length; i < left.Length; i++)
        {
            left[i] = double.IsNaN(left[i]) ? right[i] : left[i];
        }
    }

    private static Action<Span<double>> Each(Func<double, double> function) => values =>
    {
        foreach (ref var value in values)
        {
            value = function(value);
        }
    };

    private static Action<Span<double>, ReadOnlySpan<double>> Each(Func<double, double, double> function) => (left, right) =>
    {
        for (var i = 0; i < left.Length; i++)
        {
            left[i] = function(left[i], right[i]);
        }
    };
}
