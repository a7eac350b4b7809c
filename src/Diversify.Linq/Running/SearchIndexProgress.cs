namespace Diversify.Linq;

/// <summary>How far <c>EnsureSearchIndexesAsync</c> has come with one index.</summary>
/// <param name="Table">The table whose index it is.</param>
/// <param name="RowsDone">The new or changed rows that it has taken in.</param>
/// <param name="RowsTotal">How many there were when it started.</param>
public readonly record struct SearchIndexProgress(string Table, long RowsDone, long RowsTotal);
