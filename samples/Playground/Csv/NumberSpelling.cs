using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Playground.Csv;

/// <summary>Reads numbers as people write them: 1,234.5, 1.234,5, 1 234,5, (12), 12-, $12, CHF 12.–, 12 kg.</summary>
internal static partial class NumberSpelling
{
    // Beyond this, a difference of two values or its square would overflow.
    private const double Largest = 1e100;

    /// <summary>The number, or null if the text is none under this decimal mark. The unit is the text beside it.</summary>
    public static double? Read(string text, DecimalMark mark, out string unit)
    {
        unit = "";
        if ((mark == DecimalMark.Point || !text.Contains('.')) && Plain(text) is { } plain)
        {
            return plain;
        }

        if (text.Length > 48)
        {
            return null;
        }

        text = Ascii.IsValid(text) ? text : Simplified(text);
        if (!text.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return Nothing(text, out unit);
        }

        var parts = Parts().Match(text.Contains('-') ? NoCents().Replace(text, "${mark}00") : text);
        if (!parts.Success)
        {
            return null;
        }

        var digits = parts.Groups["digits"].Value;
        var brackets = parts.Groups["open"].Captures.Count;
        var negations = brackets + parts.Groups["minus"].Captures.Count;
        if (negations > 1 || brackets != parts.Groups["close"].Captures.Count
            || !(mark == DecimalMark.Point ? WithPoint() : WithComma()).IsMatch(digits) || !HasSoundUnits(parts))
        {
            return null;
        }

        digits = digits.Replace(" ", "").Replace("'", "");
        digits = mark == DecimalMark.Point ? digits.Replace(",", "") : digits.Replace(".", "").Replace(',', '.');
        unit = $"{parts.Groups["before"].Value} {parts.Groups["after"].Value}".Trim();
        return Plain(digits + parts.Groups["exponent"].Value) * (negations > 0 ? -1 : 1);
    }

    /// <summary>Whether reading the digits as a number would lose some: a postal code such as 01234, or a long account number.</summary>
    public static bool IsCode(string text) => (text.Length > 15 || text is ['0', _, _, ..]) && !text.AsSpan().ContainsAnyExceptInRange('0', '9');

    private static double? Plain(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) < Largest ? number : null;

    private static string Simplified(string text) => text.Normalize(NormalizationForm.FormKC)
        .Replace('\u2212', '-').Replace('–', '-').Replace('—', '-')
        .Replace('’', '\'').Replace('‘', '\'').Replace('ʼ', '\'')
        .Replace("\u200E", "").Replace("\u200F", "").Trim();

    /// <summary>Accounts write zero as a dash beside the currency.</summary>
    private static double? Nothing(string text, out string unit)
    {
        var rest = text is ['-', ..] or [.., '-'] ? text.Trim('-', ' ') : "";
        unit = rest.Length > 0 && Currencies.Contains(rest) ? rest : "";
        return unit.Length > 0 ? 0 : null;
    }

    /// <summary>Only money stands before a number or touches it. Other letters make a label: R2, 12B.</summary>
    private static bool HasSoundUnits(Match parts)
    {
        var (before, digits, after) = (parts.Groups["before"], parts.Groups["digits"], parts.Groups["after"]);
        if (before.Success)
        {
            var isAmount = digits.ValueSpan.ContainsAny(".,' ");
            var isJoined = !parts.Groups["gap"].Success && (before.Length < 3 || parts.Groups["minus"].Success);
            var isLabel = before.Value.All(char.IsAsciiLetterUpper) && !isAmount
                && (isJoined || digits.Value is ['0', _, ..]);
            if (isLabel || !Currencies.Contains(before.Value))
            {
                return false;
            }
        }

        return !after.Success || after.Value is "%" or ['°', ..]
            || (parts.Groups["space"].Success && Measure().IsMatch(after.Value))
            || (Currencies.Contains(after.Value) && !(after.Length < 3 && after.Value.All(char.IsAsciiLetterUpper)));
    }

    [GeneratedRegex(
        """
        ^(?<open>\(\ *)? (\+|(?<minus>-)\ ?)?
        ((?<before>[\p{L}\p{Sc}][\p{L}\p{Sc}/]{0,4}\.?) (?<gap>\ +)? (?<open>\(\ *)? (\+|(?<minus>-)\ ?)?)?
        (?<digits>[0-9.,]([0-9.,'\ ]*[0-9])?) (?<exponent>[eE][+-]?[0-9]+)? (/-|(?<minus>-))? (?<close>\ *\))?
        ((?<space>\ +)? (?<after>%|°[CF]?|\p{Sc}\ [A-Z]{2,3}|[\p{L}\p{Sc}][\p{L}\p{Sc}/.]{0,5}[23]?) (?<minus>-)?)?
        (?<close>\ *\))?$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Parts();

    [GeneratedRegex(@"^\p{L}[\p{L}/]{0,5}[23]?$|^\p{Sc}/\p{L}{1,4}[23]?$")]
    private static partial Regex Measure();

    [GeneratedRegex("(?<=[0-9])(?<mark>[.,])--?(?![0-9])")]
    private static partial Regex NoCents();

    [GeneratedRegex(@"^([0-9]*|[1-9][0-9]{0,2}([,' ][0-9]{3})+|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3})(\.[0-9]+)?$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^([0-9]*|[1-9][0-9]{0,2}([.' ][0-9]{3})+)(,[0-9]+)?$")]
    private static partial Regex WithComma();
}
