using System.Linq.Expressions;
using Diversify.Linq.Similarities;

namespace Diversify.Linq;

// The attributes that SQL cannot compare: text, tags, vectors and the caller's own relations.
public sealed partial class Similarity<T>
{
    /// <summary>Adds a text: the cosine of word counts, ignoring case, accents and punctuation. Null, and text with no word, are missing.</summary>
    /// <param name="selector">Reads the text.</param>
    /// <param name="weight">How much the attribute counts beside the others.</param>
    public Similarity<T> Text(Expression<Func<T, string?>> selector, double weight = 1) => With(new TextTrait(SelectorOf(selector), Check.Weight(weight)));

    /// <summary>Adds a text, compared by the words that tell a selection's candidates apart.</summary>
    /// <remarks>
    /// In <c>Diversify</c> and <c>ScatteredOn</c> it is the cosine of word counts, each weighted by ln(candidates /
    /// candidates that hold the word), without the words that only one holds. Shown rows count as candidates. Every
    /// candidate is read, so bound them with <c>Take</c>. In ranking, <see cref="Strategy.CoverExamples"/>,
    /// <c>Relax</c> and <see cref="Between"/> it is the same as <see cref="Text"/>.
    /// </remarks>
    /// <param name="selector">Reads the text. Null, and text with no word, are missing.</param>
    /// <param name="weight">How much the attribute counts beside the others.</param>
    public Similarity<T> Topic(Expression<Func<T, string?>> selector, double weight = 1) =>
        With(new TopicTrait(SelectorOf(selector), Check.Weight(weight)));

    /// <summary>Adds a collection of values: the share of all their values that two rows have in common (Jaccard). Null and empty are missing.</summary>
    /// <typeparam name="TTag">Any type with value equality.</typeparam>
    /// <param name="selector">Reads the collection. Repeats and nulls in it are ignored.</param>
    /// <param name="weight">How much the attribute counts beside the others.</param>
    public Similarity<T> Tags<TTag>(Expression<Func<T, IEnumerable<TTag>?>> selector, double weight = 1) =>
        selector?.Body.Type == typeof(string)
            ? throw new ArgumentException($"{SelectorOf(selector).Name} is one string, not a collection. Use Text or Category for it.", nameof(selector))
            : With(new TagsTrait(SelectorOf(selector!), Check.Weight(weight)));

    /// <summary>Adds a vector, such as an embedding: the cosine, or 0 if that is negative. Null, zero and non-finite vectors are missing.</summary>
    /// <param name="selector">Reads the vector. All rows must have vectors of one length.</param>
    /// <param name="weight">How much the attribute counts beside the others.</param>
    public Similarity<T> Vector(Expression<Func<T, float[]?>> selector, double weight = 1) => WithVector(selector, weight);

    /// <inheritdoc cref="Vector(Expression{Func{T, float[]}}, double)"/>
    public Similarity<T> Vector(Expression<Func<T, ReadOnlyMemory<float>>> selector, double weight = 1) => WithVector(selector, weight);

    /// <inheritdoc cref="Vector(Expression{Func{T, float[]}}, double)"/>
    public Similarity<T> Vector(Expression<Func<T, ReadOnlyMemory<float>?>> selector, double weight = 1) => WithVector(selector, weight);

    /// <summary>Adds a relation of your own, such as a table of how close districts are. Null is missing, and never reaches it.</summary>
    /// <typeparam name="TValue">The type of the values to compare.</typeparam>
    /// <param name="selector">Reads the value.</param>
    /// <param name="compare">How alike two values are, from 0 to 1. It must give the same result in either order.</param>
    /// <param name="weight">How much the attribute counts beside the others.</param>
    public Similarity<T> Custom<TValue>(Expression<Func<T, TValue?>> selector, Func<TValue, TValue, double> compare, double weight = 1) =>
        With(new CustomTrait<TValue>(SelectorOf(selector), compare ?? throw new ArgumentNullException(nameof(compare)), Check.Weight(weight)));

    private Similarity<T> WithVector(LambdaExpression selector, double weight) => With(new VectorTrait(SelectorOf(selector), Check.Weight(weight)));
}
