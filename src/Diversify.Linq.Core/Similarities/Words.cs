using System.Text;

namespace Diversify.Linq.Similarities;

/// <summary>The words that similarities compare, without case or accents.</summary>
/// <remarks>Chinese and Japanese put no space between words, so each ideograph is a word, and so is each run of one kana.</remarks>
internal static class Words
{
    private enum Script
    {
        None,
        Spaced,
        Ideograph,
        Hiragana,
        Katakana,
    }

    public static List<string> Of(string text)
    {
        var words = new List<string>();
        var word = new StringBuilder();
        var script = Script.None;
        Span<char> letter = stackalloc char[2];
        foreach (var rune in new FoldedText().Read(text).Characters.EnumerateRunes())
        {
            var next = ScriptOf(rune, script);
            if (next != script || next == Script.Ideograph)
            {
                EndWord();
            }

            script = next;
            if (script != Script.None)
            {
                word.Append(letter[..rune.EncodeToUtf16(letter)]);
            }
        }

        EndWord();
        return words;

        void EndWord()
        {
            if (word.Length > 0)
            {
                words.Add(word.ToString());
                word.Clear();
            }
        }
    }

    private static Script ScriptOf(Rune rune, Script current) => rune.Value switch
    {
        _ when !Letters.IsWordPart(rune) => Script.None,
        _ when !Rune.IsLetter(rune) && !Rune.IsNumber(rune) => current,
        >= 0x3040 and <= 0x309F => Script.Hiragana,
        >= 0x30A0 and <= 0x30FF => Script.Katakana,
        (>= 0x3400 and <= 0x9FFF) or (>= 0xF900 and <= 0xFAFF) or (>= 0x20000 and <= 0x3FFFF) => Script.Ideograph,
        _ => Script.Spaced,
    };
}
