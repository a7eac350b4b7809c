using Diversify.Linq.Degrees;

namespace Diversify.Linq.Examples;

/// <summary>An <see cref="Examples.Axis"/> as a column in SQL.</summary>
/// <param name="Axis">The axis.</param>
/// <param name="Value">The column.</param>
/// <param name="Schema">Knows it.</param>
/// <param name="Categories">For a category, each example's value.</param>
internal sealed record BoxColumn(Axis Axis, Expression Value, Schema Schema, object?[]? Categories = null)
{
    private const double Turn = 360;

    public Quantity Quantity { get; } = new(Value, Schema);

    /// <summary>Whether a range rules any row out. One that reaches an end of the axis includes far and missing values.</summary>
    public bool Bounds(double low, double high) =>
        low > Axis.Start && high < Axis.End && (Categories is null || ExamplesIn(low, high).Distinct().Count() == 1);

    public Expression? Test(double low, double high)
    {
        if (Categories is not null)
        {
            return Schema.Is(Value, Categories[(int)ExamplesIn(low, high).First()]);
        }

        return Axis.IsLongitude ? GlobeSql.LongitudeWithin(Quantity, low, high) : Quantity.Within(low, high);
    }

    /// <summary>At least how unlike an example a row is on this axis, from 0 to 1; null if SQL cannot tell.</summary>
    public Expression? Loss(int example)
    {
        if (Categories is not null)
        {
            var isEqual = Conditions.NumberIf(Schema.Is(Value, Categories[example]));
            return Expression.Subtract(Expression.Constant(1.0), isEqual.ConvertTo(typeof(double)));
        }

        if (Axis.Tolerance <= 0 || Quantity is not { IsTime: false, Error: < 1e-6 })
        {
            return null;
        }

        var (target, slopes) = (Axis.Examples[example], new Slopes(Schema.Database, toleranceIsPositive: true));
        var similarity = slopes.Around(Quantity.Position, Trees.Parameter(target), Trees.Parameter(Axis.Tolerance));
        var loss = Expression.Subtract(Expression.Constant(1.0), similarity);
        return !Axis.IsLongitude ? loss
            : Quantity.Within(target - (Turn / 2), target + (Turn / 2)) is { } sameTurn
                ? Conditions.If(sameTurn, loss, Expression.Constant(0.0))
            : null;
    }

    private IEnumerable<double> ExamplesIn(double low, double high) =>
        Axis.Examples.Where(position => position >= low && position <= high);
}
