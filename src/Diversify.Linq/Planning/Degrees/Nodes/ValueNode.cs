namespace Diversify.Linq.Degrees;

/// <summary>A degree that is given as a number, and so has no cut.</summary>
internal sealed class ValueNode(Expression value, double? known = null) : DegreeNode
{
    /// <summary>The degree, if it is the same for every row.</summary>
    public double? Known => known;

    /// <summary>A number from the row, held to [0, 1]. NaN, which databases sort highest, passes neither test.</summary>
    public static ValueNode Clamped(Expression number) => new(
        Expression.Condition(
            Expression.AndAlso(Expression.GreaterThan(number, Zero), Expression.LessThanOrEqual(number, One)),
            number,
            Expression.Condition(Expression.LessThan(Expression.Subtract(One, number), Zero), One, Zero)));

    protected override Expression BuildScore() => value;

    protected override Cut BuildCut(double level, bool negated) => Cut.None;
}
