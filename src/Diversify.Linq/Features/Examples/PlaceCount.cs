namespace Diversify.Linq.Examples;

/// <summary>
/// Counts the rows within a distance in one statement that returns no row. A flat ellipse settles most of them without
/// trigonometry, and the haversine the rest, unless a row is so near the edge that rounding could decide.
/// </summary>
internal static class PlaceCount
{
    private const long Undecided = 1L << 32;
    private const double Margin = 1e-9;

    private static readonly GlobeSql Globe = new(Trees.Parameter);

    /// <summary>Null if some row has to be scored here.</summary>
    /// <param name="rows">The rows of a box around the place.</param>
    /// <param name="item">Stands for one of them.</param>
    /// <param name="place">The latitude and the longitude.</param>
    /// <param name="kilometres">The distance.</param>
    /// <param name="run">The run.</param>
    public static async ValueTask<long?> TryAsync(
        Expression rows, ParameterExpression item, IReadOnlyList<BoxColumn> place, double kilometres, QueryRun run)
    {
        var (latitude, longitude) = (place[0].Axis, place[1].Axis);
        var (north, east) = (Offset(place[0]), Offset(place[1]));
        var (nearer, farther) =
            (Math.Max(0, (kilometres * (1 - Margin)) - Margin), (kilometres * (1 + Margin)) + Margin);

        // A straight line on the map is no shorter than the great circle, and a degree of longitude is longest nearest the equator.
        var widest = double.CosPi(Math.Max(0, Math.Abs(latitude.Examples[0]) - latitude.Tolerance) / 180);
        var flat = Expression.Add(
            Expression.Multiply(north, north), Globe.Times(Expression.Multiply(east, east), widest * widest));
        var haversine =
            Globe.Haversine(north, east, Number(place[0]), Trees.Parameter(double.CosPi(latitude.Examples[0] / 180)));

        (Expression Test, long Count)[] cases =
        [
            (Conditions.Fails(place[1].Quantity.Within(longitude.Start, longitude.End)!), Undecided),
            (Expression.LessThan(flat, Trees.Parameter(Math.Pow(nearer / GlobePoint.KilometresPerDegree, 2))), 1),
            (Expression.GreaterThan(haversine, Trees.Parameter(GlobeSql.HaversineOf(farther))), 0),
            (Expression.LessThan(haversine, Trees.Parameter(GlobeSql.HaversineOf(nearer))), 1),
        ];
        var count = Enumerable.Reverse(cases).Aggregate(
            (Expression)Expression.Constant(Undecided), (rest, next) =>
                Expression.Condition(next.Test, Expression.Constant(next.Count), rest));
        var sum = Expression.Call(typeof(Queryable), nameof(Queryable.Sum), null, rows.Select(item, count));
        return await run.ExecuteAsync<long>(sum, "count the rows").ConfigureAwait(false) is < Undecided and var total
            ? total
            : null;
    }

    private static Expression Number(BoxColumn column) => column.Quantity.Position.ConvertTo(typeof(double));

    private static Expression Offset(BoxColumn column) =>
        Expression.Subtract(Number(column), Trees.Parameter(column.Axis.Examples[0]));
}
