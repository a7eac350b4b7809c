using System.Runtime.InteropServices;

namespace Diversify.Linq.Strategies.Rules;

/// <summary>How well the chosen rows stand for every row, and how much a candidate would add to that.</summary>
/// <remarks>
/// It measures by redundancy, so a row with missing values stands for no one and needs no one. Shown rows are covered
/// like any other, as they were on the page that picked them.
/// </remarks>
internal sealed class Coverage(Candidates candidates)
{
    // 32 MB. Candidates that find no room are compared again whenever their gain is asked for.
    private const int MostLinksKept = 2_000_000;

    // Each row's largest similarity to a chosen row.
    private readonly double[] _covered = new double[candidates.Count + candidates.Shown.Count];

    // The rows that a candidate would cover better than they were covered when it was first kept. No other can count.
    private readonly Link[]?[] _links = new Link[candidates.Count][];
    private readonly List<Link> _found = [];
    private int _room = MostLinksKept;

    public void Add(int chosen)
    {
        for (var row = 0; row < _covered.Length; row++)
        {
            _covered[row] = Math.Max(_covered[row], candidates.Redundancy(row, chosen));
        }
    }

    /// <summary>The total by which a candidate would raise the cover. It never rises, even by rounding.</summary>
    public double GainOf(int candidate)
    {
        candidates.Cancellation.ThrowIfCancellationRequested();
        var gain = 0.0;
        foreach (var (row, similarity) in _links[candidate] is { } kept ? kept : FindLinks(candidate))
        {
            gain += double.MaxNative(0, similarity - _covered[row]);
        }

        return gain;
    }

    private ReadOnlySpan<Link> FindLinks(int candidate)
    {
        _found.Clear();
        for (var row = 0; row < _covered.Length; row++)
        {
            if (_covered[row] < 1 && candidates.Redundancy(row, candidate) is var similarity
                && similarity > _covered[row])
            {
                _found.Add(new(row, similarity));
            }
        }

        if (_found.Count <= _room)
        {
            _room -= _found.Count;
            _links[candidate] = [.. _found];
        }

        return CollectionsMarshal.AsSpan(_found);
    }

    private readonly record struct Link(int Row, double Similarity);
}
