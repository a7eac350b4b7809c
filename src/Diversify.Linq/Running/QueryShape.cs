namespace Diversify.Linq.Running;

/// <summary>A query taken apart: source, ranking, steps over scored rows, and trailing LINQ.</summary>
/// <param name="Source">The rows to rank; or, without a ranking, rows that already have scores.</param>
/// <param name="Ranking">The ranking operator.</param>
/// <param name="TieBreakers">Each <c>ThenBy</c> that follows it directly.</param>
/// <param name="Steps">What is then done to the scored rows, selection included.</param>
/// <param name="Tail">All that follows, from the first operator that gives something other than these rows.</param>
internal sealed record QueryShape(
    Expression Source, MethodCallExpression? Ranking, IReadOnlyList<Step> TieBreakers, IReadOnlyList<Step> Steps,
    IReadOnlyList<MethodCallExpression> Tail)
{
    /// <summary>Each <c>Boost</c> that is part of the ranking's formula.</summary>
    public IReadOnlyList<Step> Boosts { get; init; } = [];

    /// <summary>A row with its score, as the steps see it.</summary>
    public Type RowType => (Ranking ?? Source).ElementType();

    public Type ItemType => RowType.GenericTypeArguments[0];

    public bool IsOneStatement =>
        Ranking is not null && Operators.IsFormula(Ranking) && Steps.All(step => step.RunsInSql);

    /// <summary>Whether its tail only projects the rows, takes the first or counts them.</summary>
    public bool EndsPlainly => Tail.All(call => call.Projection() is not null
        || (call.Arguments.Count == 1 && call.IsLinq("First", "FirstOrDefault", "Count", "LongCount", "Any")));

    /// <summary>The operators' names. It holds no value, so it can tag SQL without multiplying statements.</summary>
    public string Description =>
        string.Join(
            " > ",
            Boosts.Concat(Steps).Select(step => step.Call)
                .Prepend(Ranking)
                .OfType<MethodCallExpression>()
                .Select(call => call.Method.Name));

    public static QueryShape Read(Expression query)
    {
        var calls = query.Chain().Reverse().ToList();
        var lastOfOurs = calls.FindLastIndex(Operators.IsOurs);

        // An operator that is no step, such as Concat, ends a query of its own, whose results this one starts from.
        var first = lastOfOurs;
        for (var i = lastOfOurs - 1; i >= 0 && !Operators.IsRanking(calls[first]) && Step.Of(calls[i]) is not null; i--)
        {
            first = Operators.IsOurs(calls[i]) ? i : first;
        }

        var ranking = Operators.IsRanking(calls[first]) ? calls[first] : null;
        var start = ranking is null ? first : first + 1;
        var steps = calls.Skip(start)
            .Select(Step.Of)
            .TakeWhile((step, i) => step is not null && (step.Kind != StepKind.Rescore || start + i < lastOfOurs))
            .OfType<Step>()
            .ToList();
        var tieBreakers = steps.TakeWhile(step => step.Kind == StepKind.ThenBy).ToList();
        return new QueryShape(
            calls[first].Arguments[0],
            ranking,
            tieBreakers,
            steps[tieBreakers.Count..],
            calls[(start + steps.Count)..]);
    }
}
