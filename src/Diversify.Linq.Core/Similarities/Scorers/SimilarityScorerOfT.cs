using System.ComponentModel;
using Diversify.Linq.Generated;
using Diversify.Linq.Similarities;

namespace Diversify.Linq;

/// <summary>The base of generated scorers. Application code has no need of it.</summary>
/// <typeparam name="T">The type of the rows to compare.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class SimilarityScorer<T> : SimilarityScorer
{
    internal virtual IColumnScorer? ColumnScorer => this as IColumnScorer;

    /// <summary>How alike two rows are, from 0 to 1.</summary>
    /// <param name="a">One row.</param>
    /// <param name="b">The other.</param>
    public abstract double Between(T a, T b);

    /// <summary>Writes the similarity of two rows on each attribute.</summary>
    /// <param name="a">One row.</param>
    /// <param name="b">The other.</param>
    /// <param name="similarities">One place for each attribute, in order.</param>
    public abstract void Compare(T a, T b, Span<double> similarities);

    /// <summary>
    /// The same similarity, run by this scorer and these readers for rows in hand, so that no expression is ever
    /// compiled.
    /// </summary>
    /// <param name="similarity">The definition, whose expressions serve SQL.</param>
    /// <param name="readers">One for each of its selectors, in order.</param>
    public Similarity<T> AttachTo(Similarity<T> similarity, params Func<T, object?>[] readers)
    {
        ArgumentNullException.ThrowIfNull(similarity);
        var unused = new Queue<Func<T, object?>>(Check.NoNulls(readers));
        if (unused.Count != similarity.Traits.Selectors.Length)
        {
            throw new ArgumentException(
                $"There are {unused.Count} readers for {similarity.Traits.Selectors.Length} selectors. "
                + "Give one for each.",
                nameof(readers));
        }

        Trait[] traits = [.. similarity.Traits.Traits
            .Select(trait => trait.With(trait.Selectors.Select(selector => ReadBy(selector, unused.Dequeue()))))];
        return new Similarity<T>(new TraitSet(traits, similarity.Traits.ByMinimum), this);
    }

    private static Selector ReadBy(Selector selector, Func<T, object?> reader) =>
        new(selector.Expression, row => reader((T)row));
}
