using System.Runtime.CompilerServices;

namespace Diversify.Linq.Text;

/// <summary>A word or phrase of a group of synonyms.</summary>
/// <param name="Typed">Its words as they are typed.</param>
/// <param name="Plain">Its words as a row has them.</param>
internal sealed record Synonym(string[] Typed, List<TypedWord> Plain)
{
    /// <summary>The text itself, and as one word if punctuation joins its words: wi-fi and wifi.</summary>
    public static Synonym[] Spellings(string text)
    {
        var words = new TypedText(text).Words;
        var (own, joined) =
            (new Synonym([.. words.Select(word => word.Text)], TypedText.Plain(text)), string.Concat(words.Select(word => word.Text)));
        return words is [_, _, ..] && words.Skip(1).All(word => word.IsAttached) && Word.MayBeJoined(joined) ? [own, .. Spellings(joined)] : [own];
    }
}

/// <summary>The synonyms of a search, arranged by their stems. Those depend on a stemmer that may be given after them.</summary>
internal sealed class Thesaurus
{
    private static readonly ConditionalWeakTable<object, Thesaurus> Kept = [];

    private readonly Func<string, string> _stemmer;
    private readonly ILookup<string, (Synonym Entry, string[] Stems, Synonym[] Group)> _byFirstStem;

    private Thesaurus(TextSettings settings)
    {
        _stemmer = settings.Stemmer;
        List<(Synonym Entry, Synonym[] Group)> entries = [.. settings.Synonyms.SelectMany(group => group, (group, entry) => (entry, group))];
        _byFirstStem = entries
            .Select(each => (each.Entry, Stems: Array.ConvertAll(each.Entry.Typed, word => TextSettings.StemOf(word, _stemmer)), each.Group))
            .ToLookup(each => each.Stems[0]);
        SingleWords = [.. entries.Where(each => each.Entry.Typed.Length == 1)
            .Select(each => (each.Entry, new JudgedWord(each.Entry.Typed[0], each.Entry.Typed[0]), each.Group))];
    }

    public List<(Synonym Entry, JudgedWord Word, Synonym[] Group)> SingleWords { get; }

    public static Thesaurus Of(TextSettings settings)
    {
        if (!Kept.TryGetValue(settings.Synonyms, out var thesaurus) || thesaurus._stemmer != settings.Stemmer)
        {
            Kept.AddOrUpdate(settings.Synonyms, thesaurus = new(settings));
        }

        return thesaurus;
    }

    /// <summary>The entries that some stems start with, each with its group.</summary>
    public IEnumerable<(Synonym Entry, Synonym[] Group)> At(ArraySegment<string> stems) => _byFirstStem[stems[0]]
        .Where(each => stems.AsSpan().StartsWith(each.Stems))
        .Select(each => (each.Entry, each.Group));
}
