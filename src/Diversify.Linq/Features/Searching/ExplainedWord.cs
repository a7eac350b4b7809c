namespace Diversify.Linq;

/// <summary>What <c>Search</c> made of one typed word.</summary>
public sealed class ExplainedWord
{
    internal ExplainedWord(string word, bool isKnown, double share, IReadOnlyList<ScorePart> forms) =>
        (Word, IsKnown, Share, Forms) = (word, isKnown, share, forms);

    /// <summary>The word, without case or accents.</summary>
    public string Word { get; }

    /// <summary>
    /// Whether a row that passes the filters holds it, its stem, a synonym or another such form. Only an unknown word is corrected.
    /// </summary>
    public bool IsKnown { get; }

    /// <summary>Its weight in the score. Rare words have the larger shares, and all add up to 1.</summary>
    public double Share { get; }

    /// <summary>
    /// The words that stand for it, each with its quality, best first. Under a filter these are the ones in the rows
    /// that were read, so that no hidden row's words show. So are the many words that one or two letters start.
    /// </summary>
    public IReadOnlyList<ScorePart> Forms { get; }
}
