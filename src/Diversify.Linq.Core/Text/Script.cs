using System.Globalization;
using System.Text;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Text;

/// <summary>How a run of characters is cut into words.</summary>
internal enum Script : byte
{
    /// <summary>A separator.</summary>
    None,

    /// <summary>The run is a word.</summary>
    Spaced,

    /// <summary>The run is a word, but often several written together.</summary>
    Katakana,

    /// <summary>Each character is a word.</summary>
    Ideograph,

    /// <summary>Each is a word, and so is a flag.</summary>
    Emoji,

    /// <summary>Nothing shows where words end, so every three letters in a row make one: a trigram.</summary>
    Unspaced,
}

internal static class Scripts
{
    /// <summary>The script of a folded character. A mark has that of the character before it.</summary>
    public static Script Of(Rune character, Script before) => character.Value switch
    {
        _ when !Letters.IsWordPart(character) => IsEmoji(character) ? Script.Emoji : Script.None,
        _ when Letters.IsMark(character) => before,
        0x30FC when before == Script.Unspaced => before,
        (>= 0x30A0 and <= 0x30FF) or (>= 0x31F0 and <= 0x31FF) or (>= 0x3031 and <= 0x3035) => Script.Katakana,
        (>= 0x3005 and <= 0x3007) or (>= 0x3400 and <= 0xA48F) or (>= 0xF900 and <= 0xFAFF) or (>= 0x20000 and <= 0x3FFFF) => Script.Ideograph,

        // Thai and Lao; Myanmar; Khmer; the Tai scripts and Balinese; hiragana; Javanese and more of those.
        (>= 0x0E00 and <= 0x0EFF) or (>= 0x1000 and <= 0x109F) or (>= 0x1780 and <= 0x17FF) or (>= 0x1950 and <= 0x1B7F)
            or (>= 0x3040 and <= 0x309F) or (>= 0xA980 and <= 0xAADF) => Script.Unspaced,
        _ => Script.Spaced,
    };

    /// <summary>Korean has spaces, but writes its particles and the parts of a compound without them.</summary>
    public static bool IsHangul(char character) => character is >= '\u1100' and <= '\u11FF';

    /// <summary>Two of these make a flag.</summary>
    public static bool IsRegionalIndicator(Rune character) => character.Value is >= 0x1F1E6 and <= 0x1F1FF;

    // The blocks of pictographs, without the lines, shapes and Braille between them.
    private static bool IsEmoji(Rune character) =>
        character.Value is (>= 0x2300 and <= 0x23FF) or (>= 0x2600 and <= 0x27BF) or (>= 0x2B00 and <= 0x2BFF)
            or (>= 0x1F000 and <= 0x1F169) or (>= 0x1F170 and <= 0x1FAFF)
        && Rune.GetUnicodeCategory(character) is UnicodeCategory.OtherSymbol or UnicodeCategory.OtherNotAssigned;
}
