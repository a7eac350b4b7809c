using Playground.Queries;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Views;

/// <summary>Nearness to a place. It is traced by the kilometres from there.</summary>
internal static class PlaceCriterion
{
    private const double KilometresPerDegree = 111.195;
    private const double HalfWayRound = 180 * KilometresPerDegree;
    private const int CurvePoints = 80;

    public static Criterion<T> Build<T>(SoftCondition condition, Table table, Column latitudes, string field)
        where T : NumberedRow, new()
    {
        var partner = table.InferredSimilarity.FirstOrDefault(place => place.Column == latitudes.Property)?.Longitude
            ?? throw new SettingException($"{field}.column", "Choose a place.");
        var longitudes = table.Find(partner, $"{field}.column");
        var (latitude, longitude) = (condition.Latitude, condition.Longitude);
        var (within, tolerance) = (condition.WithinKm, condition.Tolerance);
        SettingException.ThrowIfOutside(latitude, -90, 90, $"{field}.latitude");
        SettingException.ThrowIfOutside(longitude, -180, 360, $"{field}.longitude");
        SettingException.ThrowIfOutside(within, 0, 20_000, $"{field}.withinKm");
        SettingException.ThrowIfOutside(tolerance, 0, 20_000, $"{field}.tolerance");

        var degree = Lambdas<T>.On<double?, Degree>(
            latitudes, longitudes, (north, east) => Degree.Near(north, east, latitude, longitude, within, tolerance));
        var code = $"Degree.Near(r.{latitudes.Property}, r.{partner}, {Coordinate(latitude)}, {Coordinate(longitude)}, "
            + $"withinKm: {Literal(within)}, toleranceKm: {Literal(tolerance)})";

        var reach = within + tolerance > 0 ? 1.25 * (within + tolerance) : 1;
        var distances = Enumerable.Range(0, CurvePoints + 1).Select(step => reach * step / CurvePoints)
            .Concat([within, within + tolerance]).Where(distance => distance <= HalfWayRound).Order();
        return new(new(degree, code), distances.Select(distance => (distance, NorthBy(distance))));

        T NorthBy(double kilometres)
        {
            var north = latitude + (kilometres / KilometresPerDegree);
            var opposite = longitude > 0 ? longitude - 180 : longitude + 180;
            return north <= 90
                ? table.NewRow<T>((latitudes, north), (longitudes, longitude))
                : table.NewRow<T>((latitudes, 180 - north), (longitudes, opposite));
        }
    }

    // A whole number would suit Near's overload for decimals as well.
    private static string Coordinate(double degrees) => Literal(degrees) + (double.IsInteger(degrees) ? ".0" : "");
}
