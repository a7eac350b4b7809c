using System.Buffers;
using System.Numerics.Tensors;

namespace Diversify.Linq.Planning;

/// <summary>
/// Computes filters and scores for all rows of some columns at once. Each operation follows its C# type, with NaN for
/// null, and is declined where doubles cannot repeat it to the last bit: float and decimal arithmetic, and overflow.
/// </summary>
internal sealed partial class ColumnEvaluator(IColumnStore columns)
{
    private const double MostExactInteger = (1L << 53) - 1;

    public int Count => columns.Count;

    public ColumnVector? Find(Expression column) => columns.Find(column);

    public Buffer Rent() => new(ArrayPool<double>.Shared.Rent(Count), Count);

    /// <summary>Computes a number, a time or a Boolean for each row.</summary>
    public bool TryRead(Expression node, Span<double> values)
    {
        if (node is not UnaryExpression && columns.Find(node) is { } column)
        {
            column.Values.CopyTo(values);
            return column is { IsOrdered: true, IsConverted: false };
        }

        if (CapturedValues.TryPeek(node, out var known))
        {
            var bound = Bound.Of(known);
            values.Fill(bound?.Nearest ?? 0);
            return bound?.Side == 0;
        }

        return node switch
        {
            UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast => TryCast(cast, values),
            UnaryExpression { NodeType: ExpressionType.Negate, Method: null } negation =>
                TryRead(negation.Operand, values) && TryApply("Negate", values) && Fits(node.Type, values),
            ConditionalExpression choice => TryChoose(choice.Test, choice.IfTrue, choice.IfFalse, values),
            BinaryExpression { NodeType: ExpressionType.Coalesce, Conversion: null } either =>
                TryCombine("Coalesce", either.Left, either.Right, values),
            _ when node.Type == typeof(bool) => TryChoose(node, Expression.Constant(1), Expression.Constant(0), values),
            MemberExpression { Member.Name: nameof(Nullable<>.Value), Expression: { } nullable }
                when nullable.Type != nullable.Type.NonNullable() => TryRead(nullable, values),
            BinaryExpression { Method: null } binary => IsComputable(node.Type)
                && TryCombine(binary.NodeType.ToString(), binary.Left, binary.Right, values) && Fits(node.Type, values),
            MethodCallExpression call when call.Method.DeclaringType == typeof(SqlFunctions) || call.Method.DeclaringType == typeof(Math) =>
                TryCall(call, values),
            _ => false,
        };
    }

    /// <summary>The values that an integer type and a double both hold; null for any other type.</summary>
    private static (double Low, double High)? RangeOf(Type type) => Type.GetTypeCode(type.NonNullable()) switch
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

    private static bool IsComputable(Type type) => type.NonNullable() == typeof(double) || RangeOf(type) is not null;

    /// <summary>Truncates the values for an integer type, as a cast or a quotient does. False if one overflows it.</summary>
    private static bool Fits(Type type, Span<double> values)
    {
        if (RangeOf(type) is not var (low, high) || values.IsEmpty)
        {
            return true;
        }

        TensorPrimitives.Truncate<double>(values, values);
        return !(TensorPrimitives.MinNumber<double>(values) < low || TensorPrimitives.MaxNumber<double>(values) > high);
    }

    private static bool TryApply(string name, Span<double> values)
    {
        // The vector forms of the transcendental functions differ from Math's in the last bit.
        Func<double, double>? function = name switch
        {
            "Log" => Math.Log,
            "Exp" => Math.Exp,
            "Sin" => Math.Sin,
            "Cos" => Math.Cos,
            "Asin" => Math.Asin,
            _ => null,
        };
        switch (name)
        {
            case "Negate": TensorPrimitives.Negate<double>(values, values); return true;
            case "Abs": TensorPrimitives.Abs<double>(values, values); return true;
            case "Sqrt" or "Root": TensorPrimitives.Sqrt<double>(values, values); return true;
        }

        for (var row = 0; function is not null && row < values.Length; row++)
        {
            values[row] = function(values[row]);
        }

        return function is not null;
    }

