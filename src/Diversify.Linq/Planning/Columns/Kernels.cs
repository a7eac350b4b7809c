namespace Diversify.Linq.Planning;

/// <summary>Rows that are held as columns, few enough for a <see cref="ushort"/> to number them.</summary>
internal class RowBlock(int count)
{
    public const int MostRows = 1 << 16;

    public int Count => count;
}

/// <summary>Computes a number, a time or a Boolean for many rows at once, with NaN for null.</summary>
internal abstract class NumberKernel
{
    // The operands of so many rows stay in the processor's first cache.
    public const int BatchRows = 1_024;

    /// <summary>For a decimal or an integer that doubles hold exactly, its most places after the point.</summary>
    public int? Scale { get; init; }

    /// <summary>Whether a NaN of it may be one that the database holds, which is not null there, and sorts highest.</summary>
    public bool MayBeNaN { get; init; }

    /// <summary>It throws <see cref="InexactException"/> for values with which a database might compute something else.</summary>
    public abstract void Read(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values);

    public void ReadInBatches(RowBlock block, ReadOnlySpan<ushort> rows, Span<double> values)
    {
        for (var first = 0; first < rows.Length; first += BatchRows)
        {
            var count = Math.Min(BatchRows, rows.Length - first);
            Read(block, rows.Slice(first, count), values.Slice(first, count));
        }
    }
}

/// <summary>Tests many rows at once.</summary>
internal abstract class TestKernel
{
    /// <summary>Takes the rows that fail out of some <see cref="Bits"/>.</summary>
    public abstract void Narrow(RowBlock block, Span<ulong> rows);
}

/// <summary>
/// A column as the database stores it. Numbers and times are read as their places on the <see cref="NumberLine"/>, and any
/// other value as a code that equal values share.
/// </summary>
/// <param name="type">The type of the stored values.</param>
internal abstract class ColumnKernel(Type type) : NumberKernel
{
    /// <summary>Whether a converter makes the stored values other than the property's.</summary>
    public bool IsConverted { get; init; }

    public bool IsOrdered { get; init; } = Bound.IsOrdered(type);

    /// <summary>False if two different values may be read as one number.</summary>
    public bool IsExact { get; init; } = true;

    /// <summary>Whether a value may be missing though its type has no null, as after an optional navigation.</summary>
    public bool MayBeAbsent { get; init; }

    /// <summary>The rows that compare so with a value of the property; null if that cannot be told.</summary>
    public abstract TestKernel? Compare(ExpressionType kind, object? given);

    /// <summary>The rows that have one of some values; null if that cannot be told.</summary>
    public abstract TestKernel? Among(IEnumerable<object?> given);
}

/// <summary>A kernel has met values for which it cannot be sure of the database's result, such as an overflow.</summary>
internal sealed class InexactException : Exception;
