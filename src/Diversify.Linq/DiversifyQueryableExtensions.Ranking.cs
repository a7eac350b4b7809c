using Diversify.Linq.Degrees;
using Diversify.Linq.Examples;
using Diversify.Linq.Querying;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq;

/// <summary>Search operators for EF Core queries and for lists.</summary>
/// <remarks>
/// A query has one ranking operator, then at most one selecting operator. Arguments are checked at the call, and nothing
/// runs until the query is enumerated. EF's own operators, such as <c>Include</c>, go before the ranking operator.
/// </remarks>
public static partial class DiversifyQueryableExtensions
{
    /// <summary>Ranks rows by the degree to which they meet a condition. Rows of degree 0 are left out.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The rows to rank.</param>
    /// <param name="condition">A condition such as <c>h =&gt; h.Area.IsAbout(1100, 300) &amp;&amp; h.HasGarden</c>.</param>
    /// <param name="alpha">The lowest degree to return, from 0 to 1.</param>
    /// <param name="logic">What <c>&amp;&amp;</c> and <c>||</c> mean in the condition.</param>
    /// <returns>The rows with their degrees, best first.</returns>
    [Operator(OperatorKind.Formula)]
    public static IOrderedQueryable<Scored<T>> Fuzzy<T>(
        this IQueryable<T> source, Expression<Func<T, Degree>> condition, double alpha = 0,
        [NotParameterized] Logic logic = Logic.MinMax)
    {
        CheckUnranked(source);
        DegreeReader.Check(condition, logic);
        return Rank<T>(Fuzzy<T>, source, condition, Check.Fraction(alpha), logic);
    }

    /// <summary>Ranks rows by any score that the database can compute. Rows whose score is null or NaN are left out.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The rows to rank.</param>
    /// <param name="score">The score; higher is better. Outside [-1, 1], put <see cref="Rescaled"/> before a selecting operator.</param>
    /// <returns>The rows with their scores, best first.</returns>
    [Operator(OperatorKind.Formula)]
    public static IOrderedQueryable<Scored<T>> RankBy<T>(this IQueryable<T> source, Expression<Func<T, double?>> score)
    {
        CheckUnranked(source);
        ArgumentNullException.ThrowIfNull(score);
        return Rank<T>(RankBy<T>, source, score);
    }

    /// <summary>Ranks rows by how well they resemble a set of examples. Rows that score 0 are left out.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The rows to rank.</param>
    /// <param name="examples">At least one row that is wanted. It need not be stored.</param>
    /// <param name="alpha">The lowest score to return. Among n examples, one unlike the others scores only 1/n.</param>
    /// <param name="similarity">How rows are compared. The default is the one generated for <typeparamref name="T"/>.</param>
    /// <param name="counterExamples">Rows that are not wanted. They lower the score of rows closer to them than to any example.</param>
    /// <param name="scoring">How the similarities to the examples make one score.</param>
    /// <returns>The rows with their scores, best first.</returns>
    [Operator(OperatorKind.Ranking)]
    public static IOrderedQueryable<Scored<T>> ByExample<T>(
        this IQueryable<T> source, IEnumerable<T> examples, double alpha = 0, Similarity<T>? similarity = null,
        IEnumerable<T>? counterExamples = null, ExampleScoring scoring = ExampleScoring.Choquet)
    {
        CheckUnranked(source);
        ArgumentNullException.ThrowIfNull(examples);
        Check.Fraction(alpha);
        similarity = DefaultSimilarity.Resolve(similarity);
        var wanted = ExampleSet<T>.Checked(examples, similarity, nameof(examples));
        var unwanted = ExampleSet<T>.Checked(counterExamples ?? [], similarity, nameof(counterExamples));
        return wanted.Length > 0
            ? Rank<T>(ByExample<T>, source, wanted, alpha, similarity, unwanted, Check.Defined(scoring))
            : throw new ArgumentException("examples is empty. Give at least one example.", nameof(examples));
    }

    /// <summary>Ranks rows by their similarity to one example. Rows that score 0 are left out.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The rows to rank.</param>
    /// <param name="example">The row to resemble. It need not be stored.</param>
    /// <param name="alpha">The lowest similarity to return, from 0 to 1.</param>
    /// <param name="similarity">How rows are compared. The default is the one generated for <typeparamref name="T"/>.</param>
    /// <returns>The rows with their similarities, best first.</returns>
    [Operator(OperatorKind.Ranking)]
    public static IOrderedQueryable<Scored<T>> Nearest<T>(
        this IQueryable<T> source, T example, double alpha = 0, Similarity<T>? similarity = null)
    {
        CheckUnranked(source);
        ArgumentNullException.ThrowIfNull(example);
        Check.Fraction(alpha);
        similarity = DefaultSimilarity.Resolve(similarity);
        ExampleSet<T>.Checked([example], similarity, nameof(example));
        return Rank<T>(Nearest<T>, source, example, alpha, similarity);
    }

    private static IOrderedQueryable<Scored<T>> Rank<T>(
        Delegate ranking, IQueryable<T> source, params object?[] arguments) =>
        (IOrderedQueryable<Scored<T>>)PlanProvider.Record<Scored<T>>(ranking, source, arguments);

    private static void CheckUnranked(IQueryable source)
    {
        ArgumentNullException.ThrowIfNull(source);
        if (source.Expression.IsPlanned())
        {
            throw new InvalidOperationException(
                "A query has one ranking operator. To rank its results again, "
                + "fetch them and use AsQueryable() on the list.");
        }
    }
}
