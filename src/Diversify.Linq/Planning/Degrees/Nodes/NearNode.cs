using System.Reflection;

namespace Diversify.Linq.Degrees;

/// <summary>The place that <c>Near</c> measures from. <paramref name="KnownLatitude"/> is set if both coordinates are known.</summary>
internal readonly record struct NearTarget(Expression Latitude, Expression Longitude, double? KnownLatitude);

/// <summary>A slope on the distance from a place. <paramref name="shape"/> is null when it is not known here.</summary>
internal sealed class NearNode(
    Quantity latitude, Quantity longitude, NearTarget target, Edge edge, Vicinity? shape, DegreeContext context)
    : DegreeNode
{
    // The haversine loses half of its digits at the far side of the globe.
    private const double Margin = 1e-7;

    private static readonly MethodInfo Kilometres = typeof(Vicinity).GetMethod(nameof(Vicinity.Kilometres))!;
    private static readonly MethodInfo Abs = new Func<double, double>(Math.Abs).Method;

    public override bool MayBeConstant => false;

    protected override Expression BuildScore()
    {
        Expression[] coordinates = [latitude.Position, longitude.Position, target.Latitude, target.Longitude];
        var distance = context.RunsInProcess
            ? Expression.Call(Kilometres, coordinates.Select(degrees => degrees.ConvertTo(typeof(double?))))
            : DistanceInSql(Array.ConvertAll(coordinates, degrees => degrees.ConvertTo(typeof(double))));
        return new Slopes(context.Database, toleranceIsPositive: shape?.ToleranceKm > 0)
            .Beyond(Slopes.Difference(distance, edge.Bound), edge.Tolerance);
    }

    // What is outside a circle is nearly everything, so a negation has no cut worth an index.
    protected override Cut BuildCut(double level, bool negated)
    {
        if (negated || shape is not var (north, east, within, tolerance))
        {
            return Cut.None;
        }

        var kilometres = (within + (tolerance * (1 - level))) * (1 + Margin);
        var high = GlobePoint.LatitudeReach(kilometres);
        var wide = GlobePoint.LongitudeReach(kilometres, Math.Abs(north) + high);
        Cut Along(Quantity axis, Expression? test) => new(test, within < tolerance / 16 ? [axis] : []);
        return Cut.All(
        [
            Along(latitude, high < 180 ? latitude.Within(north - high, north + high) : null),
            Along(longitude, wide < 180 ? GlobeSql.LongitudeWithin(longitude, east - wide, east + wide) : null),
        ]);
    }

    private static BinaryExpression IsOnGlobe(Expression north, Expression east) => Expression.AndAlso(
        Expression.LessThanOrEqual(Expression.Call(Abs, north), Expression.Constant(Vicinity.HighestLatitude)),
        Expression.LessThanOrEqual(Expression.Call(Abs, east), Expression.Constant(Vicinity.HighestLongitude)));

    /// <summary>Null for a missing place. The test also keeps infinity from the sine, where it is an error.</summary>
    private Expression DistanceInSql(Expression[] coordinates)
    {
        var (north, east, toNorth, toEast) = (coordinates[0], coordinates[1], coordinates[2], coordinates[3]);
        var globe = new GlobeSql(context.Number);
        var (isPresent, cosine) = target.KnownLatitude is { } known
            ? (IsOnGlobe(north, east), context.Number(double.CosPi(known / 180)))
            : (Expression.AndAlso(IsOnGlobe(north, east), IsOnGlobe(toNorth, toEast)), globe.Cosine(toNorth));
        var haversine =
            globe.Haversine(Expression.Subtract(north, toNorth), Expression.Subtract(east, toEast), north, cosine);
        return Expression.Condition(
            isPresent,
            globe.Kilometres(haversine, context.Database).ConvertTo(typeof(double?)),
            Expression.Constant(null, typeof(double?)));
    }
}
