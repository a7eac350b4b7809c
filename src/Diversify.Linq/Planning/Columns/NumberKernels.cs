using System.Numerics;
using System.Runtime.InteropServices;

namespace Diversify.Linq.Planning;

internal sealed class ConstantNumber(double value) : NumberKernel
{
    public double Value => value;

    public override void Read(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values) => values.Fill(value);
}

internal sealed class UnaryNumber(NumberKernel operand, Action<Span<double>> apply) : NumberKernel
{
    public override void Read(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values)
    {
        operand.Read(block, rows, values);
        apply(values);
    }
}

/// <summary>An operation that leaves its results in place of its left operands.</summary>
internal sealed class BinaryNumber(NumberKernel left, NumberKernel right, Action<Span<double>, ReadOnlySpan<double>> apply) : NumberKernel
{
    public override void Read(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values)
    {
        left.Read(block, rows, values);
        using var others = Scratch<double>.Rent(rows.Length);
        right.Read(block, rows, others.Span);
        apply(values, others.Span);
    }
}

/// <summary>Each branch is computed only for its own rows, since the test may keep the others from an overflow.</summary>
internal sealed class ChoiceNumber(TestKernel test, NumberKernel ifTrue, NumberKernel ifFalse) : NumberKernel
{
    public override void Read(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values)
    {
        using var passing = Scratch<ulong>.Cleared(Bits.WordsFor(block.Count));
        Bits.Add(passing.Span, rows);
        test.Narrow(block, passing.Span);

        // The rows that pass are listed from the front, and the others from the middle.
        using var parted = Scratch<ushort>.Rent(2 * rows.Length);
        using var computed = Scratch<double>.Rent(2 * rows.Length);
        var (bits, listed, yes, no) = (passing.Values, parted.Values, 0, rows.Length);
        foreach (var row in rows)
        {
            var holds = (int)(bits[row >> 6] >> row) & 1;
            listed[yes] = listed[no] = row;
            (yes, no) = (yes + holds, no + 1 - holds);
        }

        ReadBranch(ifTrue, block, parted.Span[..yes], computed.Span[..yes]);
        ReadBranch(ifFalse, block, parted.Span[rows.Length..no], computed.Span[rows.Length..no]);
        (yes, no) = (0, rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            var holds = (int)(bits[rows[i] >> 6] >> rows[i]) & 1;
            values[i] = computed.Values[no + (holds * (yes - no))];
            (yes, no) = (yes + holds, no + 1 - holds);
        }
    }

    private static void ReadBranch(NumberKernel branch, RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values)
    {
        if (!rows.IsEmpty)
        {
            branch.Read(block, rows, values);
        }
    }
}

/// <summary>A slope's distance, held from 0 to its tolerance. Null and NaN are as far as the tolerance.</summary>
/// <param name="distance">The distance.</param>
/// <param name="tolerance">Above 0.</param>
/// <param name="isTwoSided">Whether a negative distance counts as its size, and not as 0.</param>
internal sealed class CappedDistance(NumberKernel distance, double tolerance, bool isTwoSided) : NumberKernel
{
    public override void Read(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values)
    {
        distance.Read(block, rows, values);
        var (vectors, limit) = (MemoryMarshal.Cast<double, Vector<double>>(values).Length, new Vector<double>(tolerance));
        foreach (ref var some in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            var size = isTwoSided ? Vector.Abs(some) : Vector.AndNot(some, Vector.LessThan<double>(some, default));
            some = Vector.ConditionalSelect(Vector.LessThan<double>(size, limit), size, limit);
        }

        foreach (ref var value in values[(vectors * Vector<double>.Count)..])
        {
            var size = isTwoSided ? Math.Abs(value) : Math.Max(value, 0);
            value = size < tolerance ? size : tolerance;
        }
    }
}
