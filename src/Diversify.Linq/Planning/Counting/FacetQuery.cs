namespace Diversify.Linq.Counting;

/// <summary>Facets to count, each among the rows that pass the ticks of all the others.</summary>
/// <param name="Facets">The facets.</param>
/// <param name="Tests">Tests to count among the rows that pass every tick.</param>
internal sealed record FacetQuery(IReadOnlyList<Facet> Facets, IReadOnlyList<Expression> Tests)
{
    /// <summary>For each facet that has ticks, the test that a row passes one, and how many there are.</summary>
    public Dictionary<Facet, (Expression Test, int Count)> Ticks { get; init; } = [];

    /// <summary>The number of rows before the ticks, if an earlier count has found it.</summary>
    public int? ExpectedRows { get; init; }

    /// <summary>The test that a row passes the ticks of all these facets; null if they have none.</summary>
    public Expression? TicksOf(IEnumerable<Facet> facets) =>
        Trees.AllPresent(facets.Where(Ticks.ContainsKey).Select(facet => Ticks[facet].Test));
}

/// <summary>The passes over the rows that answer a <see cref="FacetQuery"/>. The first also gives the total.</summary>
/// <param name="Passes">The facets that each groups by.</param>
/// <param name="SumsTests">Whether the first counts the tests too. Otherwise each takes a pass of its own.</param>
internal sealed record CountingPlan(IReadOnlyList<IReadOnlyList<Facet>> Passes, bool SumsTests = true);
