using Diversify.Linq.Similarities;

namespace Diversify.Linq.Generated;

/// <summary>A <see cref="Similarity{T}"/> seen contravariantly, so that a base type's similarity can serve a derived type.</summary>
internal interface ISimilarityOf<in T> : IHasTraits
{
    IColumnScorer? ColumnScorer { get; }

    double Between(T a, T b);

    void Compare(T a, T b, Span<double> similarities);
}
