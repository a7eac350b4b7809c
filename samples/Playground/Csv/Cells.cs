using System.Collections.Frozen;
using System.Text;

namespace Playground.Csv;

/// <summary>What a cell's text means whatever its column holds.</summary>
internal static class Cells
{
    private static readonly FrozenSet<string> MissingWords =
        FrozenSet.Create("", "NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", @"\N", "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?");

    /// <summary>Removes differences that cannot be seen, so that values which look equal are equal.</summary>
    public static string Clean(string text)
    {
        if (text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            text = text.Replace("\0", "").Replace("\uFEFF", "").Replace('\u00A0', ' ').Replace('\u202F', ' ').Replace('\uFFFE', '\uFFFD')
                .Replace("\r\n", "\n").Normalize(NormalizationForm.FormC);
        }

        return text.Trim();
    }

    /// <summary>Takes off what an export puts around a code so that a spreadsheet keeps its digits: ="00100" or '00100.</summary>
    public static string Unwrap(string text) => text switch
    {
        ['=', '"', .. var code, '"'] => code,
        ['\'', .. var code] when code.Length > 2 && code.All(char.IsAsciiDigit) => code,
        _ => text,
    };

    public static bool IsMissing(string text) => MissingWords.Contains(text);

    /// <summary>Missing, or a mark that means "no value" among numbers and dates though it may be a value among categories.</summary>
    public static bool IsBlank(string text) => IsMissing(text) || IsDash(text) || text is "?" or "." or "na" or "None";

    public static bool IsDash(string text) => text is "-" or "--" or "–" or "—";

    public static bool? ReadFlag(string text) => text.Length > 5 ? null : text.ToUpperInvariant() switch
    {
        "TRUE" or "YES" or "Y" => true,
        "FALSE" or "NO" or "N" => false,
        _ => null,
    };

    /// <summary>Whether the text is a number, a date or a place in any spelling.</summary>
    public static bool IsValue(string text) =>
        ReadNumber(text) is not null || IsDate(text) || PlaceSpelling.Read(text) is { Evidence: >= PlaceEvidence.Precise };

    /// <summary>The number with a decimal point, or else with a decimal comma.</summary>
    public static double? ReadNumber(string text) =>
        NumberSpelling.Read(text, DecimalMark.Point, out _) ?? NumberSpelling.Read(text, DecimalMark.Comma, out _);

    /// <summary>Whether the text is a date in either order.</summary>
    public static bool IsDate(string text) =>
        (DateSpelling.Read(text, DateOrder.DayFirst) ?? DateSpelling.Read(text, DateOrder.MonthFirst)) is not null;
}
