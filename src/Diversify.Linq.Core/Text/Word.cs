using System.Globalization;

namespace Diversify.Linq.Text;

internal enum WordKind : byte
{
    /// <summary>Only these count towards a field's length.</summary>
    Plain,

    /// <summary>Words that punctuation joins, without it: kx450 for KX-450.</summary>
    Compound,

    /// <summary>A word with its accents spelt out: muehle for Mühle.</summary>
    SpeltOut,

    /// <summary>The last one or two letters of a run of trigrams, which start none.</summary>
    Tail,
}

/// <summary>One word of a <see cref="SplitText"/>.</summary>
/// <param name="From">Where it starts in the folded text.</param>
/// <param name="To">Where it ends there.</param>
/// <param name="Position">The number of the first plain word that it covers.</param>
/// <param name="Value">Which value of a collection it is in.</param>
/// <param name="Script">How it was cut.</param>
internal readonly record struct Word(int From, int To, int Position, int Value, Script Script)
{
    /// <summary>A longer word becomes its start and a hash, so that an index can hold it.</summary>
    public const int Longest = 100;

    /// <summary>Words are not joined past this many characters.</summary>
    public const int LongestJoined = 40;

    public const int LettersInTrigram = 3;

    private const int ShortestJoinedNumber = 4;
    private const int KeptOfLongWord = 64;
    private const int HashDigits = 20;

    public WordKind Kind { get; init; }

    /// <summary>The position after the last plain word that it covers.</summary>
    public int End { get; init; } = Position + 1;

    /// <summary>Its text, if that is not what stands in the folded text.</summary>
    public string? Rewritten { get; init; }

    /// <summary>Whether only a mark of punctuation parts it from the word before.</summary>
    public bool IsAttached { get; init; }

    /// <summary>Whether it can be joined to its neighbours.</summary>
    public bool IsWhole => Script is Script.Spaced or Script.Katakana;

    /// <summary>Whether words may be joined into these letters. 1/2 is not 12, while 1,000 is 1000.</summary>
    public static bool MayBeJoined(ReadOnlySpan<char> letters) =>
        letters.Length <= LongestJoined && (letters.Length >= ShortestJoinedNumber || letters.ContainsAnyExceptInRange('0', '9'));

    /// <summary>FNV-1a, since results are stored. It can go on from an earlier one.</summary>
    public static ulong Hash(ReadOnlySpan<char> text, ulong hash = 14695981039346656037)
    {
        foreach (var character in text)
        {
            hash = (hash ^ character) * 1099511628211;
        }

        return hash;
    }

    /// <summary>Null unless the word is too long.</summary>
    public static string? Shortened(ReadOnlySpan<char> word) => word.Length <= Longest ? null : string.Concat(
        word[..(char.IsHighSurrogate(word[KeptOfLongWord - 1]) ? KeptOfLongWord - 1 : KeptOfLongWord)],
        Hash(word).ToString($"D{HashDigits}", CultureInfo.InvariantCulture));

    /// <summary>Whether a word looks like a result of <see cref="Shortened"/>, which nobody wrote.</summary>
    public static bool IsShortened(string word) => word.Length - HashDigits is KeptOfLongWord or KeptOfLongWord - 1
        && !word.AsSpan(^HashDigits).ContainsAnyExceptInRange('0', '9');
}
