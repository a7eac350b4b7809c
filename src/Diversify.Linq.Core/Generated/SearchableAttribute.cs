namespace Diversify.Linq;

/// <summary>Makes <c>Search</c> read a string property of a <see cref="DiversifiableAttribute"/> type.</summary>
/// <remarks>On an owned or complex property, it brings in that type's own <c>[Searchable]</c> properties.</remarks>
[AttributeUsage(AttributeTargets.Property, AllowMultiple = true)]
public sealed class SearchableAttribute : Attribute
{
    /// <summary>How much each of its words counts. On an owned property it multiplies its members' weights.</summary>
    public double Weight { get; set; } = 1;

    /// <summary>Searches a member of the property, such as <c>"Address.City"</c>, in place of the property.</summary>
    public string? Member { get; set; }
}
