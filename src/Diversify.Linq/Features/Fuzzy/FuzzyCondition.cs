namespace Diversify.Linq;

/// <summary>Builds a fuzzy condition at run time from parts, as a search form needs.</summary>
public static class FuzzyCondition
{
    /// <summary>Joins the conditions with <c>&amp;&amp;</c>. With none, every row has degree 1.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="conditions">The parts.</param>
    public static Expression<Func<T, Degree>> All<T>(params IEnumerable<Expression<Func<T, Degree>>> conditions) =>
        Join(
            conditions,
            parts =>
                parts.Length == 0 ? Expression.Constant(new Degree(1)) : Trees.Balanced(parts, Expression.AndAlso));

    /// <summary>Joins the conditions with <c>||</c>. With none, every row has degree 0.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="conditions">The parts.</param>
    public static Expression<Func<T, Degree>> Any<T>(params IEnumerable<Expression<Func<T, Degree>>> conditions) =>
        Join(
            conditions,
            parts => parts.Length == 0 ? Expression.Constant(new Degree(0)) : Trees.Balanced(parts, Expression.OrElse));

    /// <summary>The mean of the conditions, as <see cref="Degree.Mean"/>.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="conditions">At least one part.</param>
    public static Expression<Func<T, Degree>> Mean<T>(params IEnumerable<Expression<Func<T, Degree>>> conditions) =>
        Join(
            conditions,
            parts => Expression.Call(typeof(Degree), nameof(Degree.Mean), null, Degrees(parts, nameof(conditions))));

    /// <summary>The degree to which most of the conditions hold, as <see cref="Degree.Most"/>.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="conditions">At least one part.</param>
    public static Expression<Func<T, Degree>> Most<T>(params IEnumerable<Expression<Func<T, Degree>>> conditions) =>
        Join(
            conditions,
            parts => Expression.Call(typeof(Degree), nameof(Degree.Most), null, Degrees(parts, nameof(conditions))));

    /// <summary>The weighted mean of the conditions, as <see cref="Degree.WeightedMean"/>.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="weights">One weight for each part.</param>
    /// <param name="conditions">At least one part.</param>
    public static Expression<Func<T, Degree>> WeightedMean<T>(
        IEnumerable<double> weights, params IEnumerable<Expression<Func<T, Degree>>> conditions) =>
        Join(conditions, parts =>
        {
            var copy = Check.NoNulls(weights);
            var degrees = Degrees(parts, nameof(conditions));
            Degree.TotalWeight(copy, parts.Length);
            return Expression.Call(typeof(Degree), nameof(Degree.WeightedMean), null, Trees.Parameter(copy), degrees);
        });

    private static NewArrayExpression Degrees(Expression[] parts, string parameterName) =>
        parts.Length > 0
            ? Expression.NewArrayInit(typeof(Degree), parts)
            : throw new ArgumentException("Give at least one condition.", parameterName);

    private static Expression<Func<T, Degree>> Join<T>(
        IEnumerable<Expression<Func<T, Degree>>> conditions, Func<Expression[], Expression> join)
    {
        var row = Expression.Parameter(typeof(T), "row");
        return Expression.Lambda<Func<T, Degree>>(
            join([.. Check.NoNulls(conditions).Select(condition => condition.Apply(row))]), row);
    }
}
