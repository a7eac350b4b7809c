namespace Diversify.Linq.Planning;

internal sealed class ConstantTest(bool holds) : TestKernel
{
    public static ConstantTest True { get; } = new(true);

    public static ConstantTest False { get; } = new(false);

    public override void Narrow(RowBlock block, Span<ulong> rows) => rows[..(holds ? 0 : rows.Length)].Clear();
}

internal sealed class AndTest(TestKernel left, TestKernel right) : TestKernel
{
    public override void Narrow(RowBlock block, Span<ulong> rows)
    {
        left.Narrow(block, rows);
        if (!Bits.IsEmpty(rows))
        {
            right.Narrow(block, rows);
        }
    }
}

internal sealed class OrTest(TestKernel left, TestKernel right) : TestKernel
{
    public override void Narrow(RowBlock block, Span<ulong> rows)
    {
        using var rest = Scratch<ulong>.CopyOf(rows);
        left.Narrow(block, rows);
        Bits.Less(rest.Span, rows);
        right.Narrow(block, rest.Span);
        Bits.Or(rows, rest.Span);
    }
}

internal sealed class NotTest(TestKernel test) : TestKernel
{
    public override void Narrow(RowBlock block, Span<ulong> rows)
    {
        using var passing = Scratch<ulong>.CopyOf(rows);
        test.Narrow(block, passing.Span);
        Bits.Less(rows, passing.Span);
    }
}

/// <summary>A test of a computed number.</summary>
internal abstract class NumberTest(NumberKernel number) : TestKernel
{
    public sealed override void Narrow(RowBlock block, Span<ulong> rows)
    {
        using var listed = Bits.Rows(rows);
        using var values = Scratch<double>.Rent(listed.Count);
        number.ReadInBatches(block, listed.Span, values.Span);
        rows.Clear();
        AddPassing(block, listed.Span, values.Span, rows);
    }

    protected abstract void AddPassing(RowBlock block, ReadOnlySpan<ushort> rows, ReadOnlySpan<double> values, Span<ulong> passing);
}

/// <summary>The rows whose number is from one value to another, which null never is.</summary>
internal sealed class RangeTest(NumberKernel number, double low, double high) : NumberTest(number)
{
    protected override void AddPassing(RowBlock block, ReadOnlySpan<ushort> rows, ReadOnlySpan<double> values, Span<ulong> passing)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            passing[rows[i] >> 6] |= ((values[i] >= low) & (values[i] <= high) ? 1UL : 0) << rows[i];
        }
    }
}

internal sealed class AmongTest(NumberKernel number, HashSet<double> wanted) : NumberTest(number)
{
    protected override void AddPassing(RowBlock block, ReadOnlySpan<ushort> rows, ReadOnlySpan<double> values, Span<ulong> passing)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            passing[rows[i] >> 6] |= (wanted.Contains(values[i]) ? 1UL : 0) << rows[i];
        }
    }
}

/// <summary>Compares two numbers of each row, with C#'s meaning for null.</summary>
internal sealed class ComparisonTest(ExpressionType kind, NumberKernel left, NumberKernel right) : NumberTest(left)
{
    protected override void AddPassing(RowBlock block, ReadOnlySpan<ushort> rows, ReadOnlySpan<double> values, Span<ulong> passing)
    {
        using var others = Scratch<double>.Rent(rows.Length);
        right.ReadInBatches(block, rows, others.Span);
        for (var i = 0; i < rows.Length; i++)
        {
            var (a, b) = (values[i], others.Values[i]);
            var holds = kind switch
            {
                ExpressionType.Equal => a.Equals(b),
                ExpressionType.GreaterThan => a > b,
                ExpressionType.GreaterThanOrEqual => a >= b,
                ExpressionType.LessThan => a < b,
                _ => a <= b,
            };
            passing[rows[i] >> 6] |= (holds ? 1UL : 0) << rows[i];
        }
    }
}
