namespace Diversify.Linq;

/// <summary>What one call to an InstantSearch endpoint may ask for. Past a limit it gets a 400, before any query runs.</summary>
public sealed record InstantSearchLimits
{
    /// <summary>The bytes of the body.</summary>
    public int BodyBytes { get; init; } = 32_768;

    /// <summary>The requests in a batch. InstantSearch sends one for each index, and one more for each facet or level in use.</summary>
    public int Requests { get; init; } = 16;

    /// <summary>The characters of a text.</summary>
    public int TextLength { get; init; } = 200;

    /// <summary>The different words in it.</summary>
    public int Words { get; init; } = 12;

    /// <summary>The hits of a page.</summary>
    public int HitsPerPage { get; init; } = 100;

    /// <summary>The hits up to the end of the last page that can be asked for.</summary>
    public int Depth { get; init; } = 1_000;

    /// <summary>The values in the filters of one request.</summary>
    public int Filters { get; init; } = 64;

    /// <summary>The values listed for one facet.</summary>
    public int FacetValues { get; init; } = 1_000;
}
