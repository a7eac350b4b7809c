using System.Collections.Frozen;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Playground.Csv;

/// <summary>Two angles in one cell. The latitude is first, unless the cell leaves the order open.</summary>
internal readonly record struct Angles(double First, double Second, PlaceEvidence Evidence)
{
    public (double Latitude, double Longitude)? ToPlace(bool longitudeFirst)
    {
        var (latitude, longitude) =
            longitudeFirst && Evidence != PlaceEvidence.Stated ? (Second, First) : (First, Second);
        return Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 180 ? (latitude, longitude) : null;
    }
}

/// <summary>How much a pair of numbers looks like a place.</summary>
internal enum PlaceEvidence
{
    Whole,
    Fractions,
    Precise,
    Stated,
}

/// <summary>Reads places: (48.86, 2.35); POINT(2.35 48.86); 48.86 N 2.35 E; 48°51'N 2°21'E.</summary>
internal static partial class PlaceSpelling
{
    private const string Angle =
        """(?<degrees>[+-]?[0-9]{1,3}([.,][0-9]+)?)( ?[°º]( ?(?<minutes>[0-5]?[0-9]([.,][0-9]+)?) ?['′’]"""
        + """( ?(?<seconds>[0-5]?[0-9]([.,][0-9]+)?) ?(''|′′|["″”]))?)?)?""";

    private static readonly FrozenSet<string> Latitudes =
        Words.Set("lat latitude latitud latitudine breitengrad широта 纬度 緯度");
    private static readonly FrozenSet<string> Longitudes =
        Words.Set("lon lng long longitude longitud longitudine längengrad долгота 经度 経度");

    public static bool IsLatitude(string word) => Latitudes.Contains(word);

    public static bool IsLongitude(string word) => Longitudes.Contains(word);

    public static bool IsCoordinateName(string name) =>
        Words.Of(name).Any(word => IsLatitude(word) || IsLongitude(word));

    public static bool IsPlaceName(string name) => IsCoordinateName(name) || PlaceName().IsMatch(name);

    public static Angles? Read(string text)
    {
        if (text.Length is < 4 or > 100)
        {
            return null;
        }

        text = text.Replace('\u2212', '-');
        if (Point().Match(text) is { Success: true } point)
        {
            return new(Number(point.Groups["y"]), Number(point.Groups["x"]), PlaceEvidence.Stated);
        }

        text = text is ['(', .., ')'] or ['[', .., ']'] or ['{', .., '}'] ? text[1..^1].Trim() : text;
        foreach (var gap in Gap().EnumerateMatches(text))
        {
            var (left, right) = (text[..gap.Index], text[(gap.Index + gap.Length)..]);

            // A bare comma between digits may be a number's own.
            var isInNumber = gap.Length == 1 && text[gap.Index] == ',' && !(left.Contains('.') && right.Contains('.'))
                && left is [.., >= '0' and <= '9'] && right is [>= '0' and <= '9', ..];
            if (!isInNumber && One(left) is { } first && One(right) is { } second && Pair(first, second) is { } pair)
            {
                return pair;
            }
        }

        return null;
    }

    /// <summary>One angle with a hemisphere or in minutes, such as 33.9 S.</summary>
    public static double? ReadAngle(string text) =>
        One(text) is { } angle && (angle.Side != default || text.AsSpan().ContainsAny("°º")) ? angle.Degrees : null;

    private static Angles? Pair(Part first, Part second) => (first.Side, second.Side) switch
    {
        ('N' or 'S', 'E' or 'W') => new(first.Degrees, second.Degrees, PlaceEvidence.Stated),
        ('E' or 'W', 'N' or 'S') => new(second.Degrees, first.Degrees, PlaceEvidence.Stated),
        ('\0', '\0') => new(first.Degrees, second.Degrees, Math.Min(first.Decimals, second.Decimals) switch
        {
            0 => PlaceEvidence.Whole,
            < 3 => PlaceEvidence.Fractions,
            _ => PlaceEvidence.Precise,
        }),
        _ => null,
    };

    private static Part? One(string text)
    {
        var match = Sided().Match(text);
        var (degrees, side) = (match.Groups["degrees"], match.Groups["side"]);
        var isSigned = degrees.ValueSpan is ['-', ..];
        if (!match.Success || side.Captures.Count > (isSigned ? 0 : 1))
        {
            return null;
        }

        var size = Math.Abs(Number(degrees)) + (Number(match.Groups["minutes"]) / 60)
            + (Number(match.Groups["seconds"]) / 3600);
        var mark = degrees.ValueSpan.IndexOfAny('.', ',');
        var decimals = match.Groups["minutes"].Success ? 3 : mark < 0 ? 0 : degrees.Length - mark - 1;
        return new(isSigned || side.Value is "S" or "W" ? -size : size, side.Value.FirstOrDefault(), decimals);
    }

    private static double Number(Group group) =>
        group.Success ? double.Parse(group.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex("^((?<side>[NSEW]) ?)?" + Angle + "( ?(?<side>[NSEW]))?$", RegexOptions.ExplicitCapture)]
    private static partial Regex Sided();

    [GeneratedRegex(" *[,;/|] *| +")]
    private static partial Regex Gap();

    [GeneratedRegex(
        @"^(SRID=4326;)?POINT ?Z? ?\( *(?<x>[+-]?[0-9]+(\.[0-9]+)?),? +(?<y>[+-]?[0-9]+(\.[0-9]+)?)"
        + @"( +[0-9.+-]+)? *\)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Point();

    [GeneratedRegex(
        "[ck]oord|geo|gps|lo[ck]a[lt]|posi[ctz]|place|standort|ubicaci|latl|lonlat|lnglat|координат|坐标|座標",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PlaceName();

    private readonly record struct Part(double Degrees, char Side, int Decimals);
}
