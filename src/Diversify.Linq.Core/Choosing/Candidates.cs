using Diversify.Linq.Similarities;

namespace Diversify.Linq;

/// <summary>The rows that a <see cref="Strategy"/> chooses from, numbered from 0 in rank order, best first.</summary>
/// <remarks>Distances are computed when asked for, and observe the query's cancellation token. Not thread-safe.</remarks>
public sealed class Candidates
{
    private readonly FeatureTable _table;
    private readonly int _rowCount;

    internal Candidates(double[] scores, FeatureTable table, int shownCount, CancellationToken cancellationToken)
    {
        _table = table;
        _rowCount = scores.Length + shownCount;
        Scores = scores;
        Shown = [.. Enumerable.Range(scores.Length, shownCount)];
        Cancellation = cancellationToken;
    }

    /// <summary>How many candidates there are.</summary>
    public int Count => Scores.Length;

    /// <summary>
    /// The numbers of the rows from earlier pages, which follow the candidates'. They have distances but no score, and
    /// cannot be chosen.
    /// </summary>
    public IReadOnlyList<int> Shown { get; }

    internal double[] Scores { get; }

    internal CancellationToken Cancellation { get; }

    /// <summary>A candidate's score, from -1 to 1.</summary>
    /// <param name="candidate">The candidate's number.</param>
    public double Score(int candidate) =>
        (uint)candidate < (uint)Count ? Scores[candidate] : throw NoSuchRow(candidate, Count, nameof(candidate));

    /// <summary>How different two rows are, from 0 to 1. An attribute that is missing from either adds nothing.</summary>
    /// <param name="a">The number of a candidate or of a shown row.</param>
    /// <param name="b">The number of another.</param>
    public double Distance(int a, int b)
    {
        Cancellation.ThrowIfCancellationRequested();
        return _table.Distance(Row(a, nameof(a)), Row(b, nameof(b)));
    }

    /// <summary>How far a candidate repeats a chosen row, from 0 to 1. Use it in rules that look at the nearest chosen row.</summary>
    /// <remarks>It is 1 − <see cref="Distance"/>, except that a value missing only from the chosen row repels no one.</remarks>
    /// <param name="candidate">The number of the row being judged.</param>
    /// <param name="chosen">The number of a chosen or shown row.</param>
    public double Redundancy(int candidate, int chosen)
    {
        Cancellation.ThrowIfCancellationRequested();
        return _table.Redundancy(Row(candidate, nameof(candidate)), Row(chosen, nameof(chosen)));
    }

    private static ArgumentOutOfRangeException NoSuchRow(int row, int count, string name) =>
        new(name, row, $"{name} must be from 0 to {count - 1}.");

    private int Row(int row, string name) => (uint)row < (uint)_rowCount ? row : throw NoSuchRow(row, _rowCount, name);
}
