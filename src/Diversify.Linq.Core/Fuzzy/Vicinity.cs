namespace Diversify.Linq;

/// <summary>The arguments of <c>Degree.Near</c>: a circle on the globe, and a rim over which the degree falls.</summary>
internal readonly record struct Vicinity(double Latitude, double Longitude, double WithinKm, double ToleranceKm)
{
    public const double HighestLatitude = 90;

    /// <summary>Takes longitudes from -180 to 180 and from 0 to 360 alike, and no stand-in such as 999.</summary>
    public const double HighestLongitude = 360;

    /// <summary>A wrong argument is refused even while another is null.</summary>
    public static void Check(double? targetLatitude, double? targetLongitude, double withinKm, double toleranceKm)
    {
        CheckCoordinate(targetLatitude, HighestLatitude, nameof(targetLatitude));
        CheckCoordinate(targetLongitude, HighestLongitude, nameof(targetLongitude));
        Linq.Check.Tolerance(withinKm);
        Linq.Check.Tolerance(toleranceKm);
    }

    /// <summary>The distance on the great circle; NaN if either place is missing.</summary>
    public static double Kilometres(double? latitude, double? longitude, double? toLatitude, double? toLongitude) =>
        PointAt(latitude, longitude).KilometresTo(PointAt(toLatitude, toLongitude));

    private static GlobePoint PointAt(double? latitude, double? longitude) => GlobePoint.At(
        latitude ?? double.NaN, longitude is >= -HighestLongitude and <= HighestLongitude ? longitude.Value : double.NaN);

    private static void CheckCoordinate(double? degrees, double highest, string name)
    {
        if (degrees is { } given && !(Math.Abs(given) <= highest))
        {
            throw new ArgumentOutOfRangeException(
                name, given, $"{name} must be between -{highest} and {highest}. Give degrees, with the latitude first.");
        }
    }
}
