namespace Diversify.Linq;

/// <summary>A point on the unit sphere. In this form a distance costs one arcsine.</summary>
internal readonly record struct GlobePoint(double X, double Y, double Z)
{
    public const double EarthRadiusKm = 6371;
    public const double KilometresPerDegree = EarthRadiusKm * Math.PI / 180;

    public bool IsMissing => double.IsNaN(X);

    /// <summary>The point at these degrees. It is missing if either is NaN or the latitude is off the globe.</summary>
    public static GlobePoint At(double latitude, double longitude)
    {
        var (sinLatitude, cosLatitude) = double.SinCosPi(Math.Abs(latitude) <= 90 ? latitude / 180 : double.NaN);
        var (sinLongitude, cosLongitude) = double.SinCosPi(longitude / 180);
        return new GlobePoint(cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude);
    }

    /// <summary>At most how many degrees of latitude lie between places that are this far apart.</summary>
    public static double LatitudeReach(double kilometres) => (kilometres / KilometresPerDegree * (1 + 1e-9)) + 1e-9;

    /// <summary>The same for longitude, if neither place is past a latitude. NaN if they may have any, as by a pole.</summary>
    public static double LongitudeReach(double kilometres, double highestLatitude)
    {
        // sin(d / 2R) ≥ cos(the highest latitude) · sin(Δλ / 2).
        var sine = highestLatitude < 90 ? kilometres / (2 * EarthRadiusKm * double.CosPi(highestLatitude / 180)) : 2;
        return (2 * 180 * double.AsinPi(sine) * (1 + 1e-9)) + 1e-9;
    }

    public double KilometresTo(in GlobePoint other)
    {
        var (x, y, z) = (X - other.X, Y - other.Y, Z - other.Z);
        var chord = Math.Sqrt((x * x) + (y * y) + (z * z));
        return 2 * EarthRadiusKm * Math.Asin(Math.Min(1, chord / 2));
    }
}
