namespace Diversify.Linq.Generators.Model;

/// <summary>A string that <c>Search</c> reads, or a collection of them.</summary>
/// <param name="Value">The way to it.</param>
/// <param name="Weight">Its weight.</param>
/// <param name="Segments">That way as expressions, of which each but the first follows an element of the one before.</param>
/// <param name="EndsInCollection">Whether the last is itself a collection of strings.</param>
internal sealed record SearchField(MemberPath Value, double Weight, EquatableArray<string> Segments, bool EndsInCollection);

/// <summary>A type's <c>[Searchable]</c> values. If they are not usable, <c>Refusal</c> says why.</summary>
internal sealed record SearchFields(EquatableArray<SearchField> Fields, string? Refusal)
{
    /// <summary>The type's name at run time, if no class can be generated to hold them.</summary>
    public string? UnsupportedName { get; init; }
}
