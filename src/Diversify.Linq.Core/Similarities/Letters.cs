using System.Collections.Frozen;
using System.Globalization;
using System.Text;

namespace Diversify.Linq.Similarities;

/// <summary>
/// Which characters stand for others. The runtime normalises text only where it has ICU, and then by that machine's
/// version of it, while an index must outlast both. So Unicode's own mappings are embedded, as <c>Letters.txt</c>.
/// </summary>
internal static class Letters
{
    /// <summary>What readers take for the same, though Unicode keeps it apart.</summary>
    private static readonly (string Characters, string Folded)[] Equivalents =
    [
        ("æ", "ae"), ("œ", "oe"), ("ø", "o\u0308"), ("þ", "th"), ("ð", "d"), ("ŋ", "n"), ("ĸ", "q"),
        ("’‘ʼʻʹ´′׳", "'"), ("“”„«»", "\""), ("\u200B\uFFFD", " "),

        // Arabic's tatweel only stretches a word. Persian and Urdu have their own kaf, yeh and heh.
        ("\u0640", ""), ("ٱ", "ا"), ("ک", "ك"), ("ىیے", "ي"), ("ةەہ", "ه"), ("٫", "."), ("٬", ","),
    ];

    private static readonly FrozenDictionary<int, string> Mappings;
    private static readonly FrozenDictionary<int, int> CombiningClasses;

#pragma warning disable CA1810 // One pass fills both.
    static Letters()
#pragma warning restore CA1810
    {
        var (mappings, classes) = (new Dictionary<int, string>(), new Dictionary<int, int>());
        using var table = new StreamReader(typeof(Letters).Assembly.GetManifestResourceStream("Letters.txt")!);
        while (table.ReadLine() is { } line)
        {
            if (line.Split(' ') is [var code, "class", var order])
            {
                classes[Hex(code)] = int.Parse(order, CultureInfo.InvariantCulture);
            }
            else if (line.Split(' ') is [not "#" and var character, .. var parts])
            {
                mappings[Hex(character)] = string.Concat(parts.Select(part => char.ConvertFromUtf32(Hex(part))));
            }
        }

        foreach (var (characters, folded) in Equivalents)
        {
            characters.ToList().ForEach(character => mappings[character] = folded);
        }

        (Mappings, CombiningClasses) = (mappings.ToFrozenDictionary(), classes.ToFrozenDictionary());
    }

    /// <summary>One step of folding, whose result may fold further; null if the character stays.</summary>
    public static string? MappingOf(Rune character) =>
        character.Value is >= 0xAC00 and <= 0xD7A3 ? Jamo(character.Value - 0xAC00) : Mappings.GetValueOrDefault(character.Value);

    /// <summary>Marks of different classes mean the same in either order.</summary>
    public static int CombiningClassOf(Rune mark) => CombiningClasses.GetValueOrDefault(mark.Value);

    public static bool IsMark(Rune character) =>
        Rune.GetUnicodeCategory(character) is >= UnicodeCategory.NonSpacingMark and <= UnicodeCategory.EnclosingMark;

    /// <summary>Letters, digits and the marks that attach to them.</summary>
    public static bool IsWordPart(Rune character) => Rune.GetUnicodeCategory(character) <= UnicodeCategory.OtherNumber;

    /// <summary>Accents, Hebrew and Arabic vowel points, and variation selectors. The vowel signs of Indic scripts spell words.</summary>
    public static bool IsAccent(Rune mark) =>
        mark.Value is < 0x0700 or (>= 0x1AB0 and <= 0x1AFF) or (>= 0x1DC0 and <= 0x20FF) or (>= 0xFE00 and <= 0xFE2F) or >= 0xE0100;

    /// <summary>The letter that is written after another in place of an accent, as in Muehle and Aarhus; zero if there is none.</summary>
    public static char SpeltOut(char letter, Rune accent) => (letter, accent.Value) switch
    {
        ('a' or 'o' or 'u', 0x0308) => 'e',
        ('a', 0x030A) => 'a',
        ('α' or 'η' or 'ω', 0x0345) => 'ι',
        _ => '\0',
    };

    private static int Hex(string digits) => int.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    // The Unicode Standard, section 3.12.
    private static string Jamo(int syllable) =>
        $"{(char)(0x1100 + (syllable / 588))}{(char)(0x1161 + (syllable % 588 / 28))}{(syllable % 28 == 0 ? "" : (char)(0x11A7 + (syllable % 28)))}";
}
