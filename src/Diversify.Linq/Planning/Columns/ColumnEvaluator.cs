namespace Diversify.Linq.Planning;

/// <summary>Computes filters and scores for all rows of a sample.</summary>
internal sealed class ColumnEvaluator(IColumnStore columns) : KernelCompiler(Database.Generic)
{
    private static readonly ushort[] AllRows = [.. Enumerable.Range(0, TableSample.MostRows).Select(row => (ushort)row)];

    private readonly RowBlock _block = new(columns.Count);

    public int Count => columns.Count;

    public override ColumnVector? ColumnOf(Expression node) => columns.Find(node);

    public Scratch<double> Rent() => Scratch<double>.Rent(Count);

    /// <summary>Computes a number, a time or a Boolean for each row.</summary>
    public bool TryRead(Expression node, Span<double> values)
    {
        try
        {
            var number = NumberOf(node);
            number?.ReadInBatches(_block, AllRows.AsSpan(0, Count), values);
            return number is not null;
        }
        catch (InexactException)
        {
            return false;
        }
    }

    /// <summary>The rows that pass a test; null if that cannot be told exactly.</summary>
    public RowMask? RowsPassing(Expression test)
    {
        try
        {
            var (kernel, rows) = (TestOf(test), Bits.All(Count));
            kernel?.Narrow(_block, rows);
            return kernel is null ? null : new(rows);
        }
        catch (InexactException)
        {
            return null;
        }
    }
}
