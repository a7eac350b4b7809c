using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>A search that reads its rows from the database or the list.</summary>
internal interface IReadsRows
{
    /// <inheritdoc cref="LevelRanker.OpenAsync"/>
    ValueTask<IRowReader> ReaderAsync(Expression? test);
}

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

    /// <summary>Finds out whether those words are known for which it makes no difference to the score.</summary>
    public virtual ValueTask SettleKnownAsync() => default;

    /// <summary>The result holds until the next call.</summary>
    public RowWords WordsOf(object?[] cells) => finder.Read(rows.Fields.Of(cells));

    /// <summary>Reads until one of some forms is seen to be held, or none can be.</summary>
    public virtual ValueTask ProbeAsync(List<WordForm> forms) => default;

    /// <summary>Gives each spelling of a held form its rows. The plain one has those that the others leave.</summary>
    public virtual void CountSpellings(WordForm form)
    {
        var plain = form.SpeltAs(form.Word);
        plain.Rows = Math.Max(0, form.Rows - form.Spellings.Where(other => other != plain).Sum(other => other.Rows));
    }

    /// <summary>How many of the source's rows hold each completion beside the other words. It may leave out all but the best few.</summary>
    public abstract ValueTask<Dictionary<WordForm, long>> CountCompletionsAsync(List<WordForm> completions, int take);

    /// <summary>Counts a row for each completion that it holds, if it holds the other typed words.</summary>
    public void Tally(RowWords row, Dictionary<WordForm, long> completions)
    {
        row.MarkHeld();
        if (Scorer.WordsIn(row) == rows.Query.Words.Length)
        {
            foreach (var form in row.Hits.Select(hit => hit.Form).Where(completions.ContainsKey).Distinct())
            {
                completions[form]++;
            }
        }
    }
}
