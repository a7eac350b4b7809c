namespace Diversify.Linq.Text;

/// <summary>Words that must follow each other, within one value. An index knows only which rows hold them all.</summary>
internal abstract class Sequence(string text, Link[] links)
{
    public string Text => text;

    public Link[] Links => links;

    public abstract bool MayStartWith(string word);

    /// <summary>Its last word, if it starts at this one of a text's words, which <see cref="MayStartWith"/> has passed.</summary>
    public abstract Word? EndFrom(SplitText row, int first);

    /// <summary>Each way in which a table's words can make it up, as the words that may stand at each place.</summary>
    public abstract IEnumerable<string[][]> WaysIn(WordList[] lists, Func<string, bool> isWord);
}

/// <summary>A typed word that a row has as two or three: nightowl in "night owl".</summary>
internal sealed class SplitWord(string text, Link[] links) : Sequence(text, links)
{
    private const int MostParts = 3;

    public override bool MayStartWith(string word) => word.Length < Text.Length && Text.StartsWith(word, StringComparison.Ordinal);

    public override Word? EndFrom(SplitText row, int first) => EndFrom(row, first, Text, MostParts);

    public override IEnumerable<string[][]> WaysIn(WordList[] lists, Func<string, bool> isWord)
    {
        for (var first = 1; first < Text.Length; first++)
        {
            for (var (second, starts) = (first, isWord(Text[..first])); starts && second < Text.Length; second++)
            {
                string[] rest = second == first ? [Text[first..]] : [Text[first..second], Text[second..]];
                if (Array.TrueForAll(rest, part => isWord(part)))
                {
                    yield return [[Text[..first]], .. rest.Select(part => new[] { part })];
                }
            }
        }
    }

    private static Word? EndFrom(SplitText row, int at, ReadOnlySpan<char> rest, int parts)
    {
        var words = row.Words;
        var word = words[at];
        if (!rest.StartsWith(row[word]))
        {
            return null;
        }

        rest = rest[row[word].Length..];
        for (var next = at + 1; !rest.IsEmpty && parts > 1 && next < words.Length && words[next].Position <= word.End; next++)
        {
            if (words[next].Position == word.End && words[next].Value == word.Value && EndFrom(row, next, rest, parts - 1) is { } last)
            {
                return last;
            }
        }

        return rest.IsEmpty ? word : null;
    }
}

/// <summary>Words in a given order: a quoted phrase, an excluded one or a synonym.</summary>
/// <param name="words">The words. Less than a trigram stands for any that holds it.</param>
/// <param name="links">None unless it is a synonym.</param>
/// <param name="stemmer">Null if the words must be exact.</param>
internal sealed class Phrase(IReadOnlyList<TypedWord> words, Link[] links, Func<string, string>? stemmer = null)
    : Sequence(string.Join(' ', words.Select(word => word.Text)), links)
{
    private readonly string[] _stems = [.. words.Select(word => stemmer is null ? word.Text : TextSettings.StemOf(word.Text, stemmer))];

    public bool IsRequired { get; init; }

    public bool IsExcluded { get; init; }

    public int Length => words.Count;

    public override bool MayStartWith(string word) => Fits(0, word);

    public override Word? EndFrom(SplitText row, int first)
    {
        var (last, place) = (row.Words[first], 1);
        foreach (var word in row.Words[(first + 1)..])
        {
            if (place == words.Count || word.Position > last.End || word.Value != last.Value)
            {
                break;
            }

            (last, place) = word.Position == last.End && Fits(place, row[word]) ? (word, place + 1) : (last, place);
        }

        return place == words.Count ? last : null;
    }

    public override IEnumerable<string[][]> WaysIn(WordList[] lists, Func<string, bool> isWord)
    {
        string[][] places = [.. words.Select((word, place) => lists
            .SelectMany(list => word.IsShortOfTrigram ? list.Holding(word.Text) : stemmer is null ? [] : list.WithStem(_stems[place], stemmer))
            .Concat([word.Text, _stems[place]])
            .Distinct()
            .Where(found => isWord(found) && Fits(place, found))
            .ToArray())];
        return Array.Exists(places, place => place.Length == 0) ? [] : [places];
    }

    private bool Fits(int place, ReadOnlySpan<char> word) => words[place].IsShortOfTrigram
        ? word.Contains(words[place].Text, StringComparison.Ordinal)
        : word.SequenceEqual(words[place].Text) || (stemmer is not null && TextSettings.StemOf(word.ToString(), stemmer) == _stems[place]);
}
