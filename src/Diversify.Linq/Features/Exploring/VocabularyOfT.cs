using Diversify.Linq.Counting;
using Diversify.Linq.Degrees;
using Diversify.Linq.Exploring;

namespace Diversify.Linq;

/// <summary>The terms by which rows are explored. Immutable and thread-safe: each call returns a new vocabulary.</summary>
/// <typeparam name="T">The type of the rows.</typeparam>
public sealed class Vocabulary<T>
{
    internal Vocabulary(Lexicon lexicon) => Lexicon = lexicon;

    internal Lexicon Lexicon { get; }

    /// <summary>Adds one term.</summary>
    /// <param name="name">The term's name. Case matters.</param>
    /// <param name="condition">Whether a row has the term. Captured variables are read at each step.</param>
    public Vocabulary<T> Term(string name, Expression<Func<T, bool>> condition)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(condition);
        return new(Lexicon.With(new CrispTerm(name, condition.Apply(Lexicon.Row))));
    }

    /// <summary>Adds a term that a row has when a fuzzy condition holds well enough.</summary>
    /// <param name="name">The term's name. Case matters.</param>
    /// <param name="condition">The degree to which a row has the term.</param>
    /// <param name="alpha">The lowest degree that counts, from 0 to 1. A degree of 0 never counts.</param>
    /// <param name="logic">What <c>&amp;&amp;</c> and <c>||</c> mean in the condition.</param>
    public Vocabulary<T> Term(
        string name, Expression<Func<T, Degree>> condition, double alpha, Logic logic = Logic.MinMax)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        DegreeReader.Check(condition, logic);
        return new(Lexicon.With(new FuzzyTerm(name, condition.Apply(Lexicon.Row), Check.Fraction(alpha), logic)));
    }

    /// <summary>Adds a term for each value of a column, such as <c>Color=Blue</c>. Null gives no term.</summary>
    /// <typeparam name="TValue">The type of the values: text, a number, an enum, or any other that prints itself.</typeparam>
    /// <param name="value">A row's value.</param>
    /// <param name="name">What stands before the <c>=</c>. Defaults to the property's path, such as <c>Maker.Country</c>.</param>
    public Vocabulary<T> Category<TValue>(Expression<Func<T, TValue>> value, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(value);
        return new(Lexicon.With(Facet.Category(value.Apply(Lexicon.Row), name)));
    }

    /// <summary>Adds a term for each value of a column, such as <c>Brand=17</c>, which a count shows by another, such as <c>Acme</c>.</summary>
    /// <typeparam name="TValue">The type of the values: text, a number, an enum, or any other that prints itself.</typeparam>
    /// <param name="value">A row's value.</param>
    /// <param name="name">What stands before the <c>=</c>. Null takes the property's path.</param>
    /// <param name="label">What to show for the row's value. Where it is null, the value is shown.</param>
    public Vocabulary<T> Category<TValue>(Expression<Func<T, TValue>> value, string? name, Expression<Func<T, string?>> label)
    {
        ArgumentNullException.ThrowIfNull(value);
        ArgumentNullException.ThrowIfNull(label);
        return new(Lexicon.With(Facet.Category(value.Apply(Lexicon.Row), name, label.Apply(Lexicon.Row))));
    }

    /// <summary>
    /// Adds a tree of categories, whose terms read <c>Category=Audio</c> and <c>Category=Audio &gt; Headphones</c>. Ticking a value
    /// takes all below it. <c>Explore</c> leaves it out.
    /// </summary>
    /// <param name="name">What stands before the <c>=</c>.</param>
    /// <param name="levels">A row's value at each of 1 to 6 levels, from the top down. A null is skipped.</param>
    public Vocabulary<T> Hierarchy(string name, params Expression<Func<T, object?>>[] levels)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new(Lexicon.With(Facet.Hierarchy(name, Array.ConvertAll(Check.NoNulls(levels), level => level.Apply(Lexicon.Row)))));
    }

    /// <summary>
    /// Adds a slider, whose terms read <c>Price=20..80</c>, <c>Price=20..</c> or <c>Price=..80</c> and include both ends. A count
    /// gives its <see cref="FacetCounts.Bounds"/>. <c>Explore</c> leaves it out.
    /// </summary>
    /// <typeparam name="TValue">A built-in type of number, date or time. A date's ends are Unix seconds, or read <c>2024-02-29</c>.</typeparam>
    /// <param name="value">A row's value.</param>
    /// <param name="name">What stands before the <c>=</c>. Defaults to the property's path.</param>
    public Vocabulary<T> Interval<TValue>(Expression<Func<T, TValue>> value, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(value);
        return new(Lexicon.With(Facet.Interval(value.Apply(Lexicon.Row), name)));
    }

    /// <summary>Has a count list only the commonest values of each category and set of tags, and the ticked ones.</summary>
    /// <param name="limit">How many, at least 1.</param>
    public Vocabulary<T> WithValueLimit(int limit) => new(Lexicon.WithValueLimit(Check.AtLeastOne(limit)));

    /// <summary>
    /// Adds a term for each range of a number or a date: <c>Price=..50</c>, <c>Price=50..100</c>, <c>Price=100..</c>.
    /// A range includes its low edge. Null and NaN are in none.
    /// </summary>
    /// <typeparam name="TValue">A built-in type of number, date or time.</typeparam>
    /// <param name="value">A row's value.</param>
    /// <param name="edges">From 1 to 64 rising values, at each of which a range begins.</param>
    /// <param name="name">What stands before the <c>=</c>. Defaults to the property's path.</param>
    public Vocabulary<T> Ranges<TValue>(
        Expression<Func<T, TValue>> value, IEnumerable<TValue> edges, string? name = null)
        where TValue : struct => WithRanges(value, edges, name);

    /// <inheritdoc cref="Ranges{TValue}(Expression{Func{T, TValue}}, IEnumerable{TValue}, string)"/>
    public Vocabulary<T> Ranges<TValue>(
        Expression<Func<T, TValue?>> value, IEnumerable<TValue> edges, string? name = null)
        where TValue : struct => WithRanges(value, edges, name);

    /// <summary>Adds a term for each tag, from a navigation or a primitive collection.</summary>
    /// <typeparam name="TValue">The type of the tags: text, a number, an enum, or any other that prints itself.</typeparam>
    /// <param name="tags">A row's tags. Repeats and nulls are ignored.</param>
    /// <param name="name">
    /// Makes the terms read <c>name=tag</c>. Without it a term is the tag itself, or <c>=tag</c> where that would read as
    /// another term. One set of tags may go without a name.
    /// </param>
    public Vocabulary<T> Tags<TValue>(Expression<Func<T, IEnumerable<TValue>?>> tags, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(tags);
        return new(Lexicon.With(Facet.Tags(tags.Apply(Lexicon.Row), typeof(TValue), name)));
    }

    private Vocabulary<T> WithRanges<TValue>(LambdaExpression value, IEnumerable<TValue> edges, string? name)
    {
        ArgumentNullException.ThrowIfNull(value);
        ArgumentNullException.ThrowIfNull(edges);
        object[] copy = [.. edges.Take(RangeScale.MostEdges + 1).Cast<object>()];
        return new(Lexicon.With(Facet.InRanges(value.Apply(Lexicon.Row), copy, name)));
    }
}
