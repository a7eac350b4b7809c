using System.ComponentModel;
using System.Runtime.CompilerServices;
using Diversify.Linq.Examples;
using Diversify.Linq.Explaining;
using Diversify.Linq.Querying;
using Diversify.Linq.Strategies;

namespace Diversify.Linq;

// The operators that take scored rows.
public static partial class DiversifyQueryableExtensions
{
    private const string TokenGoesLater =
        "On a query, Diversify runs nothing and takes no token. Pass the token to ToListAsync.";

    /// <summary>Chooses k good rows that do not repeat each other.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The candidates. Bound them with <c>alpha</c> or <c>Take</c>; there is no hidden pool.</param>
    /// <param name="k">How many rows to return, at least 1.</param>
    /// <param name="strategy">How to choose. The default is CoverExamples after <see cref="ByExample"/>, and otherwise Mmr.</param>
    /// <param name="similarity">
    /// How rows are compared. The default is the ranking's, or else the one generated for <typeparamref name="T"/>.
    /// </param>
    /// <param name="shown">Rows from earlier pages. They are not returned again, and count as already chosen.</param>
    /// <returns>The chosen rows, in the strategy's order.</returns>
    [Operator(OperatorKind.Selecting)]
    public static IQueryable<Scored<T>> Diversify<T>(
        this IQueryable<Scored<T>> source, int k, Strategy? strategy = null, Similarity<T>? similarity = null,
        IEnumerable<T>? shown = null)
    {
        CheckSelectable(source);
        Check.AtLeastOne(k);
        var ranking = ExampleOperators.Find<T>(source.Expression);
        var examples = ranking is null ? null : ExampleOperators.SetOf<T>(ranking);
        var isByExample = ranking is not null && ExampleOperators.IsByExample(ranking);
        strategy ??= isByExample ? Strategy.CoverExamples() : Strategy.Mmr();
        if (strategy is CoverExamplesStrategy && !isByExample)
        {
            throw new ArgumentException(CoverExamplesStrategy.NeedsExamples().Message, nameof(strategy));
        }

        if (strategy is CoverExamplesStrategy { Fill: false } && k < examples!.Examples.Length)
        {
            throw new ArgumentOutOfRangeException(
                nameof(k),
                k,
                $"With fill: false, k must be at least the number of examples, {examples.Examples.Length}. Raise k, "
                + "or use fill: true.");
        }

        similarity = DefaultSimilarity.Resolve(similarity ?? examples?.Similarity);
        Func<IQueryable<Scored<T>>, int, Strategy?, Similarity<T>?, IEnumerable<T>?, IQueryable<Scored<T>>> self =
            Diversify;
        return PlanProvider.Record<Scored<T>>(
            self, source, k, strategy, similarity, Check.NoNulls(shown ?? [], nameof(shown)));
    }

    /// <summary>
    /// Not for use. Without it, a token would bind a query to the in-memory <c>Diversify</c>, which loads every
    /// candidate.
    /// </summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The candidates.</param>
    /// <param name="k">How many rows to return.</param>
    /// <param name="strategy">How to choose.</param>
    /// <param name="similarity">How rows are compared.</param>
    /// <param name="shown">Rows from earlier pages.</param>
    /// <param name="cancellationToken">Belongs in <c>ToListAsync</c>.</param>
    [Obsolete(TokenGoesLater, error: true)]
    [EditorBrowsable(EditorBrowsableState.Never)]
    [OverloadResolutionPriority(-1)]
    public static IQueryable<Scored<T>> Diversify<T>(
        this IQueryable<Scored<T>> source, int k, Strategy? strategy = null, Similarity<T>? similarity = null,
        IEnumerable<T>? shown = null, CancellationToken cancellationToken = default) =>
        throw new NotSupportedException(TokenGoesLater);

    /// <summary>Spreads the top k over as many values of a key as a small loss of score allows. The answer is exact.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <typeparam name="TKey">The type of the key.</typeparam>
    /// <param name="source">The candidates.</param>
    /// <param name="key">
    /// The key, such as <c>h =&gt; h.City</c> or <c>h =&gt; new { h.City, h.Type }</c>. Null is one group, and equality
    /// is the database's.
    /// </param>
    /// <param name="k">How many rows to return, at least 1.</param>
    /// <param name="maxLoss">How much lower a row may score than the row of the top k that it replaces.</param>
    /// <returns>The chosen rows, best first.</returns>
    [Operator(OperatorKind.Selecting)]
    public static IQueryable<Scored<T>> ScatteredOn<T, TKey>(
        this IQueryable<Scored<T>> source, Expression<Func<T, TKey>> key, int k, double maxLoss = 0.15)
    {
        CheckSelectable(source);
        ArgumentNullException.ThrowIfNull(key);
        return PlanProvider.Record<Scored<T>>(
            ScatteredOn<T, TKey>, source, key, Check.AtLeastOne(k), Check.Fraction(maxLoss));
    }

