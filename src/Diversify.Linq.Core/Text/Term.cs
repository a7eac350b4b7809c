using System.Text;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Text;

/// <summary>A word and its stem, with the <see cref="Edits.LettersOf"/> each.</summary>
internal readonly record struct JudgedWord(string Text, string Stem)
{
    public ulong Letters { get; } = Edits.LettersOf(Text);

    public ulong StemLetters { get; } = Edits.LettersOf(Stem);
}

/// <summary>
/// Letters to look for: a typed word, some of them joined, another spelling or a synonym. It says which words of a row
/// are forms of it.
/// </summary>
/// <param name="text">The letters.</param>
/// <param name="typed">The typed words that it stands for.</param>
/// <param name="same">What a word with just these letters is.</param>
internal sealed class Term(string text, int[] typed, FormKind same)
{
    public const int ShortestTypo = 4;

    private readonly ulong _letters = Edits.LettersOf(text);
    private readonly (string Text, ulong Letters)? _mistypableStem;

    public string Text => text;

    public int[] Typed => typed;

    public FormKind Same => same;

    /// <summary>Its stem, and what a word with that stem is; null if those are no forms.</summary>
    public (string Text, FormKind Kind)? Stem { get; init; }

    /// <summary>What a word that starts with it is; null if that is no form.</summary>
    public FormKind? Longer { get; init; }

    /// <summary>Whether a word that holds it is a form.</summary>
    public bool IsInfix { get; init; }

    /// <summary>Whether more may yet be typed.</summary>
    public bool IsLast { get; init; }

    /// <summary>It is set after <see cref="Stem"/>, which may then be mistyped too.</summary>
    public int MostEdits
    {
        get;
        init => (field, _mistypableStem) =
            (value, value > 0 && Stem is var (stem, _) && Edits.LengthOf(stem) >= ShortestTypo ? (stem, Edits.LettersOf(stem)) : null);
    }

    /// <summary>Whether it has forms that neither its letters nor its stem can look up.</summary>
    public bool IsOpen => Longer is not null || IsInfix || MostEdits > 0;

    private bool MayBeMistypedStart => IsLast && Longer is not null && MostEdits > 0;

    /// <summary>Adds what a word is to it, other than by having its letters or its stem.</summary>
    public void Judge(JudgedWord judged, List<FormKind> kinds)
    {
        var (word, letters) = (judged.Text, judged.Letters);
        var isLonger = Longer is not null && word.StartsWith(text, StringComparison.Ordinal);
        if (isLonger)
        {
            // With a mark on its last letter, it is another letter that starts the word.
            kinds.Add(Longer == FormKind.Respelt && HasMarkAt(word, text.Length) ? FormKind.RespeltCompletion : Longer!);
        }
        else if (MostEdits > 0)
        {
            var edits = Edits.MayBeWithin(_letters, letters, MostEdits) ? Edits.Between(text, word, MostEdits) : int.MaxValue;
            if (edits <= MostEdits)
            {
                kinds.Add(edits == 1 ? FormKind.Typo : FormKind.FarTypo);
            }

            if (_mistypableStem is var (stem, stemLetters) && Edits.MayBeWithin(stemLetters, judged.StemLetters, 1)
                && Edits.Between(stem, judged.Stem, 1) == 1)
            {
                kinds.Add(FormKind.MistypedStem);
            }

            if (MayBeMistypedStart && Edits.IsOneFromStart(text, _letters, word, letters))
            {
                kinds.Add(FormKind.MistypedCompletion);
            }
        }

        if (IsInfix && IsInside(word))
        {
            kinds.Add(FormKind.Infix);
        }
    }

    /// <summary>Words of a list, among which are all its forms of some kinds.</summary>
    public IEnumerable<string> CandidatesIn(WordList list, Func<string, string> stemmer, Func<FormKind, bool> isWanted) =>
    [
        .. isWanted(same) ? [text] : (string[])[],
        .. Stem is var (stem, kind) && isWanted(kind) ? list.WithStem(stem, stemmer).Append(stem) : [],
        .. IsInfix && isWanted(FormKind.Infix) ? list.Holding(text) : [],
        .. Longer is not null && Longer != FormKind.Initials && isWanted(Longer) ? list.StartingWith(text) : [],
        .. MostEdits > 0 && isWanted(FormKind.Typo) ? list.Within(MostEdits, text) : [],
        .. _mistypableStem is var (typedStem, _) && isWanted(FormKind.MistypedStem) ? list.WithStemOneFrom(typedStem, stemmer) : [],
        .. MayBeMistypedStart && isWanted(FormKind.MistypedCompletion) ? list.StartingOneFrom(text) : [],
    ];

    private static bool HasMarkAt(string word, int position) => Rune.TryGetRuneAt($"{word} ", position, out var next) && Letters.IsMark(next);

    /// <summary>It never cuts a number, so 450 is in kx450 but not in 1450. The last word may stop short of a number's end.</summary>
    private bool IsInside(string word)
    {
        for (var at = word.IndexOf(text, StringComparison.Ordinal); at >= 0; at = word.IndexOf(text, at + 1, StringComparison.Ordinal))
        {
            var end = at + text.Length;
            if (!CutsNumber(at) && !HasMarkAt(word, end) && (!CutsNumber(end) || (IsLast && at > 0)))
            {
                return true;
            }
        }

        return false;

        bool CutsNumber(int at) => at > 0 && at < word.Length && word[at - 1] is '.' or (>= '0' and <= '9') && char.IsAsciiDigit(word[at]);
    }
}
