using System.Globalization;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Inferring;

/// <summary>Decides what attribute each column becomes, and with what tolerance. docs/similarity.md states these rules.</summary>
internal static class TraitChoice
{
    // Two rows drawn at random then have a similarity of about one half.
    private const double DeviationsInTolerance = 3;
    private const int FewValues = 20;

    public static Trait[] For(List<Column> columns, Dictionary<Column, Spread> spreads)
    {
        var longitudes = columns.Where(column => IsCoordinate(column, 90, "lat", "latitude"))
            .Select(latitude => (Latitude: latitude, Longitude: columns.Find(column => IsCoordinate(column, 360, "lon", "lng", "long", "longitude") && OwnerOf(column) == OwnerOf(latitude))))
            .Where(place => place.Longitude is not null)
            .ToDictionary(place => place.Latitude, place => place.Longitude!);
        return [.. columns.Except(longitudes.Values)
            .Select(column =>
                longitudes.TryGetValue(column, out var longitude)
                    ? Place(column, longitude, spreads)
                    : Single(column, spreads.GetValueOrDefault(column)))
            .OfType<Trait>()];

        bool IsCoordinate(Column column, double limit, params string[] names) =>
            column.Kind == ColumnKind.Number
            && names.Contains(column.Selector.Name[OwnerOf(column).Length..], StringComparer.OrdinalIgnoreCase)
            && spreads[column].Low >= -limit && spreads[column].High <= limit;
    }

    private static string OwnerOf(Column column) => column.Selector.Name[..(column.Selector.Name.LastIndexOf('.') + 1)];

    private static Trait? Single(Column column, Spread? spread) => (column.Kind, spread) switch
    {
        (ColumnKind.Vector, _) => new VectorTrait(column.Selector, 1),
        (ColumnKind.Tags, _) => new TagsTrait(column.Selector, 1),
        (ColumnKind.Number, { } number) when number.High > number.Low =>
            new NumberTrait(column.Selector, Rounded(DeviationsInTolerance * number.Deviation), 1),
        (ColumnKind.Time, { } time) when time.High > time.Low =>
            new NumberTrait(column.Selector, (time.High - time.Low) / 2, 1),
        (_, null or { Distinct: < 2 }) => null,
        (ColumnKind.String, var text) when text.Distinct > text.Present / 2 && text.Spaced > text.Present / 2 =>
            new TextTrait(column.Selector, 1),

        // Many single words that rarely repeat are codes or addresses: they identify a row, and describe nothing.
        (ColumnKind.String, var code) when code.Distinct > Math.Max(FewValues, code.Present / 2) => null,
        _ => new CategoryTrait(column.Selector, 1),
    };

    private static PlaceTrait? Place(Column latitude, Column longitude, Dictionary<Column, Spread> spreads)
    {
        var degrees = double.Hypot(
            Deviation(spreads[latitude]), Deviation(spreads[longitude]) * double.CosPi(spreads[latitude].Mean / 180));
        return degrees > 0
            ? new PlaceTrait(
                latitude.Selector,
                longitude.Selector,
                Rounded(DeviationsInTolerance * degrees * GlobePoint.KilometresPerDegree),
                1)
            : null;

        static double Deviation(Spread spread) => spread.High > spread.Low ? spread.Deviation : 0;
    }

    // Two digits read well, and hide the differences between databases' sums.
    private static double Rounded(double value) =>
        double.Parse(value.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
