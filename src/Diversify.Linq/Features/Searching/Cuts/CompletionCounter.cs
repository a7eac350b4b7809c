using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>
/// Counts completions through a text index. No completion is in more of the filtered rows than of all, so SQL counts them
/// from the commonest down, until none is left that could win. Where that costs more, it reads the rows that hold any.
/// </summary>
internal sealed class CompletionCounter(IndexedMatcher matcher, QueryRun run)
{
    // In microseconds: to write and plan a count, and to count one row.
    private const double CountCost = 800;
    private const double CountedRowCost = 0.7;

    public async ValueTask<Dictionary<WordForm, long>> CountAsync(List<WordForm> completions, int take)
    {
        var (search, last) = (matcher.Rows, matcher.Rows.Query.Last!.Value.Typed);
        if (matcher.SeesAll && search.Query is { Words.Length: 1, Phrases: [] })
        {
            return completions.ToDictionary(form => form, form => form.Rows);
        }

        var terms = matcher.Cuts.Terms.ToLookup(term => term.Typed == last);
        var others = new MatchingTokens(matcher, [.. terms[false]], search.Query.Words.Length - 1);
        var cut = TokenQuery.All(others.Possible, terms[true].Single().Present);
        var rows = await FilteredRows.EstimatedAsync(search, filter: null, matcher.Index, run).ConfigureAwait(false);
        if (await CountInSqlAsync(completions, take, others, budget: Math.Min(rows.CostOf(cut), rows.CostOfAll) / 2).ConfigureAwait(false)
            is { } counted)
        {
            return counted;
        }

        var counts = completions.ToDictionary(form => form, _ => 0L);
        await rows.ReadAsync(
            cut, "read the rows that complete the text", cells => matcher.Tally(matcher.WordsOf(cells), counts)).ConfigureAwait(false);
        return counts;
    }

    /// <summary>Null once it has cost more than its budget, or if SQL cannot tell the rows.</summary>
    private async ValueTask<Dictionary<WordForm, long>?> CountInSqlAsync(List<WordForm> completions, int take, MatchingTokens others, double budget)
    {
        var (counts, source, keys) = (new Dictionary<WordForm, long>(), matcher.Rows.Source, new MatchingKeys(matcher, run));
        budget -= Math.Min(take, completions.Count) * CountCost;
        foreach (var form in completions.OrderByDescending(form => form.Rows).TakeWhile(form => counts.Values.Count(count => count > form.Rows) < take))
        {
            var word = matcher.Indexed(form)[0];
            var sure = TokenQuery.All(word.Sure, others.Sure).Except(TokenQuery.Any(others.SurelyExcluded, others.DoubtfullyExcluded));
            var doubtful = TokenQuery.All(word.Token, others.Possible, TokenQuery.Any(word.Doubtful, others.Doubts)).Except(sure);
            budget -= (counts.Count < take ? 0 : CountCost) + sure.CostOn(matcher.Index.Rows)
                + (matcher.Index.Rows * ((sure.Share * CountedRowCost) + (doubtful.Share * TokenCuts.RowCost)));
            if (budget < 0 || await keys.TestAsync(sure, doubtful, cells => Holds(cells, form)).ConfigureAwait(false) is not { } test)
            {
                return null;
            }

            counts[form] = await run.ExecuteAsync<long>(source.Query.Where(source.Item, test).Call("LongCount"), "count a completion's rows")
                .ConfigureAwait(false);
        }

        return counts;
    }

    private bool Holds(object?[] cells, WordForm completion)
    {
        Dictionary<WordForm, long> count = new() { [completion] = 0 };
        matcher.Tally(matcher.WordsOf(cells), count);
        return count[completion] > 0;
    }
}
