using System.Numerics;

namespace Diversify.Linq.Text;

/// <summary>
/// How many letters must be added, dropped, replaced or swapped with a neighbour to turn one word into another.
/// </summary>
internal static class Edits
{
    /// <summary>A bit for each kind of letter in a word. An edit clears at most one bit and sets at most one.</summary>
    public static ulong LettersOf(ReadOnlySpan<char> word)
    {
        var bits = 0UL;
        foreach (var letter in word)
        {
            bits |= char.IsHighSurrogate(letter) ? 0 : 1UL << letter;
        }

        return bits;
    }

    public static bool MayBeWithin(ulong left, ulong right, int most) =>
        BitOperations.PopCount(left & ~right) <= most && BitOperations.PopCount(right & ~left) <= most;

    public static int LengthOf(ReadOnlySpan<char> word) => Decode(word, stackalloc int[word.Length]).Length;

    /// <summary>
    /// The optimal string alignment distance, or any larger number if that is above <paramref name="most"/>.
    /// </summary>
    public static int Between(ReadOnlySpan<char> left, ReadOnlySpan<char> right, int most) =>
        Between(Decode(left, stackalloc int[left.Length]), Decode(right, stackalloc int[right.Length]), most);

    /// <summary>Whether some start of a word is at most one edit from what was typed. Each comes with its <see cref="LettersOf"/>.</summary>
    public static bool IsOneFromStart(string typed, ulong typedLetters, string word, ulong letters) =>
        BitOperations.PopCount(typedLetters & ~letters) <= 1 && StartsWithOneEdit(typed, word);

    private static bool StartsWithOneEdit(ReadOnlySpan<char> typed, ReadOnlySpan<char> word)
    {
        var shared = typed.CommonPrefixLength(word);
        shared -= shared > 0 && char.IsHighSurrogate(typed[shared - 1]) ? 1 : 0;
        typed = typed[shared..];
        word = word[shared..];
        var (mine, theirs) = (First(typed).Length, First(word).Length);
        return word.StartsWith(typed[mine..]) || word[theirs..].StartsWith(typed[mine..]) || word[theirs..].StartsWith(typed)
            || (typed[mine..].StartsWith(word[..theirs]) && word[theirs..].StartsWith(typed[..mine])
                && word[(mine + theirs)..].StartsWith(typed[(mine + theirs)..]));

        static ReadOnlySpan<char> First(ReadOnlySpan<char> text) => text.IsEmpty ? text : text[..(char.IsHighSurrogate(text[0]) ? 2 : 1)];
    }

    // So few edits are allowed that trying each at the first difference beats filling a table.
    private static int Between(ReadOnlySpan<int> left, ReadOnlySpan<int> right, int most)
    {
        var shared = left.CommonPrefixLength(right);
        left = left[shared..];
        right = right[shared..];
        if (left.IsEmpty || right.IsEmpty || most == 0 || Math.Abs(left.Length - right.Length) > most)
        {
            return Math.Max(left.Length, right.Length);
        }

        var rest = Math.Min(
            Between(left[1..], right[1..], most - 1),
            Math.Min(Between(left[1..], right, most - 1), Between(left, right[1..], most - 1)));
        var isSwap = left.Length > 1 && right.Length > 1 && left[0] == right[1] && left[1] == right[0];
        return 1 + (isSwap ? Math.Min(rest, Between(left[2..], right[2..], most - 1)) : rest);
    }

    private static Span<int> Decode(ReadOnlySpan<char> word, Span<int> letters)
    {
        var count = 0;
        foreach (var rune in word.EnumerateRunes())
        {
            letters[count++] = rune.Value;
        }

        return letters[..count];
    }
}
