using System.Globalization;

namespace Playground.Csv;

/// <summary>A column's name and type, the position of its cells in a record, and how they are spelled.</summary>
internal sealed record CsvColumn(string Name, ColumnKind Kind, DecimalMark Mark, DateOrder Order, int Source)
{
    private readonly bool _isCoordinate = PlaceSpelling.IsCoordinateName(Name);

    public KeptWords Kept { get; init; }

    public bool DashIsZero { get; init; }

    /// <summary>Which angle the column takes from cells that hold a place.</summary>
    public (bool IsLongitude, bool LongitudeFirst)? Half { get; init; }

    /// <summary>The cell as a double, DateTime, bool or string; null if it is missing or is not of the column's type.</summary>
    public object? Read(string text)
    {
        if (Half is var (isLongitude, longitudeFirst))
        {
            var place = PlaceSpelling.Read(text)?.ToPlace(longitudeFirst);
            var angle = isLongitude ? place?.Longitude : place?.Latitude;
            return Kind == ColumnKind.Number ? angle : Typed(angle?.ToString(CultureInfo.InvariantCulture) ?? "");
        }

        return Typed(Cells.Unwrap(text));
    }

    private object? Typed(string text) => IsMissing(text) ? null : Kind switch
    {
        ColumnKind.Number when DashIsZero && Cells.IsDash(text) => 0.0,
        ColumnKind.Number => Number(text) ?? (Cells.ReadFlag(text) is { } flag ? (flag ? 1.0 : 0.0) : null),
        ColumnKind.Date => DateSpelling.Read(text, Order) ?? (Number(text) is { } number ? DateSpelling.FromNumber(number) : null),
        ColumnKind.Flag => Cells.ReadFlag(text) ?? Number(text) switch { 0 => false, 1 => true, _ => null },
        _ => text,
    };

    private bool IsMissing(string text) =>
        Kept == KeptWords.All ? text.Length == 0 : Cells.IsMissing(text) && !(Kept == KeptWords.Na && text == "NA");

    private double? Number(string text) =>
        (_isCoordinate ? PlaceSpelling.ReadAngle(text) : null) ?? NumberSpelling.Read(text, Mark, out _);
}

/// <summary>Which of the words for "no value" are values in a column.</summary>
internal enum KeptWords
{
    None,
    Na,
    All,
}
