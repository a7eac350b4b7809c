using Diversify.Linq.Generators.Reading;

namespace Diversify.Linq.Analyzers.Annotations;

/// <summary>Whether the library may find generated code for a type, or for one of its base types.</summary>
internal static class GeneratedDefaults
{
    public static bool MayHaveSimilarity(this ITypeSymbol row) =>
        MayHave(row, Attributes.Similar, "Diversify.Linq.GeneratedSimilarityAttribute");

    public static bool MayHaveFields(this ITypeSymbol row) =>
        MayHave(row, Attributes.Searchable, "Diversify.Linq.GeneratedTextSearchAttribute");

    private static bool MayHave(ITypeSymbol row, string mark, string entry) => row.AndBaseTypes().Any(type =>
        type.TypeKind == TypeKind.Error
        || (type.IsDiversifiable() && (type.Marked(mark).Count > 0 || IsListed(type, entry))));

    // A reference assembly hides internal properties, but its list of generated classes is complete.
    private static bool IsListed(ITypeSymbol type, string entry) =>
        type.ContainingAssembly.AttributesNamed(entry).Any(listing =>
            listing.ConstructorArguments is [{ Value: ITypeSymbol listed }, _]
            && SymbolEqualityComparer.Default.Equals(listed.OriginalDefinition, type.OriginalDefinition));
}
