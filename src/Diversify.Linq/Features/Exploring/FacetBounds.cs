namespace Diversify.Linq;

/// <summary>The ends of a slider: the least and the greatest value of an interval. A date is in Unix seconds.</summary>
/// <param name="Min">The least.</param>
/// <param name="Max">The greatest.</param>
public readonly record struct FacetBounds(double Min, double Max);
