using Diversify.Linq.Similarities;

namespace Diversify.Linq.Relaxing;

/// <summary>
/// What an answer is worth: (1 − λ)·(mean share of conditions met) + λ·(smallest distance between two rows), where λ is
/// <c>diversity</c>. It is Equation 2 of Ikeda, Xiao and Onizuka, "An Efficient Diversity-Aware Method for the
/// Empty-Answer Problem" (2024), rescaled.
/// </summary>
internal sealed class Objective(double diversity, int conditionCount, TraitSet? traits, RowLayout layout)
{
    private readonly Func<object?[], object?>[] _readers = Array.ConvertAll(traits?.Selectors ?? [], layout.Reader);

    public double Diversity => diversity;

    public double Of(int rowCount, long totalMisses, double smallestGap) =>
        ((1 - diversity) * (1 - ((double)totalMisses / rowCount / conditionCount))) + (diversity * smallestGap);

    /// <summary>How far a candidate is from a chosen row, both by their numbers.</summary>
    public Func<int, int, double> Gaps(IReadOnlyList<NearMiss> rows)
    {
        if (TableOf(rows) is not { } table)
        {
            return ByConditions(rows);
        }

        table.CheckComparable(rows.Count);
        return (candidate, chosen) => 1 - table.Redundancy(candidate, chosen);
    }

    public double MeanDistance(IReadOnlyList<NearMiss> rows)
    {
        var distance = TableOf(rows) is { } table ? table.Distance : ByConditions(rows);
        return Enumerable.Range(0, rows.Count)
            .SelectMany(a => Enumerable.Range(0, a).Select(b => distance(a, b)))
            .DefaultIfEmpty()
            .Average();
    }

    private Func<int, int, double> ByConditions(IReadOnlyList<NearMiss> rows) =>
        (a, b) => (double)rows[a].Met.Differences(rows[b].Met) / conditionCount;

    private FeatureTable? TableOf(IReadOnlyList<NearMiss> rows) =>
        traits is null ? null : new(traits, rows.Count, (row, selector) => _readers[selector](rows[row].Cells));
}
