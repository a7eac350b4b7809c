namespace Diversify.Linq;

/// <summary>Makes <c>Search</c> read a string property, or a collection of strings, of a <see cref="DiversifiableAttribute"/> type.</summary>
/// <remarks>On an owned, complex or related type, or a collection of them, it brings in that type's own <c>[Searchable]</c> properties.</remarks>
[AttributeUsage(AttributeTargets.Property, AllowMultiple = true)]
public sealed class SearchableAttribute : Attribute
{
    /// <summary>How much each of its words counts. On an owned property it multiplies its members' weights.</summary>
    public double Weight { get; set; } = 1;

    /// <summary>Searches a member of the property or of its elements, such as <c>"Artist.Name"</c>, in place of the property.</summary>
    public string? Member { get; set; }
}
