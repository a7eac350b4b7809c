namespace Diversify.Linq.Degrees;

/// <summary>One slope of a trapezoid: where it leaves 1, and how far it takes to reach 0.</summary>
internal readonly record struct Edge(Expression Bound, Expression Tolerance);

/// <summary>A trapezoid on a number or a time. <paramref name="shape"/> is null when its corners are not known here.</summary>
internal sealed class RangeNode(Quantity quantity, Edge? lower, Edge? upper, Trapezoid? shape, Database database) : DegreeNode
{
    public override bool MayBeConstant => false;

    /// <summary>
    /// Whether a distance from a bound could pass the largest double, which is an error in SQL. Halving every number
    /// changes no degree.
    /// </summary>
    private bool MayOverflow => !database.RunsInProcess && !quantity.IsTime && (shape is { } known
        ? (lower is not null && Math.Abs(known.Low) > 1e290) || (upper is not null && Math.Abs(known.High) > 1e290)
        : quantity.IsDouble);

    protected override Expression BuildScore()
    {
        var (x, low, high) = (quantity.Position, lower, upper);
        if (MayOverflow)
        {
            (x, low, high) = (Half(x), Halved(lower), Halved(upper));
        }

        var slopes = new Slopes(
            database,
            toleranceIsPositive: shape is { } known && (lower is null || known.Below > 0)
                && (upper is null || known.Above > 0));
        return (low, high) switch
        {
            ({ } from, not null) when lower == upper => slopes.Around(x, from.Bound, from.Tolerance),
            ({ } from, { } to) =>
                slopes.BeyondOr(
                    Slopes.Difference(from.Bound, x),
                    from.Tolerance,
                    slopes.Beyond(Slopes.Difference(x, to.Bound), to.Tolerance)),
            ({ } from, null) => slopes.Beyond(Slopes.Difference(from.Bound, x), from.Tolerance),
            (null, { } to) => slopes.Beyond(Slopes.Difference(x, to.Bound), to.Tolerance),
            _ => slopes.Beyond(Slopes.Difference(x, x), One),
        };
    }

    private static BinaryExpression Half(Expression number) =>
        Expression.Multiply(number.ConvertTo(typeof(double?)), Expression.Constant(0.5, typeof(double?)));

    private static Edge? Halved(Edge? edge) =>
        edge is var (bound, tolerance) ? new(Half(bound), Half(tolerance)) : null;

    protected override Cut BuildCut(double level, bool negated)
    {
        if (shape is not var (low, high, below, above))
        {
            return Cut.None;
        }

        if (negated)
        {
            return Cut.Of(quantity.Outside(low - (below * level), high + (above * level)));
        }

        var test = quantity.Within(low - (below * (1 - level)), high + (above * (1 - level)));
        var closesIn = high - low < (below + above) / 16;
        return closesIn ? new Cut(test, [quantity]) : Cut.Of(test);
    }
}
