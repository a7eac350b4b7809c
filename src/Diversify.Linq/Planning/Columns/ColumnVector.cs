using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Diversify.Linq.Planning;

/// <summary>Rows held as columns, for a <see cref="ColumnEvaluator"/>.</summary>
internal interface IColumnStore
{
    int Count { get; }

    /// <summary>Null unless the expression is one of its columns.</summary>
    ColumnVector? Find(Expression node);
}

/// <summary>A column of a sample, with a number for each row.</summary>
/// <param name="numbers">Those numbers.</param>
/// <param name="type">The type of the stored values.</param>
/// <param name="encode">Gives a value of the property as the column would hold it; null if it cannot.</param>
internal sealed class ColumnVector(double[] numbers, Type type, Func<object?, Bound?> encode) : ColumnKernel(type)
{
    public double[] Values => numbers;

    public override void Read(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values)
    {
        if (rows[^1] - rows[0] == rows.Length - 1)
        {
            numbers.AsSpan(rows[0], rows.Length).CopyTo(values);
            return;
        }

        for (var i = 0; i < rows.Length; i++)
        {
            values[i] = numbers[rows[i]];
        }
    }

    public override TestKernel? Compare(ExpressionType kind, object? given) =>
        encode(given)?.Test(kind, (low, high) => new Within(numbers, low, high));

    public override TestKernel? Among(IEnumerable<object?> given) => given.Select(encode).ToList() is var bounds && bounds.Contains(null)
        ? null
        : new AmongTest(this, [.. bounds.Where(bound => bound?.Side == 0).Select(bound => bound!.Value.Nearest)]);

    private sealed class Within(double[] values, double low, double high) : TestKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public override void Narrow(RowBlock block, Span<ulong> rows)
        {
            using var passing = Scratch<ulong>.Cleared(rows.Length);
            var (from, to, row) = (Vector256.Create(low), Vector256.Create(high), 0);
            for (; row <= values.Length - Vector256<double>.Count; row += Vector256<double>.Count)
            {
                var some = Vector256.Create(values, row);
                var holds = Vector256.GreaterThanOrEqual(some, from) & Vector256.LessThanOrEqual(some, to);
                passing.Values[row >> 6] |= (ulong)holds.ExtractMostSignificantBits() << row;
            }

            for (; row < values.Length; row++)
            {
                passing.Values[row >> 6] |= (values[row] >= low && values[row] <= high ? 1UL : 0) << row;
            }

            Bits.And(rows, passing.Span);
        }
    }
}
