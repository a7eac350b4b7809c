using Diversify.Linq.Explaining;
using Diversify.Linq.Querying;
using Diversify.Linq.Relaxing;

namespace Diversify.Linq;

/// <summary>Near misses for a query that has too few answers.</summary>
public static class RelaxQueryableExtensions
{
    /// <summary>Returns the rows that meet a wish, then varied rows that come close, each with the conditions that it fails.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The rows. Hard constraints go in a <c>Where</c> before this call.</param>
    /// <param name="wish">The conditions, joined by <c>&amp;&amp;</c>. Any of them may be given up.</param>
    /// <param name="k">How many rows to return, at least 1. A row that meets no condition is never one of them.</param>
    /// <param name="similarity">
    /// How rows are compared. The default is the one generated for <typeparamref name="T"/>, or else by which
    /// conditions they meet.
    /// </param>
    /// <param name="diversity">From 0, for the rows that meet the most conditions, to 1, for variety alone.</param>
    /// <param name="extraMisses">How many more conditions a row may miss than the k-th best row does. Only Auto and Greedy use it.</param>
    /// <param name="method">How the rows are found.</param>
    /// <returns>The chosen rows, with those that meet the most conditions first.</returns>
    [Operator(OperatorKind.Ranking)]
    public static IQueryable<Relaxed<T>> Relax<T>(
        this IQueryable<T> source, Expression<Func<T, bool>> wish, int k, Similarity<T>? similarity = null,
        double diversity = 0.5, int extraMisses = 0, RelaxMethod method = RelaxMethod.Auto)
    {
        ArgumentNullException.ThrowIfNull(wish);
        WishLimits.Check([wish], Wish.Split(wish), nameof(wish));
        var relax = new Func<IQueryable<T>, Expression<Func<T, bool>>, int, Similarity<T>, double, int, RelaxMethod, IQueryable<Relaxed<T>>>(Relax);
        return Record(relax, source, wish, k, similarity, diversity, extraMisses, method);
    }

    /// <summary>
    /// The same for conditions gathered at run time, as from a search form. <see cref="Relaxed{T}.Unmet"/> then holds
    /// their names.
    /// </summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The rows. Hard constraints go in a <c>Where</c> before this call.</param>
    /// <param name="conditions">
    /// The conditions, each with a name of its own. Each is met or missed whole, even if it holds <c>&amp;&amp;</c>.
    /// With none, every row is a full match.
    /// </param>
    /// <param name="k">How many rows to return, at least 1. A row that misses every condition is never one of them.</param>
    /// <param name="similarity">
    /// How rows are compared. The default is the one generated for <typeparamref name="T"/>, or else by which
    /// conditions they meet.
    /// </param>
    /// <param name="diversity">From 0, for the rows that meet the most conditions, to 1, for variety alone.</param>
    /// <param name="extraMisses">How many more conditions a row may miss than the k-th best row does. Only Auto and Greedy use it.</param>
    /// <param name="method">How the rows are found.</param>
    /// <returns>The chosen rows, with those that meet the most conditions first.</returns>
    [Operator(OperatorKind.Ranking)]
    public static IQueryable<Relaxed<T>> Relax<T>(
        this IQueryable<T> source, IEnumerable<(string Name, Expression<Func<T, bool>> Condition)> conditions, int k, Similarity<T>? similarity = null,
        double diversity = 0.5, int extraMisses = 0, RelaxMethod method = RelaxMethod.Auto)
    {
        ArgumentNullException.ThrowIfNull(conditions);
        var copy = conditions.Take(Limits.Conditions + 1).ToArray();
        var names = new HashSet<string>();
        foreach (var (position, (name, condition)) in copy.Index())
        {
            var fault = condition is null ? "is null. Remove it"
                : string.IsNullOrWhiteSpace(name) ? "has no name. Give it the words that Unmet should show"
                : !names.Add(name) ? $"repeats the name \"{name}\". Give each its own"
                : null;
            if (fault is not null)
            {
                throw new ArgumentException($"The condition at position {position} {fault}.", nameof(conditions));
            }
        }

        WishLimits.Check(copy.Select(named => named.Condition), copy, nameof(conditions));
        var relax = new Func<IQueryable<T>, IEnumerable<(string, Expression<Func<T, bool>>)>, int, Similarity<T>, double, int, RelaxMethod, IQueryable<Relaxed<T>>>(Relax);
        return Record(relax, source, copy, k, similarity, diversity, extraMisses, method);
    }

    /// <summary>Runs the query and reports what it returned, what it read, and the relaxed queries that gave its rows.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">A query with <c>Relax</c>.</param>
    /// <param name="cancellationToken">Stops the query.</param>
    /// <returns>The report. Its <c>ToString()</c> is meant to be read.</returns>
    public static Task<Explanation<Relaxed<T>>> ExplainAsync<T>(
        this IQueryable<Relaxed<T>> source, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        return PlanProvider.Unwrap(source) is { } query
            && query.Planner.Plan(query.Expression) is RowPlan<T> { Ranker: RelaxRanker<T> } plan
            ? RelaxExplainer.ExplainAsync(plan, query.Planner, cancellationToken)
            : throw new ArgumentException("There is nothing to explain. Apply Relax first.", nameof(source));
    }

    private static IQueryable<Relaxed<T>> Record<T>(
        Delegate relax, IQueryable<T> source, object wish, int k, Similarity<T>? similarity, double diversity,
        int extraMisses, RelaxMethod method)
    {
        ArgumentNullException.ThrowIfNull(source);
        if (extraMisses < 0)
        {
            throw new ArgumentOutOfRangeException(
                nameof(extraMisses),
                extraMisses,
                "extraMisses must not be negative. Use int.MaxValue to consider every row that meets a condition.");
        }

        similarity = (similarity ?? DefaultSimilarity.Find<T>())?.Usable(nameof(similarity));
        return PlanProvider.Record<Relaxed<T>>(
            relax,
            source,
            wish,
            Check.AtLeastOne(k),
            similarity,
            Check.Fraction(diversity),
            extraMisses,
            Check.Defined(method));
    }
}
