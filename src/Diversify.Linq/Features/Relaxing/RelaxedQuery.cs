namespace Diversify.Linq;

/// <summary>A wish without some of its conditions.</summary>
public sealed class RelaxedQuery
{
    internal RelaxedQuery(IReadOnlyList<string> kept, IReadOnlyList<string> dropped, int rowsChosen) =>
        (Kept, Dropped, RowsChosen) = (kept, dropped, rowsChosen);

    /// <summary>The conditions that it asks for.</summary>
    public IReadOnlyList<string> Kept { get; }

    /// <summary>The conditions that it does not ask for.</summary>
    public IReadOnlyList<string> Dropped { get; }

    /// <summary>How many rows of the answer it gave.</summary>
    public int RowsChosen { get; }

    /// <summary>The query, for reading. Its wording may change.</summary>
    public override string ToString() =>
        Dropped.Count == 0 ? "every condition" : $"without {string.Join("; ", Dropped)}";
}
