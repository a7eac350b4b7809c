namespace Diversify.Linq.Degrees;

/// <summary>And, or or, over any number of degrees. Each operand is written once, so the SQL grows linearly.</summary>
internal sealed class JunctionNode(
    IReadOnlyList<DegreeNode> operands, bool isAnd, DegreeContext context) : DegreeNode(operands)
{
    // EF flattens nested minimums into one call, and a call's arguments are limited.
    private const int MostArguments = 64;

    protected override Expression BuildScore()
    {
        List<Expression> scores = [.. Parts.Select(part => part.Score)];
        var score = (context.Logic, isAnd) switch
        {
            (Logic.MinMax, _) => Extreme(scores),
            (Logic.Product, true) => Trees.Balanced(scores, Expression.Multiply),
            (Logic.Product, false) => Complement(Trees.Balanced([.. scores.Select(Complement)], Expression.Multiply)),
            (_, true) =>
                Expression.Call(
                    Max,
                    Zero,
                    Expression.Subtract(
                        Trees.Balanced(scores, Expression.Add), Expression.Constant(scores.Count - 1.0))),
            (_, false) => Expression.Call(Min, One, Trees.Balanced(scores, Expression.Add)),
        };
        return context.RunsInProcess ? ShortCircuited(score) : score;
    }

    // Every logic's "and" is at most the minimum. Negation turns "and" into "or", and back.
    protected override Cut BuildCut(double level, bool negated) => isAnd != negated
        ? Cut.All(Parts.Select(part => part.CutAt(level, negated)))
        : Cut.Any(Parts.Select(part => part.CutAt(AboveZero(LeastOfBestOperand(level)), negated)));

    private double LeastOfBestOperand(double level) => context.Logic switch
    {
        Logic.MinMax => level,
        Logic.Product => 1 - Math.Pow(1 - level, 1.0 / Parts.Count),
        _ => level / Parts.Count,
    };

    private Expression Extreme(IReadOnlyList<Expression> scores) => scores.Count <= MostArguments
        ? Trees.Balanced(scores, (left, right) => Expression.Call(isAnd ? Min : Max, left, right))
        : Extreme([.. scores.Chunk(MostArguments).Select(chunk => Expression.Multiply(Extreme(chunk), One))]);

    /// <summary>Lets <c>x.Owner != null &amp;&amp; x.Owner.Age.IsAbout(...)</c> stop early, as it does in C#.</summary>
    private Expression ShortCircuited(Expression score)
    {
        List<Expression> tests = [.. Parts.OfType<CrispNode>().Select(crisp => crisp.Test)];
        return tests.Count == 0 ? score
            : isAnd ? Expression.Condition(Trees.AllOf(tests), score, Zero)
            : Expression.Condition(Trees.AnyOf(tests), One, score);
    }
}
