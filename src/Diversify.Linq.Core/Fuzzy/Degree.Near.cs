using System.Runtime.CompilerServices;

namespace Diversify.Linq;

// Places. The low priorities keep whole numbers and null on the first overload.
public readonly partial record struct Degree
{
    /// <summary>1 within a distance of the target on the great circle, falling to 0 over a further distance.</summary>
    /// <remarks>
    /// A place has degree 0 if a coordinate is null or NaN, or off the globe: a latitude beyond ±90, or a longitude
    /// beyond ±360. If either of the target's coordinates is null there is no condition, and the degree is 1.
    /// </remarks>
    /// <param name="latitude">The place's latitude, in degrees.</param>
    /// <param name="longitude">The place's longitude, in degrees.</param>
    /// <param name="targetLatitude">From -90 to 90.</param>
    /// <param name="targetLongitude">From -360 to 360.</param>
    /// <param name="withinKm">The distance up to which the degree is 1.</param>
    /// <param name="toleranceKm">How much further it takes to reach 0. With 0, the edge is crisp.</param>
    public static Degree Near(
        double? latitude,
        double? longitude,
        double? targetLatitude,
        double? targetLongitude,
        double withinKm,
        double toleranceKm)
    {
        Vicinity.Check(targetLatitude, targetLongitude, withinKm, toleranceKm);
        return targetLatitude is null || targetLongitude is null
            ? new(1)
            : Trapezoid.AtMost(withinKm, toleranceKm)
                .DegreeOf(Vicinity.Kilometres(latitude, longitude, targetLatitude, targetLongitude));
    }

    /// <inheritdoc cref="Near(double?, double?, double?, double?, double, double)"/>
    [OverloadResolutionPriority(-1)]
    public static Degree Near(
        decimal? latitude,
        decimal? longitude,
        double? targetLatitude,
        double? targetLongitude,
        double withinKm,
        double toleranceKm) =>
        Near((double?)latitude, (double?)longitude, targetLatitude, targetLongitude, withinKm, toleranceKm);

    /// <inheritdoc cref="Near(double?, double?, double?, double?, double, double)"/>
    [OverloadResolutionPriority(-2)]
    public static Degree Near(
        decimal? latitude,
        decimal? longitude,
        decimal? targetLatitude,
        decimal? targetLongitude,
        double withinKm,
        double toleranceKm) =>
        Near(latitude, longitude, (double?)targetLatitude, (double?)targetLongitude, withinKm, toleranceKm);
}
