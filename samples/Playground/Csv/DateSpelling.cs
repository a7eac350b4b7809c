using System.Globalization;
using System.Text.RegularExpressions;

namespace Playground.Csv;

/// <summary>Reads dates: 2024-01-31, 31/01/2024, 1/31/24, 31.01.2024, 31 Jan 2024, with or without a time. An offset is converted to UTC.</summary>
internal static partial class DateSpelling
{
    private const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
    private static readonly DateTimeFormatInfo DayFirst = new() { ShortDatePattern = "dd/MM/yyyy" };

    public static DateTime? Read(string text, DateOrder order)
    {
        if (text.Length is < 6 or > 40)
        {
            return null;
        }

        // DateTime.TryParse alone would also take "1.5" and "May 3". No one writes the month first with dots.
        var shape = Shape().Match(text);
        var dayFirst = shape.Groups["dots"].Success || (order == DateOrder.DayFirst && shape.Groups["open"].Success);
        var isDate = shape.Success
            ? DateTime.TryParse(text.Replace(" UTC", "Z"), dayFirst ? DayFirst : DateTimeFormatInfo.InvariantInfo, Utc, out var date)
            : DateTime.TryParseExact(text, "yyyyMMdd'T'HHmmss", CultureInfo.InvariantCulture, Utc, out date);
        return isDate ? DateTime.SpecifyKind(date, DateTimeKind.Unspecified) : null;
    }

    /// <summary>The date that a number stands for: a spreadsheet's count of days, or the digits of 20240131.</summary>
    public static DateTime? FromNumber(double number) =>
        number is >= 10_000 and < 80_000 ? DateTime.FromOADate(number)
        : DateTime.TryParseExact(number.ToString(CultureInfo.InvariantCulture), "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date
        : null;

    /// <summary>Whether a column's name says that it holds dates.</summary>
    public static bool IsDateName(string name) => DateName().IsMatch(name);

    [GeneratedRegex(
        """
        ^( \d{4}[-/.]\d\d?[-/.]\d\d?
         | (?<dots>\d\d?\.\d\d?\.\d{4} | \d\d\.\d\d\.\d\d)
         | (?<open>\d\d?[-/]\d\d?[-/](\d{4}|\d\d))
         | \d\d?[-\ ][A-Za-z]{3,9},?[-\ ](\d{4}|\d\d)
         | [A-Za-z]{3,9}\ \d\d?,?\ \d{4}
        )(,?[T\ ]\d\d?:.*)?$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Shape();

    [GeneratedRegex(
        "(?<![A-Za-z])(?i:date|datum|fecha|dob|birthday)(?![a-z])|[a-z]Date(?![a-z])|datum$|[Дд]ата\\b|日期|日付")]
    private static partial Regex DateName();
}
