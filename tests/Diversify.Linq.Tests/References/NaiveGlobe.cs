namespace Diversify.Linq.Tests;

/// <summary>The great circle by Vincenty's formula for a sphere, which the library does not use.</summary>
internal static class NaiveGlobe
{
    /// <summary>Null if the first place is missing or off the globe.</summary>
    public static double? Kilometres(double? latitude, double? longitude, double toLatitude, double toLongitude)
    {
        if (latitude is not (>= -90 and <= 90) || longitude is not (>= -360 and <= 360))
        {
            return null;
        }

        var (sinA, cosA) = Math.SinCos(double.DegreesToRadians(latitude.Value));
        var (sinB, cosB) = Math.SinCos(double.DegreesToRadians(toLatitude));
        var (sinApart, cosApart) = Math.SinCos(double.DegreesToRadians(toLongitude - longitude.Value));
        return 6371 * Math.Atan2(
            double.Hypot(cosB * sinApart, (cosA * sinB) - (sinA * cosB * cosApart)),
            (sinA * sinB) + (cosA * cosB * cosApart));
    }
}
