using Diversify.Linq.Generated;

namespace Diversify.Linq;

/// <summary>Finds the similarity to use when an operator is given none.</summary>
internal static class DefaultSimilarity
{
    /// <summary>The one generated for the type, else for its nearest base type that has one, else null.</summary>
    public static Similarity<T>? Find<T>() => Cache<T>.Found.Value;

    public static Similarity<T> Resolve<T>(Similarity<T>? similarity) =>
        (similarity ?? Find<T>())?.Usable(nameof(similarity)) ?? throw new ArgumentException(
            $"There is no similarity for {typeof(T).Name}. Pass one, as in similarity: "
            + $"Similarity.For<{typeof(T).Name}>().Category(x => x.Kind), "
            + "or mark the type [Diversifiable] and its properties [Similar].",
            nameof(similarity));

    private static Similarity<T>? Search<T>() =>
        GeneratedDefaults.Nearest<GeneratedSimilarityAttribute>(typeof(T), "similarity", GeneratedDefaults.RefusedType)
            is ISimilarityOf<T> found
            ? found as Similarity<T> ?? InheritedScorer<T>.Adapt(found)
            : null;

    private static class Cache<T>
    {
        public static readonly Lazy<Similarity<T>?> Found = new(Search<T>, LazyThreadSafetyMode.PublicationOnly);
    }
}
