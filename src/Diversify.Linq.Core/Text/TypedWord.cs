using System.Text;

namespace Diversify.Linq.Text;

/// <summary>How well a word of a row stands for a typed one, in tenths, so that sums are exact.</summary>
/// <param name="IfKnown">The quality if the typed word is known.</param>
/// <param name="IfUnknown">The quality otherwise, which is never lower.</param>
internal readonly record struct Quality(int IfKnown, int IfUnknown)
{
    public const int Same = 10;
    public const int Related = 9;
    public const int Near = 7;
    public const int Far = 5;

    /// <summary>Whether a row that holds this form makes the typed word known.</summary>
    public bool MakesKnown => IfKnown >= Related;

    public int If(bool isKnown) => isKnown ? IfKnown : IfUnknown;
}

/// <summary>One distinct word of the text box, and the rule for its forms.</summary>
internal sealed class TypedWord
{
    public const int ShortestPrefix = 3;

    private readonly ulong _letters;

    public TypedWord(string text, bool isLast, TextSettings settings)
    {
        var length = Edits.LengthOf(text);
        (Text, IsLast, _letters) = (text, isLast, Edits.LettersOf(text));
        Stem = TextSettings.StemOf(text, settings.Stemmer);
        Synonyms = settings.Synonyms.GetValueOrDefault(text) ?? [];
        IsPrefix = settings.HasPrefixes && length >= ShortestPrefix;
        MostEdits = !settings.HasTypos || length < 4 || text.EnumerateRunes()
            .Any(Rune.IsDigit) ? 0 : length < 7 ? 1 : 2;
    }

    public string Text { get; }

    public string Stem { get; }

    public IReadOnlySet<string> Synonyms { get; }

    public bool IsLast { get; }

    /// <summary>Whether it may stand for longer words.</summary>
    public bool IsPrefix { get; }

    public int MostEdits { get; }

    /// <summary>Whether a word with these <see cref="Edits.LettersOf"/> could be a typo of it.</summary>
    public bool MayBeTypoOf(ulong letters) => Edits.MayBeWithin(_letters, letters, MostEdits);

    /// <summary>Both qualities are 0 if the word is no form of this one.</summary>
    public Quality QualityOf(string word, string stem, ulong letters)
    {
        if (word == Text)
        {
            return new(Quality.Same, Quality.Same);
        }

        if (stem == Stem || (Synonyms.Count > 0 && Synonyms.Contains(word)))
        {
            return new(Quality.Related, Quality.Related);
        }

        if (IsPrefix && word.StartsWith(Text, StringComparison.Ordinal))
        {
            return new(IsLast ? Quality.Near : 0, Quality.Near);
        }

        var edits = MostEdits > 0 && MayBeTypoOf(letters) ? Edits.Between(Text, word, MostEdits) : int.MaxValue;
        return new(0, edits > MostEdits ? 0 : edits == 1 ? Quality.Near : Quality.Far);
    }
}
