using System.Globalization;
using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>How the tokens of a text index are written. A word is its own token, and no word holds an underscore.</summary>
internal static class Tokens
{
    /// <summary>No row has it.</summary>
    public const string Absent = "__";

    /// <summary>For the rows in which a word or a pair token has a class.</summary>
    public static string OfClass(string word, WordClass kind) => $"_{kind.Code}_{word}";

    /// <summary>For the rows in which two different words have this start. Its class counts them all.</summary>
    public static string OfPair(string start) => $"__{start}";

    /// <summary>For the rows in which a field, or one of its values, has just these letters, and for a few others.</summary>
    public static string OfWholeValue(string letters) => $"___{(uint)(Word.Hash(letters) >> 16):x}";

    /// <summary>For the rows that write a word otherwise than it is folded. Punctuation is spelt in hexadecimal.</summary>
    public static string OfSpelling(string word, string spelling) =>
        $"{word}_{string.Concat(spelling.Select(letter => char.IsAscii(letter) && !char.IsAsciiLetterOrDigit(letter) ? $"_{(int)letter:x2}" : $"{letter}"))}";

    public static string SpellingIn(string token) => token.Split('_') is [_, var first, .. var rest]
        ? first + string.Concat(rest.Select(part => $"{(char)int.Parse(part[..2], NumberStyles.HexNumber, CultureInfo.InvariantCulture)}{part[2..]}"))
        : token;

    public static bool IsWord(string token) => !token.Contains('_');

    public static bool IsSpelling(string token) => token.IndexOf('_') > 0;

    /// <summary>What a token is about, and its class if it names one.</summary>
    public static (string Word, WordClass? Class) Parse(string token) =>
        token is ['_', not '_', ..] && token.IndexOf('_', 1) is var end ? (token[(end + 1)..], new WordClass(token[1..end])) : (token, null);
}
