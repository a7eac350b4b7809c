namespace Diversify.Linq.Generators.Model;

/// <summary>One string that <c>Search</c> reads.</summary>
internal sealed record SearchField(MemberPath Value, double Weight);

/// <summary>A type's <c>[Searchable]</c> values. If they are not usable, <c>Refusal</c> says why.</summary>
internal sealed record SearchFields(EquatableArray<SearchField> Fields, string? Refusal)
{
    /// <summary>The type's name at run time, if no class can be generated to hold them.</summary>
    public string? UnsupportedName { get; init; }
}
