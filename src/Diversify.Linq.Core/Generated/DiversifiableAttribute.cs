namespace Diversify.Linq;

/// <summary>
/// Generates a similarity from the type's <see cref="SimilarAttribute"/>s, the fields to search from its
/// <see cref="SearchableAttribute"/>s, and a method from each <see cref="TermAttribute"/>.
/// </summary>
/// <remarks>
/// For <c>Home</c> they are <c>HomeSimilarity.Default</c> and <c>HomeTextSearch.Default</c>, which operators use when
/// given no other, and <c>home.IsCheap()</c>. The type need not be partial.
/// </remarks>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Struct, Inherited = false)]
public sealed class DiversifiableAttribute : Attribute;
