using System.Buffers;
using System.Numerics.Tensors;

namespace Diversify.Linq.Planning;

/// <summary>Computes a query's numbers for all rows of a sample at once, with NaN for null. What it cannot, it declines.</summary>
internal sealed partial class SampleReader(TableSample sample, TableColumns columns, SampleMasks masks)
{
    public int Count => sample.Count;

    public SampleMasks Masks => masks;

    public bool Has(Expression column) => StoredValues(column) is not null;

    public Buffer Rent() => new(ArrayPool<double>.Shared.Rent(Count), Count);

    /// <summary>How many different values some rows have, null among them; null if that cannot be told.</summary>
    public int? ValuesAmong(RowMask rows, Expression value)
    {
        if (StoredValues(value) is { } stored)
        {
            return TableSample.Numbered(stored).CountAmong(rows);
        }

        using var computed = Rent();
        return TryRead(value, computed.Span) ? new NumberedValues(computed.Span).CountAmong(rows) : null;
    }

    public bool TryRead(Expression node, Span<double> values)
    {
        if (StoredValues(node) is { } stored)
        {
            stored.CopyTo(values);
            return true;
        }

        if (TryNumber(node, out var number))
        {
            values.Fill(number);
            return true;
        }

        return node switch
        {
            UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast =>
                TryRead(cast.Operand, values),
            UnaryExpression { NodeType: ExpressionType.Negate } negation =>
                TryCombine("Multiply", negation.Operand, Expression.Constant(-1), values),
            ConditionalExpression choice => TryChoose(choice.Test, choice.IfTrue, choice.IfFalse, values),
            _ when node.Type == typeof(bool) => TryChoose(node, Expression.Constant(1), Expression.Constant(0), values),
            BinaryExpression binary => TryCombine(binary.NodeType.ToString(), binary.Left, binary.Right, values),
            MethodCallExpression { Method.Name: "Microseconds" or "AsDouble", Arguments: [var inner] } =>
                TryRead(inner, values),
            MethodCallExpression { Object: null, Arguments: [var operand] } call when IsArithmetic(call) =>
                TryRead(operand, values) && TryApply(call.Method.Name, values),
            MethodCallExpression { Object: null, Arguments: [var left, var right] } call when IsArithmetic(call) =>
                TryCombine(call.Method.Name, left, right, values),
            _ => false,
        };
    }

    private static bool IsArithmetic(MethodCallExpression call) =>
        call.Method.DeclaringType == typeof(Math) || call.Method.DeclaringType == typeof(SqlFunctions);

    private static bool TryNumber(Expression node, out double number)
    {
        var isKnown = KnownValues.TryRead(node, out var value) && value?.GetType().IsScalar() != false;
        number = isKnown ? TableSample.CodeOf(value) : 0;
        return isKnown;
    }

    private static bool TryApply(string name, Span<double> values)
    {
        switch (name)
        {
            case "Abs": TensorPrimitives.Abs<double>(values, values); return true;
            case "Sqrt" or "Root": TensorPrimitives.Sqrt<double>(values, values); return true;
            case "Log": TensorPrimitives.Log<double>(values, values); return true;
            case "Exp": TensorPrimitives.Exp<double>(values, values); return true;
            case "Sin": TensorPrimitives.Sin<double>(values, values); return true;
            case "Cos": TensorPrimitives.Cos<double>(values, values); return true;
            case "Asin": TensorPrimitives.Asin<double>(values, values); return true;
            default: return false;
        }
    }

    private static bool TryApply(string name, Span<double> left, ReadOnlySpan<double> right)
    {
        switch (name)
        {
            case "Add": TensorPrimitives.Add<double>(left, right, left); return true;
            case "Subtract": TensorPrimitives.Subtract<double>(left, right, left); return true;
            case "Multiply": TensorPrimitives.Multiply<double>(left, right, left); return true;
            case "Divide": TensorPrimitives.Divide<double>(left, right, left); return true;
            case "Modulo": TensorPrimitives.Remainder<double>(left, right, left); return true;
            case "Min": TensorPrimitives.Min<double>(left, right, left); return true;
            case "Max": TensorPrimitives.Max<double>(left, right, left); return true;
            case "Pow" or "Power" when !right.ContainsAnyExcept(2.0):
                return TryApply("Multiply", left, left);
            case "Pow" or "Power": TensorPrimitives.Pow<double>(left, right, left); return true;
            case "And":
                for (var row = 0; row < left.Length; row++)
                {
                    left[row] = double.IsNaN(left[row] + right[row]) ? double.NaN : (long)left[row] & (long)right[row];
                }

                return true;
            case "Coalesce":
                var anyMissing = TensorPrimitives.IsNaNAny<double>(left);
                for (var row = 0; anyMissing && row < left.Length; row++)
                {
                    left[row] = double.IsNaN(left[row]) ? right[row] : left[row];
                }

                return true;
            default: return false;
        }
    }

    private double[]? StoredValues(Expression node) =>
        columns.Of(node) is { } name ? sample.Columns.GetValueOrDefault(name) : null;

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
