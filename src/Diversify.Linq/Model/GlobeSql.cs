namespace Diversify.Linq.Model;

/// <summary>Distances and bounds on the globe, as expressions that translate to SQL. Angles are in degrees.</summary>
/// <param name="number">Writes a known number.</param>
internal readonly struct GlobeSql(Func<double, Expression> number)
{
    private const double RadiansPerDegree = Math.PI / 180;
    private const double Turn = 360;
    private const double Far = 1e308;

    /// <summary>A test that every longitude in a range passes, which may cross the date line; null if there is none.</summary>
    public static Expression? LongitudeWithin(Quantity longitude, double low, double high) =>
        Either([longitude.Within(low, high), .. OtherTurns(longitude, low, high)]);

    /// <summary>The part of that test for the longitudes that are stored a turn more or less than the range has them.</summary>
    public static Expression? LongitudeATurnFrom(Quantity longitude, double low, double high) =>
        Either(OtherTurns(longitude, low, high));

    public static double HaversineOf(double kilometres) =>
        Math.Pow(Math.Sin(kilometres / (2 * GlobePoint.EarthRadiusKm)), 2);

    /// <summary>The haversine of the angle between two places.</summary>
    /// <param name="north">The difference of their latitudes.</param>
    /// <param name="east">The difference of their longitudes.</param>
    /// <param name="latitude">The latitude of one.</param>
    /// <param name="otherCosine">The cosine of the other's.</param>
    public Expression Haversine(Expression north, Expression east, Expression latitude, Expression otherCosine) =>
        Expression.Add(
            HalfSineSquared(north),
            Expression.Multiply(Expression.Multiply(Cosine(latitude), otherCosine), HalfSineSquared(east)));

    // Rounding may take a haversine past 1, where the arcsine is an error, and not every database has LEAST.
    public Expression Kilometres(Expression haversine, Database database) => Times(
        Expression.Call(database.Arcsine, Expression.Call(database.Root, Times(haversine, 1 - 1e-15))),
        2 * GlobePoint.EarthRadiusKm);

    public Expression Cosine(Expression degrees) => Call(nameof(Math.Cos), Times(degrees, RadiansPerDegree));

    public Expression Times(Expression value, double factor) => Expression.Multiply(value, number(factor));

    // Closed ranges look narrow to a planner.
    private static Expression?[] OtherTurns(Quantity longitude, double low, double high) =>
        [longitude.Within(-Far, high - Turn + 1e-9), longitude.Within(low + Turn - 1e-9, Far)];

    private static Expression? Either(Expression?[] ranges) => ranges.Contains(null) ? null : Trees.AnyOf(ranges!);

    private static MethodCallExpression Call(string name, params Expression[] arguments) =>
        Expression.Call(typeof(Math), name, null, arguments);

    private MethodCallExpression HalfSineSquared(Expression degrees) =>
        Call(nameof(Math.Pow), Call(nameof(Math.Sin), Times(degrees, RadiansPerDegree / 2)), Expression.Constant(2.0));
}
