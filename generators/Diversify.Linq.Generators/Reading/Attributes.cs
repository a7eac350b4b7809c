namespace Diversify.Linq.Generators.Reading;

/// <summary>Finds the library's attributes on symbols, and reads their settings.</summary>
internal static class Attributes
{
    public const string Diversifiable = "Diversify.Linq.DiversifiableAttribute";
    public const string Searchable = "Diversify.Linq.SearchableAttribute";
    public const string Similar = "Diversify.Linq.SimilarAttribute";
    public const string Term = "Diversify.Linq.TermAttribute";

    public static IEnumerable<AttributeData> AttributesNamed(this ISymbol symbol, string fullName) =>
        symbol.GetAttributes().Where(attribute => attribute.AttributeClass is { } type && fullName.EndsWith(type.Name, StringComparison.Ordinal) && type.ToDisplayString() == fullName);

    public static bool IsDiversifiable(this ITypeSymbol type) => type.AttributesNamed(Diversifiable).Any();

    /// <summary>Each use of an attribute on the type's properties, inherited ones first. An override that has none keeps its base's.</summary>
    public static List<(IPropertySymbol Property, AttributeData Attribute)> Marked(this ITypeSymbol type, string fullName)
    {
        var names = new HashSet<string>();
        var visible = type.AndBaseTypes().Select(level => level.GetMembers().Where(member => member.DeclaredAccessibility != Accessibility.Private || member.AttributesNamed(fullName).Any()))
            .Select(members => members.Where(member => names.Add(member.Name)).OfType<IPropertySymbol>().ToList());
        return [.. visible.Reverse().SelectMany(level => level).SelectMany(property => OwnOrInherited(property, fullName).Select(attribute => (property, attribute)))];
    }

    /// <summary>A named setting, unless it is absent or null.</summary>
    public static TypedConstant? Setting(this AttributeData attribute, string name) =>
        attribute.NamedArguments.Where(setting => setting.Key == name && !setting.Value.IsNull).Select(setting => (TypedConstant?)setting.Value).FirstOrDefault();

    public static object? Value(this AttributeData attribute, string name) => attribute.Setting(name) is { Kind: not TypedConstantKind.Array } setting ? setting.Value : null;

    /// <summary>Whether the compiler already rejects the attribute, so that there is nothing to add.</summary>
    public static bool IsMalformed(this AttributeData attribute) =>
        attribute.AttributeConstructor is null
        || attribute.ConstructorArguments.Concat(attribute.NamedArguments.Select(setting => setting.Value)).Any(value => value.Kind == TypedConstantKind.Error);

    private static IEnumerable<AttributeData> OwnOrInherited(IPropertySymbol property, string fullName) =>
        property.AttributesNamed(fullName).Any() || property.OverriddenProperty is null ? property.AttributesNamed(fullName) : OwnOrInherited(property.OverriddenProperty, fullName);
}
