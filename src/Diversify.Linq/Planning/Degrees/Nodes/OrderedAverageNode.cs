namespace Diversify.Linq.Degrees;

/// <summary>
/// An ordered weighted average (Yager, 1988). SQL cannot sort within a row, so each degree finds its weight by counting
/// the degrees ahead of it, and the SQL is quadratic in their number.
/// </summary>
internal sealed class OrderedAverageNode(
    IReadOnlyList<DegreeNode> operands, Weights weights, DegreeContext context) : DegreeNode(operands)
{
    public override long Size => base.Size * ((2 * Parts.Count) - 1);

    // The weights are added in another order than their total, so rounding could pass 1, and the root of its complement would fail.
    protected override Expression BuildScore() => Parts.Count == 1
        ? Parts[0].Score
        : Expression.Call(
            Min,
            One,
            Expression.Divide(
                Trees.Balanced(
                    [.. Parts.Select((part, i) => Expression.Multiply(WeightAt(PlaceOf(i)), part.Score))],
                    Expression.Add),
                weights.Total));

    // Any operand may be the lowest, so each answers for the last weight; negation reverses the order.
    protected override Cut BuildCut(double level, bool negated)
    {
        var share = weights.Shares?[negated ? 0 : ^1] ?? 0;
        var each = Cut.All(Parts.Select(part => share > 0 ? part.CutAt(1 - ((1 - level) / share), negated) : Cut.None));
        return each.Test is not null ? each : Cut.Any(Parts.Select(part => part.CutAt(level, negated)));
    }

    private Expression PlaceOf(int operand) => Trees.Balanced(
        [.. Enumerable.Range(0, Parts.Count).Where(other => other != operand).Select(other => Expression.Condition(
            Expression.MakeBinary(
                other < operand ? ExpressionType.GreaterThanOrEqual : ExpressionType.GreaterThan,
                Parts[other].Score,
                Parts[operand].Score),
            Expression.Constant(1),
            Expression.Constant(0)))],
        Expression.Add);

    private Expression WeightAt(Expression place)
    {
        if (context.RunsInProcess)
        {
            return Expression.Call(
                typeof(SqlFunctions),
                nameof(SqlFunctions.Nth),
                null,
                place,
                Expression.NewArrayInit(typeof(double), weights.Each));
        }

        var list = weights.Each.Reverse()
            .Aggregate((rest, first) =>
                Expression.Call(typeof(SqlFunctions), nameof(SqlFunctions.Prepend), null, first, rest));
        return Expression.Call(typeof(SqlFunctions), nameof(SqlFunctions.ElementAt), null, place, list);
    }
}
