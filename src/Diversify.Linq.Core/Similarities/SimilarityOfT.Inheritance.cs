using Diversify.Linq.Generated;
using Diversify.Linq.Similarities;

namespace Diversify.Linq;

// Lets a generated similarity serve the types that derive from T.
public sealed partial class Similarity<T> : ISimilarityOf<T>
{
    TraitSet IHasTraits.Traits => Traits;

    IColumnScorer? ISimilarityOf<T>.ColumnScorer => Scorer?.ColumnScorer;

    void ISimilarityOf<T>.Compare(T a, T b, Span<double> similarities) => Compare(a, b, similarities);
}
