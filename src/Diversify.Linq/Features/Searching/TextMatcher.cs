using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>
/// A search that has looked at its table, and so knows each typed word's forms and how to score a row.
/// </summary>
internal abstract class TextMatcher(SearchedRows rows, FormFinder finder)
{
    public SearchedRows Rows => rows;

    public FormFinder Finder => finder;

    public TextScorer Scorer { get; protected set; } = null!;

    /// <summary>Why it read more than it might have, and what to do; null if there is nothing to say.</summary>
    public string? Advice { get; set; }

    /// <inheritdoc cref="LevelRanker.OpenAsync"/>
    public abstract ValueTask<IRowReader> ReaderAsync(Expression? test);

    /// <summary>Finds out whether those words are known for which it makes no difference to the score.</summary>
    public virtual ValueTask SettleKnownAsync() => default;

    /// <summary>
    /// The text with each unknown word replaced by its best form among the source's rows; null if none is.
    /// </summary>
    public async ValueTask<string?> SuggestAsync()
    {
        await SettleKnownAsync().ConfigureAwait(false);
        var (known, corrections) = (rows.Query.KnownBy(finder.Forms), new Dictionary<string, string>());
        foreach (var (typed, word) in rows.Query.Words.Index().Where(word => !known[word.Index]))
        {
            // Any row with one of the better forms shortens the list, until none is left that a row holds.
            var better = TextQuery.Ranked(Scorer.Forms[typed]).ConvertAll(link => link.Form);
            better.RemoveAll(form => WordCursor.IsShortened(form.Word));
            while (better.Count > 0)
            {
                await ProbeAsync([better]).ConfigureAwait(false);
                var held = better.FindIndex(form => form.IsHeld);
                if (held >= 0)
                {
                    corrections[word.Text] = better[held].Word;
                }

                better = better[..Math.Max(held, 0)];
            }
        }

        return rows.Query.Corrected(corrections);
    }

    /// <summary>Reads until some form of each group is seen to be held, or none can be.</summary>
    protected virtual ValueTask ProbeAsync(List<List<WordForm>> groups) => default;
}
