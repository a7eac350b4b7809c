using System.Globalization;
using System.Text.RegularExpressions;

namespace Diversify.Linq.Core.Tests.Similarities;

/// <summary>The Unicode Character Database, where Debian's unicode-data puts it, and the table that is made from it.</summary>
public static partial class UnicodeFiles
{
    private const string Folder = "/usr/share/unicode";

    // A later version only adds characters, and an index keeps the words of this one.
    private static readonly Version Newest = new(15, 0);

    public static HashSet<int> Assigned => field ??=
    [
        .. Records("DerivedAge.txt").Where(age => Version.Parse(age[1]) <= Newest).Select(age => age[0].Split(".."))
            .SelectMany(range => Enumerable.Range(Hex(range[0]), Hex(range[^1]) - Hex(range[0]) + 1))
            .Where(code => code is < 0xD800 or > 0xDFFF),
    ];

    public static List<string[]> Records(string name) => !File.Exists(Path.Combine(Folder, name))
        ? throw Prerequisite.Missing("Needs Debian's unicode-data.")
        : [.. File.ReadLines(Path.Combine(Folder, name))
            .Select(line => line.Split('#')[0].Split(';', StringSplitOptions.TrimEntries))
            .Where(cells => cells.Length > 1)];

    public static int Hex(string digits) => int.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    public static string Text(string codes) => string.Concat(codes.Split(' ').Select(code => char.ConvertFromUtf32(Hex(code))));

    /// <summary>The lines of Letters.txt after its heading.</summary>
    public static IEnumerable<string> Table()
    {
        var cases = Records("CaseFolding.txt").Where(fold => fold[1] is "C" or "F").ToDictionary(fold => fold[0], fold => fold[2]);
        foreach (var record in Records("UnicodeData.txt").Where(record => Assigned.Contains(Hex(record[0])) && Hex(record[0]) > 0x7F))
        {
            var (code, name, category, order, parts, digit) = (record[0], record[1], record[2], record[3], record[5], record[6]);
            var folded = digit != "" ? $"003{digit}"

                // A trade mark sign is no part of the name before it.
                : category[0] == 'S' && parts.StartsWith("<super> 00", StringComparison.Ordinal) ? null
                : parts != "" ? parts[(parts.IndexOf('>') + 1)..].Trim()

                // Greek's iota subscript is an accent, which can be spelt out.
                : category[0] != 'M' && cases.TryGetValue(code, out var lower) ? lower
                : VariantOfLetter().Match(name) is { Success: true } variant ? $"{variant.Groups[1].Value[0] + ('a' - 'A'):X4}"
                : null;
            if (folded is not null || order != "0")
            {
                yield return $"{code} {folded ?? $"class {order}"}";
            }
        }
    }

    [GeneratedRegex("^LATIN (?:SMALL |CAPITAL )?LETTER (?:DOTLESS |BARRED |OPEN |SCRIPT |SMALL CAPITAL )*([A-Z])(?: BAR| WITH .*)?$")]
    private static partial Regex VariantOfLetter();
}
