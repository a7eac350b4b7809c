using System.Collections.ObjectModel;

namespace Diversify.Linq;

/// <summary>The facets of a search page. It holds no rows and no query, so an endpoint can return it as it is.</summary>
/// <param name="Total">The number of rows that pass every tick.</param>
/// <param name="Facets">
/// Each facet's values, by its name. Ranges come in order, empty ones too; categories and tags by falling count, and a
/// ticked one always. A named term is a facet with one value, and tags without a name are under the empty name. In a hierarchy, a
/// value is followed by those below it. An interval has only its ticks.
/// </param>
public sealed record FacetCounts(int Total, IReadOnlyDictionary<string, IReadOnlyList<FacetValue>> Facets)
{
    /// <summary>Each interval's ends under the ticks of all the other facets, by its name. It is absent if no row has a value.</summary>
    public IReadOnlyDictionary<string, FacetBounds> Bounds { get; init; } = ReadOnlyDictionary<string, FacetBounds>.Empty;
}
