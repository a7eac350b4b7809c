namespace Diversify.Linq.Generators.Model;

/// <summary>A <c>[Diversifiable]</c> type, as generated code must spell it.</summary>
/// <param name="Namespace">Null for the global namespace.</param>
/// <param name="Stem">What the names of the generated classes start with.</param>
/// <param name="FullName">Such as <c>global::Shop.Box&lt;T&gt;</c>.</param>
/// <param name="OpenName">Such as <c>global::Shop.Box&lt;&gt;</c>.</param>
/// <param name="Variable">A name for one row, such as <c>box</c>.</param>
/// <param name="TypeParameters">Those of the containing types, then its own.</param>
/// <param name="Constraints">The <c>where</c> clauses, each after a space.</param>
/// <param name="Notices">What the compiler would say about naming it.</param>
internal sealed record RowType(
    string? Namespace, string Stem, string FullName, string OpenName, string Variable,
    EquatableArray<string> TypeParameters, string Constraints, bool IsPublic, bool IsClass, Notices Notices)
{
    public string Accessibility => IsPublic ? "public" : "internal";

    public string TypeParameterList => TypeParameters.Count == 0 ? "" : $"<{string.Join(", ", TypeParameters)}>";

    public string SimilarityClass => $"{Stem}Similarity";

    public string TextSearchClass => $"{Stem}TextSearch";

    // Extension methods need a class without type parameters, so a number tells Box from Box<T>.
    public string TermsClass => $"{Stem}FuzzyTerms{(TypeParameters.Count == 0 ? "" : TypeParameters.Count)}";
}
