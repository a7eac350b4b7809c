using Diversify.Linq.Similarities;

namespace Diversify.Linq.Text;

/// <summary>One word of a text box, where it was typed.</summary>
/// <param name="Text">Its folded letters. Those on both sides of an apostrophe are one word.</param>
/// <param name="Script">How it was cut.</param>
/// <param name="Place">Its range in the text.</param>
internal sealed record TypedWord(string Text, Script Script, Range Place)
{
    /// <summary>What its apostrophes part; none if it has none.</summary>
    public string[] Parts { get; init; } = [];

    /// <inheritdoc cref="WordKind.SpeltOut"/>
    public string? SpeltOut { get; init; }

    /// <inheritdoc cref="Word.IsAttached"/>
    public bool IsAttached { get; init; }

    public bool IsQuoted { get; init; }

    /// <inheritdoc cref="Word.IsWhole"/>
    public bool IsWhole => Script is Script.Spaced or Script.Katakana;

    public bool IsShortOfTrigram { get; } =
        Script == Script.Unspaced && Text.EnumerateRunes().Count(letter => !Letters.IsMark(letter)) < Word.LettersInTrigram;
}

/// <summary>Reads a text box: its words and, if they are switched on, its quotes and dashes.</summary>
internal sealed class TypedText
{
    public TypedText(string text, bool hasOperators = false)
    {
        var split = new SplitText().Read(text);
        var (words, done) = (split.Words.ToArray(), 0);
        foreach (var (from, to, isExcluded) in hasOperators ? Operators(new(split.Folded.Characters), words) : [])
        {
            var start = Array.FindIndex(words, done, word => word.From >= from);
            var inside = start < 0 ? [] : words[start..].TakeWhile(word => word.From < to).ToArray();
            if (inside.Length > 0)
            {
                Words.AddRange(Join(split, words[done..start]));
                Words.AddRange(isExcluded ? [] : Join(split, inside).Select(word => word with { IsQuoted = true }));
                Phrases.Add(new(Plain(split, inside), []) { IsRequired = !isExcluded, IsExcluded = isExcluded });
                done = start + inside.Length;
            }
        }

        Words.AddRange(Join(split, words[done..]));
        EndsInWord = done < words.Length;
    }

    /// <summary>In order, without the excluded ones.</summary>
    public List<TypedWord> Words { get; } = [];

    public List<Phrase> Phrases { get; } = [];

    /// <summary>False if its last word is quoted or excluded, and so finished.</summary>
    public bool EndsInWord { get; }

    /// <summary>The words as a row has them.</summary>
    public static List<TypedWord> Plain(string text)
    {
        var split = new SplitText().Read(text);
        return Plain(split, split.Words.ToArray());
    }

    private static List<TypedWord> Plain(SplitText split, Word[] words) =>
        [.. words.Where(word => word.Kind == WordKind.Plain).Select(word => Typed(split, word))];

    private static TypedWord Typed(SplitText split, Word word) =>
        new(split[word].ToString(), word.Script, split.Folded.SourceOf(word.From, word.To)) { IsAttached = word.IsAttached };

    private static List<TypedWord> Join(SplitText split, Word[] words)
    {
        var typed = new List<TypedWord>();
        foreach (var word in words)
        {
            var next = Typed(split, word);
            if (word.Kind == WordKind.SpeltOut && typed[^1].Parts is [])
            {
                typed[^1] = typed[^1] with { SpeltOut = next.Text };
            }
            else if (word.Kind == WordKind.Plain && word.IsAttached && split.Folded.Characters[word.From - 1] == '\''
                && !char.IsAsciiDigit(next.Text[0]) && typed is [.., var last] && last.Text.Length + next.Text.Length <= Word.LongestJoined)
            {
                typed[^1] = last with
                {
                    Text = last.Text + next.Text,
                    Place = last.Place.Start..next.Place.End,
                    Parts = [.. last.Parts is [] ? [last.Text] : last.Parts, next.Text],
                    SpeltOut = null,
                };
            }
            else if (word.Kind == WordKind.Plain)
            {
                typed.Add(next);
            }
        }

        return typed;
    }

    /// <summary>A quote opens, and a dash excludes, only at the start or after a space. So 27" and KX-450 are words.</summary>
    private static IEnumerable<(int From, int To, bool IsExcluded)> Operators(string text, Word[] words)
    {
        var starts = words.Select(word => word.From).ToHashSet();
        for (var at = 0; at < text.Length - 1; at++)
        {
            if (at > 0 && !char.IsWhiteSpace(text[at - 1]))
            {
                continue;
            }

            var (isExcluded, from) = (text[at] == '-', text[at] == '-' ? at + 1 : at);
            var to = text[from] == '"' ? text.IndexOf('"', from + 1)
                : isExcluded && starts.Contains(from) ? from + text.Skip(from).TakeWhile(character => !char.IsWhiteSpace(character)).Count()
                : -1;
            if (to >= 0)
            {
                yield return (from, at = to, isExcluded);
            }
        }
    }
}
