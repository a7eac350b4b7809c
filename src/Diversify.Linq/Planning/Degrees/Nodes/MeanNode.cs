namespace Diversify.Linq.Degrees;

/// <summary>The weights of a mean. Their values are unknown when EF hides them in parameters.</summary>
internal sealed record Weights(IReadOnlyList<Expression> Each, Expression Total, double[]? Shares);

/// <summary>A mean of degrees, weighted unless <paramref name="weights"/> is null.</summary>
internal sealed class MeanNode(IReadOnlyList<DegreeNode> operands, Weights? weights) : DegreeNode(operands)
{
    protected override Expression BuildScore() => Expression.Divide(
        Trees.Balanced(
            [.. Parts
                .Select((part, i) => weights is null ? part.Score : Expression.Multiply(weights.Each[i], part.Score))],
            Expression.Add),
        weights?.Total ?? Expression.Constant((double)Parts.Count));

    protected override Cut BuildCut(double level, bool negated) =>
        (weights is null ? [.. Parts.Select(_ => 1.0 / Parts.Count)] : weights.Shares) is { } shares
            ? Cut.OfMean(shares, level, (operand, least) => Parts[operand].CutAt(least, negated))
            : Cut.Any(Parts.Select(part => part.CutAt(level, negated)));
}
