namespace Diversify.Linq.Relaxing;

/// <summary>
/// Makes relaxed queries that are unlike each other: Sections 3.1 and 3.3 of Ikeda, Xiao and Onizuka (2024). A query grows by the condition
/// that has least often been asked together with those it has, then by the least used, and stops just before it would have no row left.
/// Exact counts stand in for the paper's trial queries and learned estimates. A query costs m² steps for each set of
/// conditions that occurs.
/// </summary>
/// <param name="unused">How many rows, not yet chosen, meet just each set of conditions.</param>
/// <param name="conditionCount">The paper's m.</param>
/// <param name="byCardinality">Whether remaining ties go to the condition that leaves the most rows, rather than to the first.</param>
internal sealed class RelaxedQueryBuilder(Dictionary<ConditionSet, long> unused, int conditionCount, bool byCardinality)
{
    // The diagonal counts how often each condition has been used.
    private readonly int[][] _together = [.. Enumerable.Range(0, conditionCount).Select(_ => new int[conditionCount])];

    /// <summary>The next query, or null if no row is left.</summary>
    public ConditionSet? Next()
    {
        var groups = unused.Where(group => group.Value > 0).ToList();

        // A condition that no row meets would stay the least used for ever, and cut every query short.
        var open = Enumerable.Range(0, conditionCount)
            .Where(condition => groups.Exists(group => group.Key.Has(condition)))
            .ToList();
        var kept = new List<int>();
        while (open.Count > 0)
        {
            var ties = open.GroupBy(condition => (kept.Sum(other => _together[other][condition]), _together[condition][condition])).MinBy(tied => tied.Key)!;
            var next = byCardinality
                ? ties.MaxBy(condition => groups.Sum(group => group.Key.Has(condition) ? group.Value : 0))
                : ties.First();
            groups = groups.FindAll(group => group.Key.Has(next));
            if (groups.Count == 0)
            {
                break;
            }

            kept.Add(next);
            open.Remove(next);
        }

        kept.ForEach(a => kept.ForEach(b => _together[a][b]++));
        return kept.Count == 0 ? null : ConditionSet.Of(kept);
    }

    public void MarkChosen(NearMiss row) => unused[row.Met] = unused.GetValueOrDefault(row.Met) - 1;

    /// <summary>Forgets the rows of a query, which have changed since they were counted.</summary>
    public void MarkEmpty(ConditionSet query) =>
        unused.Keys.Where(met => met.HasAll(query)).ToList().ForEach(met => unused.Remove(met));
}
