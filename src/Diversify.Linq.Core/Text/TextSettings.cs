using System.Collections.Immutable;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Text;

/// <summary>A searched string, or a collection of them.</summary>
internal sealed record TextField(Selector Selector, double Weight);

/// <summary>How many of the typed words a row must hold.</summary>
internal enum WordsRequired
{
    One,
    Most,
    All,
}

/// <summary>What a <see cref="TextSearch{T}"/> says, for rows of any type.</summary>
internal sealed record TextSettings
{
    public ImmutableArray<TextField> Fields { get; init; } = [];

    public Func<string, string> Stemmer { get; init; } = EnglishPlurals.Stem;

    public ImmutableList<Synonym[]> Synonyms { get; init; } = [];

    public ImmutableHashSet<string> StopWords { get; init; } = [];

    public bool HasPrefixes { get; init; } = true;

    public bool HasTypos { get; init; } = true;

    public bool HasInfixes { get; init; }

    public bool HasOperators { get; init; }

    public WordsRequired Requires { get; init; }

    /// <summary>Some stemmers give nothing for a stop word, which must not make all such words alike.</summary>
    public static string StemOf(string word, Func<string, string> stemmer) =>
        stemmer(word) is [_, ..] stem ? stem : word;
}
