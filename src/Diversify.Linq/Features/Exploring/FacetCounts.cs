namespace Diversify.Linq;

/// <summary>The facets of a search page. It holds no rows and no query, so an endpoint can return it as it is.</summary>
/// <param name="Total">The number of rows that pass every tick.</param>
/// <param name="Facets">
/// Each facet's values, by its name. Ranges come in order, empty ones too; categories and tags by falling count, and a
/// ticked one always. A named term is a facet with one value, and tags without a name are under the empty name.
/// </param>
public sealed record FacetCounts(int Total, IReadOnlyDictionary<string, IReadOnlyList<FacetValue>> Facets);
