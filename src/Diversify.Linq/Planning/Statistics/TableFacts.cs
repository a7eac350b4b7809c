namespace Diversify.Linq.Planning;

/// <summary>What was last learnt of a table. Any of it may be stale, which costs only time.</summary>
internal sealed record TableFacts
{
    // Below this, planning takes longer than reading.
    private const int MostRowsOfSmall = 2_000;

    /// <summary>Before anything has been asked.</summary>
    public static TableFacts Unknown { get; } = new() { CanSample = true };

    public double? Rows { get; init; }

    /// <summary>Null if the catalogue cannot be read.</summary>
    public IReadOnlyList<StoredIndex>? Indexes { get; init; }

    public TableSample? Sample { get; init; }

    public bool CanSample { get; init; }

    public bool IsSmall => Rows <= MostRowsOfSmall;
}
