namespace Diversify.Linq.Counting;

/// <summary>
/// Chooses the statements of a count by their cost. Facets that share a statement share its pass over the rows, but
/// multiply its groups and lose their indexes and each other's ticks. It starts from a statement for each facet, as
/// one would write by hand, and joins two only where that is cheaper.
/// </summary>
internal sealed class GroupPlanner(FacetQuery query, Estimates estimates)
{
    // A facet whose values are not known, such as a brand in another table, is taken to have so many.
    private const double ValuesOfUnknown = 100;

    // A ticked value may be far rarer than the average, and then its index beats any shared pass.
    private const double RareTick = 0.25;

    private GroupingCosts Costs => estimates.Costs;

    public CountingPlan Plan()
    {
        List<IReadOnlyList<Facet>> passes = [];
        foreach (var facet in query.Facets.OrderBy(estimates.ValuesOf))
        {
            double Added(IReadOnlyList<Facet> pass) => CostOf([.. pass, facet]) - CostOf(pass);
            var shared = passes.MinBy(Added) is { } best && Added(best) < CostOf([facet]) ? best : [];
            passes.Remove(shared);
            passes.Add([.. shared, facet]);
        }

        passes = passes.Count > 1 && CostOf(query.Facets) < passes.Sum(pass => CostOf(pass)) ? [query.Facets] : passes;
        (IReadOnlyList<Facet> Pass, double Cost) First(int sums) => passes
            .Select(pass => (pass, CostOf(pass, isFirst: true, sums) - CostOf(pass)))
            .Append(([], CostOf([], isFirst: true, sums)))
            .MinBy(first => first.Item2);

        var (summing, plain) = (First(query.Tests.Count), First(sums: 0));
        var sumsTests = summing.Cost <= plain.Cost + (query.Tests.Count * (CostOf([]) + (RowsOf([]) * Costs.Test)));
        var first = (sumsTests ? summing : plain).Pass;
        return new([first, .. passes.Where(pass => pass != first)], sumsTests);
    }

    /// <summary>Whether one statement for everything costs more than two small ones and a count of the rows.</summary>
    public bool IsCostly() => query.Facets.Count + query.Tests.Count > 0
        && CostOf(query.Facets, isFirst: true, query.Tests.Count) - estimates.Pass
        > estimates.Counting + (3 * estimates.Statement);

    private double CostOf(IReadOnlyList<Facet> facets, bool isFirst = false, int sums = 0)
    {
        var hasMask = (isFirst || facets.Count > 1) && facets.Any(query.Ticks.ContainsKey);
        var (rows, keys) = (RowsOf(facets), facets.Count + (hasMask ? 1 : 0));

        // A facet of unknown width may have few values by itself, and yet multiply the groups of others.
        var isUnknownAlone = facets is [var alone] && sums == 0 && !estimates.Values.ContainsKey(alone);
        var groups = isUnknownAlone ? 1 : facets.Aggregate(1.0, (soFar, facet) => soFar * estimates.ValuesOf(facet));
        var reading = estimates.Statement + (Math.Min(groups, rows) * (keys + sums + 1) * Costs.Cell);
        List<Facet> filters = [.. query.Facets.Except(facets).Where(query.Ticks.ContainsKey)];
        if (keys + sums == 1 && filters.Count == 0 && facets.Any(estimates.Indexed.Contains))
        {
            return reading + (rows * Costs.IndexedKey);
        }

        var finding = filters.Where(estimates.Seeking.ContainsKey)
            .Select(facet => estimates.Seeking[facet] * ShareOf(facet) * RareTick)
            .Append(estimates.Pass)
            .Min();
        var grouping = keys + sums == 0 ? 0 : Costs.FirstKey + (Math.Max(0, keys - 1) * Costs.NextKey);
        return reading + finding + (rows * (grouping + (sums * Costs.Sum)));
    }

    /// <summary>The rows that pass the ticks of the other facets, and miss those of at most one of these.</summary>
    private double RowsOf(IReadOnlyList<Facet> facets) =>
        query.Facets.Aggregate(estimates.Rows, (rows, facet) => rows * ShareOf(facet))
        * (1 + facets.Sum(facet => (1 / ShareOf(facet)) - 1));

    private double ShareOf(Facet facet) => query.Ticks.TryGetValue(facet, out var ticks)
        ? ticks.Count / Math.Max(ticks.Count, estimates.Values.GetValueOrDefault(facet, ValuesOfUnknown))
        : 1;
}
