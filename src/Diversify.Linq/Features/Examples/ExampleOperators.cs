namespace Diversify.Linq.Examples;

/// <summary>Reads what <c>ByExample</c> and <c>Nearest</c> recorded in a query.</summary>
internal static class ExampleOperators
{
    public static bool IsByExample(MethodCallExpression call) => call.Method.Name == "ByExample";

    /// <summary>The <c>ByExample</c> or <c>Nearest</c> over <typeparamref name="T"/> that a query starts from, if any.</summary>
    public static MethodCallExpression? Find<T>(Expression query) =>
        query.Chain()
            .FirstOrDefault(call =>
                Operators.IsRanking(call) && call.Method.Name is "ByExample" or "Nearest"
                    && call.Method.GetGenericArguments()[0] == typeof(T));

    public static ExampleSet<T> SetOf<T>(MethodCallExpression ranking) => IsByExample(ranking)
        ? new(
            ranking.Argument<T[]>(1),
            ranking.Argument<T[]>(4),
            ranking.Argument<Similarity<T>>(3),
            ranking.Argument<ExampleScoring>(5),
            ranking.Argument<double>(2))
        : new([ranking.Argument<T>(1)], [], ranking.Argument<Similarity<T>>(3), ExampleScoring.Closest, ranking.Argument<double>(2));
}
