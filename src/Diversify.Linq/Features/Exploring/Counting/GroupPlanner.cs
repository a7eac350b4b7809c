namespace Diversify.Linq.Exploring;

/// <summary>
/// Chooses the statements of a count by their cost. Facets that share a statement share its pass over the rows, but
/// multiply its groups and lose their indexes. It starts from a statement for each facet, and joins two only where that
/// is cheaper.
/// </summary>
internal sealed class GroupPlanner(Expression rows, Estimates estimates, IReadOnlyList<ValueCode> codes)
{
    private GroupingCosts Costs => estimates.Costs;

    /// <summary>Statements that count each facet once, and the named terms at most once.</summary>
    public List<GroupQuery> Split(IReadOnlyList<Facet> facets, int namedTerms)
    {
        var bundles = new List<List<Facet>>();
        foreach (var facet in facets.OrderBy(estimates.ValuesOf))
        {
            double Added(List<Facet> bundle) => CostOf(Join([.. bundle, facet])) - CostOf(Join(bundle));
            if (bundles.MinBy(Added) is { } best && Added(best) < CostOf(Join([facet])))
            {
                best.Add(facet);
            }
            else
            {
                bundles.Add([facet]);
            }
        }

        var queries = bundles.ConvertAll(Join);
        if (namedTerms == 0)
        {
            return queries.Count == 0 ? [Join([])] : queries;
        }

        double Summing(GroupQuery query) => CostOf(query, namedTerms) - (queries.Contains(query) ? CostOf(query) : 0);
        var host = queries.Append(Join([])).MinBy(Summing)!;
        if (Summing(host) > namedTerms * (estimates.Statement + estimates.Pass + (estimates.Rows * Costs.Test)))
        {
            return queries;
        }

        queries.Remove(host);
        return [host with { NamedTerms = NamedTermUse.Counted }, .. queries];
    }

    /// <summary>One statement for all the facets, with their values as codes if that is cheaper.</summary>
    public GroupQuery Join(IReadOnlyList<Facet> facets)
    {
        var plain = new GroupQuery(rows) { Facets = facets };
        ValueCode[] known = [.. codes.Where(code => facets.Contains(code.Facet))];
        var coded = plain with { Facets = [.. facets.Except(known.Select(code => code.Facet))], Codes = known };
        return known.Length > 1 && CostOf(coded) < CostOf(plain) ? coded : plain;
    }

    /// <summary>The cost of a statement that also sums so many named terms.</summary>
    public double CostOf(GroupQuery query, int sums = 0)
    {
        var keys = query.Facets.Count + (query.Codes.Count == 0 ? 0 : ValueCode.Place(query.Codes)[^1].Word + 1);

        // A facet of unknown width may have few values by itself, and yet multiply the groups of others.
        List<Facet> facets = [.. query.Facets, .. query.Codes.Select(code => code.Facet)];
        var isUnknownAlone = facets is [var alone] && sums == 0 && !estimates.Values.ContainsKey(alone);
        var groups = isUnknownAlone ? 1 : estimates.GroupsOf(facets);
        var reading = estimates.Statement + (groups * (keys + sums + 1) * Costs.Cell);
        if (query is { Facets: [var only], Codes: [] } && sums == 0 && estimates.Indexed.Contains(only))
        {
            return reading + (estimates.Rows * Costs.IndexedKey);
        }

        var eachRow = Costs.FirstKey + (Math.Max(0, keys - 1) * Costs.NextKey) + (sums * Costs.Sum)
            + query.Codes.Sum(code => estimates.CodingCost(code.Values.Count));
        return reading + estimates.Pass + (estimates.Rows * eachRow);
    }
}
