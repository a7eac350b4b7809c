using System.Collections.Immutable;
using System.Linq.Expressions;
using Diversify.Linq.Similarities;
using Diversify.Linq.Text;

namespace Diversify.Linq;

/// <summary>The fields that <c>Search</c> reads, and what it forgives. It is immutable and thread-safe.</summary>
/// <typeparam name="T">The type of the rows.</typeparam>
public sealed class TextSearch<T>
{
    internal TextSearch(TextSettings settings) => Settings = settings;

    internal TextSettings Settings { get; }

    /// <summary>Adds a field to search.</summary>
    /// <param name="selector">Its text. Null is no words.</param>
    /// <param name="weight">How many words of a field of weight 1 each of its words counts for.</param>
    public TextSearch<T> Field(Expression<Func<T, string?>> selector, double weight = 1)
    {
        ArgumentNullException.ThrowIfNull(selector);
        var field = new TextField(new Selector(selector), Check.Weight(weight));
        return Settings.Fields.Length < Limits.TextFields
            ? new(Settings with { Fields = Settings.Fields.Add(field) })
            : throw new ArgumentException(
                $"A search has at most {Limits.TextFields} fields. Join some of them in one column.", nameof(selector));
    }

    /// <summary>Replaces the default stemmer, which only joins English plurals.</summary>
    /// <param name="stemmer">
    /// Gives the stem of a word in lower case without accents. It is called from many threads, and its results are
    /// kept, so use one instance for all searches.
    /// </param>
    public TextSearch<T> WithStemmer(Func<string, string> stemmer)
    {
        ArgumentNullException.ThrowIfNull(stemmer);
        return new(Settings with { Stemmer = stemmer });
    }

    /// <summary>Adds a group of words that each find the others, such as <c>"sofa", "couch"</c>.</summary>
    /// <param name="words">At least two single words.</param>
    public TextSearch<T> WithSynonyms(params string[] words) => new(WithGroup(Settings, words, nameof(words)));

    /// <summary>Adds several groups of words that each find the others of their group.</summary>
    /// <param name="groups">Each holds at least two single words.</param>
    public TextSearch<T> WithSynonyms(params IEnumerable<IEnumerable<string>> groups) =>
        new(Check.NoNulls(groups).Aggregate(Settings, (settings, group) => WithGroup(settings, group, nameof(groups))));

    /// <summary>Stops a typed word from finding longer words that start with it.</summary>
    public TextSearch<T> WithoutPrefixes() => new(Settings with { HasPrefixes = false });

    /// <summary>Stops an unknown word from finding words that are an edit or two away.</summary>
    public TextSearch<T> WithoutTypos() => new(Settings with { HasTypos = false });

    /// <summary>Returns only the rows that hold a form of every typed word.</summary>
    public TextSearch<T> RequireAllWords() => new(Settings with { RequiresAll = true });

    /// <summary>The words of a value that match what was typed.</summary>
    /// <param name="text">What was typed. A word of it counts as unknown if the value does not hold it.</param>
    /// <param name="value">The text to show.</param>
    /// <returns>
    /// Ranges of <paramref name="value"/>, in order and without overlap. Encode each part before you mark it.
    /// </returns>
    public IReadOnlyList<Range> Highlight(string? text, string? value) =>
        Highlighter.Find(new TextQuery(text, Settings), value ?? "");

    private static TextSettings WithGroup(TextSettings settings, IEnumerable<string> group, string name)
    {
        var words = Array.ConvertAll(Check.NoNulls(group, name), text => WordCursor.All(text) is [var word]
            ? word
            : throw new ArgumentException($"The synonym '{text}' in {name} is not one word. Give single words.", name));
        if (words.Length < 2)
        {
            throw new ArgumentException($"A group in {name} needs at least two words that mean the same.", name);
        }

        var synonyms = settings.Synonyms;
        return settings with
        {
            Synonyms = synonyms.SetItems(words.Select(word =>
                KeyValuePair.Create(word, synonyms.GetValueOrDefault(word, []).Union(words)))),
        };
    }
}
