namespace Diversify.Linq.Databases;

/// <summary>What the steps of a statement take, in microseconds on one machine. Only their ratios matter.</summary>
/// <param name="Visit">Scanning a row and testing a range on it.</param>
/// <param name="Score">Scoring a row and offering it to a bounded sort.</param>
/// <param name="Entry">Stepping over an entry of an index.</param>
/// <param name="Lookup">Fetching the row of such an entry.</param>
/// <param name="Stream">Returning a row's cells.</param>
/// <param name="Draw">Drawing a row for a sample.</param>
/// <param name="Statement">Sending a statement at all.</param>
internal sealed record Costs(
    double Visit, double Score, double Entry, double Lookup, double Stream, double Draw, double Statement)
{
    /// <summary>Putting an entry's key in a set, by which the entries of another index are then sieved.</summary>
    public double Insert { get; init; } = 0.05;

    /// <summary>Looking an entry's key up in such a set.</summary>
    public double Probe { get; init; } = 0.05;

    /// <summary>The share of a <see cref="Lookup"/> that it takes if rows are fetched in the order of their keys.</summary>
    public double InKeyOrder { get; init; } = 1;
}
