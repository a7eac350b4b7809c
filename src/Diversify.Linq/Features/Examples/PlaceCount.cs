namespace Diversify.Linq.Examples;

/// <summary>
/// Counts the rows within a distance in one statement that returns no row. A flat ellipse settles most of them without
/// trigonometry, and the haversine the rest, unless a row is so near the edge that rounding could decide.
/// </summary>
internal static class PlaceCount
{
    private const long Undecided = 1L << 32;
    private const double Margin = 1e-9;

    // About the share of a count's cost that one range of longitudes saves.
    private const double MostForLooking = 0.25;

    private static readonly GlobeSql Globe = new(Trees.Parameter);

    /// <summary>Null if some row has to be scored here.</summary>
    /// <param name="paths">Knows the source.</param>
    /// <param name="box">The path to the rows of a box around the place.</param>
    /// <param name="item">Stands for one of them.</param>
    /// <param name="place">The latitude and the longitude.</param>
    /// <param name="kilometres">The distance.</param>
    /// <param name="run">The run.</param>
    public static async ValueTask<long?> TryAsync(
        AccessPathPlanner paths, AccessPath box, ParameterExpression item, IReadOnlyList<BoxColumn> place, double kilometres,
        QueryRun run)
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

        var oneTurn = await OnOneTurnAsync(paths, box, place, farther, run).ConfigureAwait(false);
        (Expression Test, long Count)[] cases =
        [
            (Conditions.Fails(place[1].Quantity.Within(longitude.Start, longitude.End)!), Undecided),
            (Expression.LessThan(flat, Trees.Parameter(Math.Pow(nearer / GlobePoint.KilometresPerDegree, 2))), 1),
            (Expression.GreaterThan(haversine, Trees.Parameter(GlobeSql.HaversineOf(farther))), 0),
            (Expression.LessThan(haversine, Trees.Parameter(GlobeSql.HaversineOf(nearer))), 1),
        ];
        var count = cases.Skip(oneTurn is null ? 0 : 1).Reverse().Aggregate(
            (Expression)Expression.Constant(Undecided), (rest, next) =>
                Expression.Condition(next.Test, Expression.Constant(next.Count), rest));
        var rows = (oneTurn ?? box).Rows;
        var sum = Expression.Call(typeof(Queryable), nameof(Queryable.Sum), null, rows.Select(item, count));
        return await run.ExecuteAsync<long>(sum, "count the rows").ConfigureAwait(false) is < Undecided and var total
            ? total
            : null;
    }

    /// <summary>
    /// The box with one range of longitudes, which indexes serve faster than three. Null unless an index shows cheaply
    /// that no row is in the other two.
    /// </summary>
    private static async ValueTask<AccessPath?> OnOneTurnAsync(
        AccessPathPlanner paths, AccessPath box, IReadOnlyList<BoxColumn> place, double kilometres, QueryRun run)
    {
        var (north, east) = (place[0].Axis.Examples[0], place[1].Axis.Examples[0]);
        var high = GlobePoint.LatitudeReach(kilometres);
        var wide = GlobePoint.LongitudeReach(kilometres, Math.Abs(north) + high);
        if (box.Seek is null || !(wide < 180))
        {
            return null;
        }

        // For an EXISTS, a database may scan the table in the hope of an early row.
        var others = paths.PathFor(GlobeSql.LongitudeATurnFrom(place[1].Quantity, east - wide, east + wide), 0);
        if (!(others.Cost < box.Cost * MostForLooking)
            || await run.ExecuteAsync<long>(others.Rows.Call("LongCount"), "look across the date line")
                .ConfigureAwait(false) > 0)
        {
            return null;
        }

        var cut = Trees.AllPresent(
            place[0].Quantity.Within(north - high, north + high), place[1].Quantity.Within(east - wide, east + wide));
        return paths.PathFor(cut, paths.Costs.Score);
    }

    private static Expression Number(BoxColumn column) => column.Quantity.Position.ConvertTo(typeof(double));

    private static Expression Offset(BoxColumn column) =>
        Expression.Subtract(Number(column), Trees.Parameter(column.Axis.Examples[0]));
}