    /// <summary>Spreads the top k over the first level, then within it over the second, and so on. The answer is exact.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The candidates.</param>
    /// <param name="levels">The keys, broadest first, such as <c>[h =&gt; h.City, h =&gt; h.District]</c>.</param>
    /// <param name="k">How many rows to return, at least 1.</param>
    /// <param name="maxLoss">How much lower a row may score than the row of the top k that it replaces.</param>
    /// <returns>The chosen rows, best first.</returns>
    [Operator(OperatorKind.Selecting)]
    public static IQueryable<Scored<T>> ScatteredOn<T>(
        this IQueryable<Scored<T>> source,
        IReadOnlyList<Expression<Func<T, object?>>> levels,
        int k,
        double maxLoss = 0.15)
    {
        CheckSelectable(source);
        var copy = Check.NoNulls(levels);
        var method = new Func<IQueryable<Scored<T>>, IReadOnlyList<Expression<Func<T, object?>>>, int, double, IQueryable<Scored<T>>>(ScatteredOn);
        return copy.Length is > 0 and <= Limits.Levels
            ? PlanProvider.Record<Scored<T>>(method, source, copy, Check.AtLeastOne(k), Check.Fraction(maxLoss))
            : throw new ArgumentException($"Give from 1 to {Limits.Levels} levels.", nameof(levels));
    }

    /// <summary>Makes the top k as unlike each other as a small loss of score allows.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The candidates.</param>
    /// <param name="similarity">How rows are compared.</param>
    /// <param name="k">How many rows to return, at least 1.</param>
    /// <param name="maxLoss">How much lower a row may score than the row of the top k that it replaces.</param>
    /// <param name="search">How hard to look for the best set, which is NP-hard to find.</param>
    /// <returns>The chosen rows, best first.</returns>
    [Operator(OperatorKind.Selecting)]
    public static IQueryable<Scored<T>> ScatteredOn<T>(
        this IQueryable<Scored<T>> source, Similarity<T> similarity, int k, double maxLoss = 0.15,
        ScatterSearch search = ScatterSearch.Auto)
    {
        CheckSelectable(source);
        ArgumentNullException.ThrowIfNull(similarity);
        var method = new Func<IQueryable<Scored<T>>, Similarity<T>, int, double, ScatterSearch, IQueryable<Scored<T>>>(
            ScatteredOn);
        return PlanProvider.Record<Scored<T>>(
            method,
            source,
            similarity.Usable(nameof(similarity)),
            Check.AtLeastOne(k),
            Check.Fraction(maxLoss),
            Check.Defined(search));
    }

    /// <summary>
    /// Maps the lowest score that reaches it to 0 and the highest to 1, for scores on another scale such as BM25. Equal
    /// scores all become 1.
    /// </summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The scored rows.</param>
    /// <returns>The same rows in the same order.</returns>
    [Operator(OperatorKind.Shaping)]
    public static IQueryable<Scored<T>> Rescaled<T>(this IQueryable<Scored<T>> source)
    {
        CheckScored(source);
        return PlanProvider.Record<Scored<T>>(Rescaled<T>, source);
    }

    /// <summary>Runs the query and reports what it returned, what it read, and how it compares with the plain top k.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">A query with a ranking or selecting operator.</param>
    /// <param name="cancellationToken">Stops the query.</param>
    /// <returns>The report. Its <c>ToString()</c> is meant to be read.</returns>
    public static Task<Explanation<Scored<T>>> ExplainAsync<T>(
        this IQueryable<Scored<T>> source, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        return PlanProvider.Unwrap(source) is { } query
            ? Explainer<T>.ExplainAsync(query.Planner, query.Expression, cancellationToken)
            : throw new ArgumentException(
                "There is nothing to explain. Apply an operator such as Fuzzy or Diversify first.", nameof(source));
    }

    private static void CheckSelectable(IQueryable source)
    {
        CheckScored(source);
        if (source.Expression.Chain().FirstOrDefault(Operators.IsSelecting) is { } earlier)
        {
            throw new InvalidOperationException(
                $"A query has at most one selecting operator, and this one has {earlier.Method.Name} already. "
                + "Remove one of them.");
        }
    }

    private static void CheckScored(IQueryable source, [CallerArgumentExpression(nameof(source))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(source, name);
        if (!source.Expression.IsPlanned() && source.Expression.Root() is not ConstantExpression)
        {
            throw new ArgumentException(
                "This would load every row of the query. Score the rows with RankBy instead of a Select.", name);
        }
    }
}
