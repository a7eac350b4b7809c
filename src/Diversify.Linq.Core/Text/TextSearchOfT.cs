using System.Linq.Expressions;
using System.Runtime.CompilerServices;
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
    [OverloadResolutionPriority(1)]
    public TextSearch<T> Field(Expression<Func<T, string?>> selector, double weight = 1) => With(selector, weight);

    /// <summary>Adds a collection of strings to search. They make one field, but no phrase runs from one into the next.</summary>
    /// <param name="selector">Its values, as in <c>p =&gt; p.Tags.Select(t =&gt; t.Name)</c>. Null is no words.</param>
    /// <param name="weight">How many words of a field of weight 1 each of its words counts for.</param>
    public TextSearch<T> Field(Expression<Func<T, IEnumerable<string?>?>> selector, double weight = 1) => With(selector, weight);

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

    /// <summary>Adds a group of words or phrases that each find the others, such as <c>"tv", "television set"</c>.</summary>
    /// <param name="words">At least two.</param>
    public TextSearch<T> WithSynonyms(params string[] words) => new(WithGroup(Settings, words, nameof(words)));

    /// <summary>Adds several groups of words or phrases that each find the others of their group.</summary>
    /// <param name="groups">Each holds at least two.</param>
    public TextSearch<T> WithSynonyms(params IEnumerable<IEnumerable<string>> groups) =>
        new(Check.NoNulls(groups).Aggregate(Settings, (settings, group) => WithGroup(settings, group, nameof(groups))));

    /// <summary>Adds words that are neither required nor scored, unless the text has nothing else.</summary>
    /// <param name="words">Single words, such as <c>"and"</c> and <c>"the"</c>. Blank ones are skipped.</param>
    public TextSearch<T> WithStopWords(params IEnumerable<string> words) => new(Settings with
    {
        StopWords = Settings.StopWords.Union(Check.NoNulls(words).SelectMany(text => new TypedText(text).Words is { Count: <= 1 } typed
            ? typed.Select(word => word.Text)
            : throw new ArgumentException($"The stop word '{text}' in words is not one word. Give single words.", nameof(words)))),
    });

    /// <summary>Reads <c>"an exact phrase"</c> as required, and <c>-word</c> as excluded. A stray quote or dash only parts words.</summary>
    public TextSearch<T> WithOperators() => new(Settings with { HasOperators = true });

    /// <summary>Lets a typed word of four letters or more find the words that hold it, as maschine finds Kaffeemaschine.</summary>
    public TextSearch<T> WithInfixes() => new(Settings with { HasInfixes = true });

    /// <summary>Stops a typed word from finding longer words that start with it, and a part of a code from finding the code.</summary>
    public TextSearch<T> WithoutPrefixes() => new(Settings with { HasPrefixes = false });

    /// <summary>Stops an unknown word from finding words that are an edit or two away.</summary>
    public TextSearch<T> WithoutTypos() => new(Settings with { HasTypos = false });

    /// <summary>Returns only the rows that hold a form of every typed word.</summary>
    public TextSearch<T> RequireAllWords() => new(Settings with { Requires = WordsRequired.All });

    /// <summary>Returns only the rows that hold as many of the typed words as any row does that passes the filters.</summary>
    public TextSearch<T> RequireMostWords() => new(Settings with { Requires = WordsRequired.Most });

    /// <summary>The words of a value that match what was typed. <c>HighlighterAsync</c> also knows what the other rows hold.</summary>
    /// <param name="text">What was typed. A word of it counts as unknown if the value does not hold it.</param>
    /// <param name="value">The text to show.</param>
    /// <returns>
    /// Ranges of <paramref name="value"/>, in order and without overlap. Encode each part before you mark it.
    /// </returns>
    public IReadOnlyList<Range> Highlight(string? text, string? value) =>
        new Highlighter(new(text, Settings), knowledge: null).Highlight(value);

    private static TextSettings WithGroup(TextSettings settings, IEnumerable<string> group, string name)
    {
        var entries = Array.ConvertAll(Check.NoNulls(group, name), text => new TypedText(text).Words is [_, ..]
            ? Synonym.Spellings(text)
            : throw new ArgumentException($"The synonym '{text}' in {name} has no word. Give words or phrases.", name));
        return entries.Length >= 2
            ? settings with { Synonyms = settings.Synonyms.Add([.. entries.SelectMany(spellings => spellings)]) }
            : throw new ArgumentException($"A group in {name} needs at least two words that mean the same.", name);
    }

    private TextSearch<T> With(LambdaExpression selector, double weight)
    {
        ArgumentNullException.ThrowIfNull(selector);
        var field = new TextField(new Selector(selector), Check.Weight(weight));
        return Settings.Fields.Length < Limits.TextFields
            ? new(Settings with { Fields = Settings.Fields.Add(field) })
            : throw new ArgumentException(
                $"A search has at most {Limits.TextFields} fields. Join some of them in one column.", nameof(selector));
    }
}
