using System.Collections.Immutable;
using Diversify.Linq.Similarities;

namespace Diversify.Linq.Text;

internal sealed record TextField(Selector Selector, double Weight);

/// <summary>What a <see cref="TextSearch{T}"/> says, for rows of any type.</summary>
internal sealed record TextSettings
{
    public ImmutableArray<TextField> Fields { get; init; } = [];

    public Func<string, string> Stemmer { get; init; } = EnglishPlurals.Stem;

    public ImmutableDictionary<string, ImmutableHashSet<string>> Synonyms { get; init; } =
        ImmutableDictionary<string, ImmutableHashSet<string>>.Empty;

    public bool HasPrefixes { get; init; } = true;

    public bool HasTypos { get; init; } = true;

    public bool RequiresAll { get; init; }

    /// <summary>Some stemmers give nothing for a stop word, which must not make all such words alike.</summary>
    public static string StemOf(string word, Func<string, string> stemmer) =>
        stemmer(word) is [_, ..] stem ? stem : word;
}