    private static bool TryApply(string name, Span<double> left, ReadOnlySpan<double> right)
    {
        switch (name)
        {
            case "Add": TensorPrimitives.Add<double>(left, right, left); return true;
            case "Subtract": TensorPrimitives.Subtract<double>(left, right, left); return true;
            case "Multiply": TensorPrimitives.Multiply<double>(left, right, left); return true;
            case "Divide": TensorPrimitives.Divide<double>(left, right, left); return true;
            case "Min": TensorPrimitives.Min<double>(left, right, left); return true;
            case "Max": TensorPrimitives.Max<double>(left, right, left); return true;
            case "Coalesce" when !TensorPrimitives.IsNaNAny<double>(left): return true;
        }

        Func<double, double, double>? function = name switch
        {
            "Coalesce" => (a, b) => double.IsNaN(a) ? b : a,
            "Modulo" => (a, b) => a % b,
            "And" => (a, b) => double.IsNaN(a + b) ? double.NaN : (long)a & (long)b,
            "Pow" or "Power" => (a, b) => double.IsNaN(a + b) ? double.NaN : Math.Pow(a, b),
            _ => null,
        };
        for (var row = 0; function is not null && row < left.Length; row++)
        {
            left[row] = function(left[row], right[row]);
        }

        return function is not null;
    }

    private bool TryCall(MethodCallExpression call, Span<double> values) => call switch
    {
        { Method.Name: nameof(SqlFunctions.Microseconds) or nameof(SqlFunctions.AsDouble), Arguments: [var inner] } =>
            TryReadStored(inner, values),
        _ when !IsComputable(call.Type) => false,
        { Arguments: [var operand] } => TryRead(operand, values) && TryApply(call.Method.Name, values) && Fits(call.Type, values),
        { Arguments: [var left, var right] } => TryCombine(call.Method.Name, left, right, values),
        _ => false,
    };

    /// <summary>A cast through <see cref="object"/> reads what a converter has stored, as it does in SQL.</summary>
    private bool TryCast(UnaryExpression cast, Span<double> values)
    {
        var (from, to) = (cast.Operand.Type.NonNullable(), cast.Type.NonNullable());
        var isExact = to == from || to == typeof(object) || IsComputable(to) || (to == typeof(decimal) && RangeOf(from) is not null);
        return isExact && (cast.Method is null || cast.Method.DeclaringType == typeof(decimal))
            && (to == typeof(object) ? TryReadStored(cast.Operand, values) : TryRead(cast.Operand, values)) && Fits(to, values);
    }

    private bool TryReadStored(Expression node, Span<double> values) =>
        columns.Find(node) is { } column ? column.IsOrdered && column.Values.AsSpan().TryCopyTo(values) : TryRead(node, values);

    private bool TryCombine(string name, Expression left, Expression right, Span<double> values)
    {
        if (!TryRead(left, values))
        {
            return false;
        }

        using var others = Rent();
        return TryRead(right, others.Span) && TryApply(name, values, others.Span);
    }

    private bool TryChoose(Expression test, Expression ifTrue, Expression ifFalse, Span<double> values)
    {
        if (!TryRead(ifFalse, values) || RowsPassing(test) is not { } passing)
        {
            return false;
        }

        using var others = Rent();
        var isRead = TryRead(ifTrue, others.Span);
        for (var row = 0; isRead && row < values.Length; row++)
        {
            values[row] = passing[row] ? others.Values[row] : values[row];
        }

        return isRead;
    }

    /// <summary>A number for each row, in an array from the pool.</summary>
    internal readonly record struct Buffer(double[] Values, int Count) : IDisposable
    {
        public Span<double> Span => Values.AsSpan(0, Count);

        public void Dispose() => ArrayPool<double>.Shared.Return(Values);
    }
}
