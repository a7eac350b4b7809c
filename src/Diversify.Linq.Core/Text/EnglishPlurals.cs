namespace Diversify.Linq.Text;

/// <summary>Gives a regular English plural and its singular one stem, which need not be a word.</summary>
/// <remarks>After the S stemmer of Harman (1991), with the endings in -es that it leaves apart.</remarks>
internal static class EnglishPlurals
{
    // "Movies" could come from "movy" or "movie", so both singulars go to the same stem.
    public static string Stem(string word) => word switch
    {
        [_, _, not 's'] or { Length: < 3 } or [.., 's', 's'] => word,
        [_, _, 's'] => word[..2].All(letter => char.IsAsciiLetter(letter) && !"aeiouy".Contains(letter))
            ? word[..2]
            : word,

        // "Menus" is a plural and "virus" is not, so both lose the s, and so do "viruses" and "house".
        [_, .., 'u', 's', 'e', 's'] => Stem(word[..^2]),
        [_, .., 'u', 's', 'e'] => Stem(word[..^1]),
        [_, _, .., 'i', 'e', 's'] => $"{word[..^3]}y",
        [_, _, .., 'i', 'e'] => $"{word[..^2]}y",
        [.., 's', 's', 'e', 's'] or [.., 'c' or 's', 'h', 'e', 's'] or [.., 'z' or 't', 'z', 'e', 's'] => word[..^2],
        [_, _, .., 'x' or 'o', 'e', 's'] => word[..^2],
        [.., 's', 's', 'e'] or [.., 'c', 'h', 'e'] or [_, _, .., 'x' or 'o', 'e'] or [.., 's'] => word[..^1],
        _ => word,
    };
}
