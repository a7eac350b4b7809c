namespace Diversify.Linq.Degrees;

/// <summary>What <c>Boost</c> multiplies a score by: 1 − weight + weight · degree.</summary>
internal sealed class BoostFactor(DegreeNode degree, double weight, string condition) : DegreeNode
{
    public double Weight => weight;

    public override string Name => $"× Boost({condition})";

    public override long Size => degree.Size;

    public override bool MayBeConstant => degree.MayBeConstant;

    public static BoostFactor Read(MethodCallExpression boost, QuerySource source)
    {
        var condition = boost.Arguments[1].AsLambda()!.Apply(source.Item);
        var context = new DegreeContext(source.Schema, boost.Argument<Logic>(3), Values.Current);
        return new(DegreeReader.Read(condition, context), boost.Argument<double>(2), ExpressionText.Of(condition));
    }

    /// <summary>A test for the rows whose factor reaches a level, or if <paramref name="isStrict"/>, passes it.</summary>
    public Cut CutFor(double level, bool isStrict)
    {
        var needed = ((level - 1 + weight) / weight) - (1e-12 / weight);
        return weight == 0 ? Cut.None
            : isStrict && level >= (1 - weight) * (1 - 1e-15) ? degree.CutAt(AboveZero(needed))
            : degree.CutAt(needed);
    }

    protected override Expression BuildScore() =>
        Expression.Add(Trees.Parameter(1 - weight), Expression.Multiply(Trees.Parameter(weight), degree.Score));

    protected override Cut BuildCut(double level, bool negated) => weight == 1 ? degree.CutAt(level, negated)
        : negated ? Cut.None
        : CutFor(level, isStrict: false);
}

/// <summary>A <c>Fuzzy</c> ranking with a boost, as one score. Its alpha applies before the boost.</summary>
/// <param name="ranking">The degree so far.</param>
/// <param name="lowest">The least of it that counts.</param>
/// <param name="factor">The boost.</param>
internal sealed class BoostedNode(DegreeNode ranking, double lowest, BoostFactor factor) : DegreeNode(ranking, factor)
{
    protected override Expression BuildScore()
    {
        var product = Expression.Multiply(ranking.Score, factor.Score);
        return lowest <= Threshold.LowestScore(0)
            ? product
            : Expression.Condition(Expression.GreaterThanOrEqual(ranking.Score, Trees.Parameter(lowest)), product, Zero);
    }

    // Neither is above 1, so each must reach the level by itself.
    protected override Cut BuildCut(double level, bool negated) => negated
        ? Cut.None
        : Cut.All([ranking.CutAt(Math.Max(level, lowest)), factor.CutAt(level)]);
}
