using Playground.Csv;

namespace Playground.Tables;

/// <summary>One attribute of a table's similarity. A weight of 0 leaves it out.</summary>
/// <param name="Column">The column's property.</param>
/// <param name="Weight">How much it counts.</param>
/// <param name="Tolerance">In the column's units, in days for a date, in kilometres for a place; null for other kinds.</param>
/// <param name="Longitude">The column that makes a place of this one, its latitude.</param>
internal sealed record Likeness(string Column, double Weight, double? Tolerance, string? Longitude = null)
{
    private const double KilometresPerDegree = 111.2;

    /// <summary>An attribute for each column. Identifiers, constants and mostly empty columns start with no weight.</summary>
    public static Likeness[] Infer(IReadOnlyList<ColumnSummary> summaries)
    {
        var (latitude, longitude) = Place(summaries);
        var isPlace = latitude is not null && longitude is not null;
        var anyTells = summaries.Any(Tells);
        return
        [
            .. summaries.Where(summary => !isPlace || summary != longitude).Select(summary => isPlace && summary == latitude
                ? new Likeness(summary.Column.Property, 1, Diagonal(latitude, longitude!), longitude!.Column.Property)
                : new Likeness(summary.Column.Property, Tells(summary) || !anyTells ? WeightOf(summary.Column) : 0, summary.Column.IsOrdered ? summary.Spread : null)),
        ];
    }

    // Texts on one subject share few words, so at equal weight any category would drown them.
    private static double WeightOf(Column column) => column.Kind == ColumnKind.Text ? 3 : 1;

    private static bool Tells(ColumnSummary summary) => !summary.IsIdentifier && summary.Distinct > 1 && summary.MissingShare <= 0.5;

    /// <summary>The first latitude and longitude whose names are otherwise the same.</summary>
    private static (ColumnSummary?, ColumnSummary?) Place(IReadOnlyList<ColumnSummary> summaries) =>
        Coordinates(summaries, 90, PlaceSpelling.IsLatitude).Join(
            Coordinates(summaries, 180, PlaceSpelling.IsLongitude),
            latitude => latitude.Stem,
            longitude => longitude.Stem,
            (latitude, longitude) => (latitude.Summary, longitude.Summary)).FirstOrDefault();

    private static IEnumerable<(ColumnSummary Summary, string Stem)> Coordinates(
        IEnumerable<ColumnSummary> summaries, double limit, Func<string, bool> isName) =>
        from summary in summaries
        where summary.Column.Kind == ColumnKind.Number && summary.Min >= -limit && summary.Max <= limit
        let words = Words.Of(summary.Column.Name)
        let position = Array.FindLastIndex(words, word => isName(word))
        where position >= 0 && !words.Skip(position + 1).Any(PlaceSpelling.IsCoordinateName)
        select (summary, string.Join(' ', words.Where((word, i) => i != position && word is not ("n" or "e"))));

    private static double Diagonal(ColumnSummary latitude, ColumnSummary longitude)
    {
        var eastWest = longitude.Spread * Math.Cos(double.DegreesToRadians((latitude.Min + latitude.Max) / 2));
        var kilometres = KilometresPerDegree * double.Hypot(latitude.Spread, eastWest);
        return Values.Round(kilometres, kilometres);
    }
}
