namespace Diversify.Linq.Relaxing;

/// <summary>The conditions of one run, over one row parameter, and their names.</summary>
internal sealed class Wish
{
    private readonly string?[] _names;

    // Without conditions every row is a full match, as it is of one that always holds.
    private Wish(List<(string? Name, Expression Test)> conditions)
    {
        Tests = conditions.Count == 0
            ? [Expression.Constant(true)]
            : [.. conditions.Select(condition => condition.Test)];
        _names = conditions.Count == 0 ? ["true"] : [.. conditions.Select(condition => condition.Name)];
    }

    public IReadOnlyList<Expression> Tests { get; }

    public int Count => Tests.Count;

    public ConditionSet All => ConditionSet.Of(Enumerable.Range(0, Count));

    /// <summary>A row must meet at least one condition.</summary>
    public int MostMisses => Count - 1;

    /// <summary>Reads the argument that either overload of <c>Relax</c> recorded.</summary>
    public static Wish Read<T>(MethodCallExpression relax, ParameterExpression row) => new(relax.Arguments[1].AsLambda() is { } wish
        ? [.. Split(wish).Select(test => ((string?)null, Expression.Lambda(test, wish.Parameters).Apply(row)))]
        : [.. relax
            .Argument<(string Name, Expression<Func<T, bool>> Test)[]>(1)
            .Select(named => ((string?)named.Name, named.Test.Apply(row)))]);

    public static IEnumerable<Expression> Split(LambdaExpression wish) => Trees.Conjuncts(wish.Body);

    /// <summary>Whether code throws this where an earlier condition would have kept <c>&amp;&amp;</c> from running it.</summary>
    public static bool IsGuarded(Exception error) =>
        error is ArithmeticException or InvalidCastException or ArgumentOutOfRangeException or IndexOutOfRangeException
            or InvalidOperationException or KeyNotFoundException;

    public string NameOf(int condition) => _names[condition] ??= ExpressionText.Of(Tests[condition]);

    public IReadOnlyList<string> NamesIn(ConditionSet set) =>
        [.. Enumerable.Range(0, Count).Where(set.Has).Select(NameOf)];

    public IReadOnlyList<string> NamesNotIn(ConditionSet set) =>
        [.. Enumerable.Range(0, Count).Where(condition => !set.Has(condition)).Select(NameOf)];

    public double Share(ConditionSet met) => (double)met.Count / Count;
}
