using Diversify.Linq.Text;

namespace Diversify.Linq;

/// <summary>Finds what one search matched in the values that a page shows. It is immutable and thread-safe.</summary>
public sealed class Highlighter
{
    private readonly TextQuery _query;
    private readonly Knowledge[]? _knowledge;

    /// <summary>Without knowledge, each value is taken for the whole table.</summary>
    internal Highlighter(TextQuery query, Knowledge[]? knowledge) => (_query, _knowledge) = (query, knowledge);

    /// <summary>The parts of a value that the search matched.</summary>
    /// <param name="value">The text to show.</param>
    /// <returns>Ranges of <paramref name="value"/>, in order and without overlap. Encode each part before you mark it.</returns>
    public IReadOnlyList<Range> Highlight(string? value)
    {
        var ranges = new List<Range>();
        foreach (var (place, _) in Find(value).Marks)
        {
            // Ideographs are words of their own, and read best as one range.
            if (ranges is [.., var last] && last.End.Value >= place.Start.Value)
            {
                ranges[^1] = last.Start..Math.Max(last.End.Value, place.End.Value);
            }
            else
            {
                ranges.Add(place);
            }
        }

        return ranges;
    }

    /// <summary>The part of a long value that shows the most of the typed words, with the words around them.</summary>
    /// <param name="value">The text to show.</param>
    /// <param name="length">The most characters to show.</param>
    /// <returns>
    /// A range of <paramref name="value"/> that cuts no word: all of it if that fits, its start if nothing matches, and
    /// an empty one if no word fits.
    /// </returns>
    public Range Snippet(string? value, int length)
    {
        Check.AtLeastOne(length);
        if (value is null || value.Length <= length)
        {
            return 0..(value?.Length ?? 0);
        }

        var (marks, text) = Find(value);
        return Snippets.Around(marks, text, length);
    }

    /// <summary>The typed words of which a value holds a form, and whether those are all.</summary>
    internal (List<string> Words, bool AreAll) WordsIn(string? value)
    {
        List<string> words = [.. Find(value).Marks.Select(mark => mark.Typed).Distinct().Order().Select(typed => _query.Words[typed].Text)];
        return (words, words.Count == _query.Words.Length);
    }

    /// <summary>In a script without spaces, only the typed letters are marked.</summary>
    private static Range LettersOf(Hit hit, Term word, SplitText text)
    {
        var letters = text.Folded.Characters[hit.Letters];
        var at = Scripts.Of(System.Text.Rune.GetRuneAt(word.Text, 0), Script.None) is Script.Unspaced or Script.Katakana
            ? letters.IndexOf(word.Text)
            : -1;
        return at < 0 ? hit.Letters : (hit.Letters.Start.Value + at)..(hit.Letters.Start.Value + at + word.Text.Length);
    }

    private (List<(Range Place, int Typed)> Marks, SplitText Text) Find(string? value)
    {
        var finder = new FormFinder(_query, isOpen: true);
        var hits = finder.ReadValue(value);
        hits.ForEach(hit => hit.Form.IsHeld = true);
        var knowledge = _knowledge ?? _query.KnowledgeFrom(finder.Forms);
        var counted = hits
            .SelectMany(hit => hit.Form.Links, (hit, link) => (Hit: hit, link.Typed, Quality: link.Kind.QualityIf(knowledge[link.Typed])))
            .Where(each => each.Quality > 0)
            .ToList();

        // "night" is in night-owl twice: as its first word, and as the start of the whole.
        var plain = counted.Where(each => each.Hit.IsPlain).ToLookup(each => (each.Typed, each.Hit.Position), each => each.Quality);
        var marks = counted
            .Where(each => each.Hit.IsPlain || each.Hit.End == each.Hit.Position + 1
                || !Enumerable.Range(each.Hit.Position, each.Hit.End - each.Hit.Position)
                    .Any(position => plain[(each.Typed, position)].Any(quality => quality >= each.Quality)))
            .Select(each => (Letters: LettersOf(each.Hit, _query.Words[each.Typed], finder.Text), each.Typed))
            .Select(mark => (Place: finder.Text.Folded.SourceOf(mark.Letters.Start.Value, mark.Letters.End.Value), mark.Typed));
        return ([.. marks.Distinct().OrderBy(mark => mark.Place.Start.Value)], finder.Text);
    }
}
