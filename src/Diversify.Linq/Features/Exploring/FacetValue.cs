namespace Diversify.Linq;

/// <summary>One value of a facet, such as a brand or a range of prices.</summary>
/// <param name="Term">What to tick for it, such as <c>Brand=Acme</c>.</param>
/// <param name="Label">The value alone, such as <c>Acme</c> or <c>50..100</c>. It is plain text, never markup.</param>
/// <param name="Count">The rows that have it and pass the ticks of all the other facets.</param>
/// <param name="IsSelected">Whether it is ticked.</param>
public sealed record FacetValue(string Term, string Label, int Count, bool IsSelected);
