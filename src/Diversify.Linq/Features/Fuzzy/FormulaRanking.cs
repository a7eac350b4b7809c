using Diversify.Linq.Degrees;

namespace Diversify.Linq.Fuzzy;

/// <summary><c>Fuzzy</c> and <c>RankBy</c>: rankings whose score the caller writes.</summary>
internal static class FormulaRanking
{
    public static ScoreFormula Read(QueryShape shape, QuerySource source, Values values) => shape.Boosts.Aggregate(
        Read(shape.Ranking!, source, values),
        (formula, boost) => new(
            new BoostedNode(formula.Condition!, formula.Lowest, BoostFactor.Read(boost.Call, source)),
            Expression.Constant(0.0),
            new DegreeContext(source.Schema, Logic.MinMax, values)));

    private static ScoreFormula Read(MethodCallExpression ranking, QuerySource source, Values values)
    {
        var lambda = ranking.Arguments[1].AsLambda()
            ?? throw new NotSupportedException(
                $"In a compiled query or subquery, write the lambda of {ranking.Method.Name} in place.");
        var body = lambda.Apply(source.Item);
        return body.Type == typeof(Degree)
            ? new ScoreFormula(
                body, ranking.Arguments[2], new DegreeContext(source.Schema, LogicOf(ranking.Arguments[3]), values))
            : new ScoreFormula(body, new DegreeContext(source.Schema, Logic.MinMax, values));
    }

    public static Ranker RankerFor<T>(QueryShape shape, RowLayout layout)
    {
        var formula = Read(shape, layout.Source, Values.Current);
        return layout.Source.IsList
            ? new ListRanker<T>(layout, formula)
            : SqlFormulaRanker.For(layout, new RankedSql(shape, layout.Source, formula));
    }

    private static Logic LogicOf(Expression argument) => CapturedValues.TryRead(argument, out var logic)
        ? (Logic)logic!
        : throw new NotSupportedException("In a compiled query, logic must be a constant.");
}
