namespace Diversify.Linq.Exploring;

/// <summary>The upper neighbours of a concept (Spyratos and Meghini, "Preference-based Query Tuning", 2006, section 5.4).</summary>
/// <remarks>
/// Each row outside the concept has some of its terms. The largest such subsets are the neighbours' terms, and the rows
/// that have them are the rows gained. One GROUP BY finds the subsets; only the largest so far are kept.
/// </remarks>
internal static class Enlargement
{
    public static async Task<List<Neighbour>> FindAsync(ExploreStep step, Term[] intent)
    {
        if (intent.Length == 0)
        {
            return [];
        }

        intent = step.Context.InOrder(intent);
        var inside = 0;
        var largest = new List<(TermMask Kept, int Rows)>();
        await TermMask.ReadAsync(step, step.Context.Source, intent, (kept, rows) =>
        {
            if (kept.Count == intent.Length)
            {
                inside = rows;
            }
            else if (!largest.Exists(other => kept.IsSubsetOf(other.Kept)))
            {
                largest.RemoveAll(other => other.Kept.IsSubsetOf(kept));
                largest.Add((kept, rows));
            }
        }).ConfigureAwait(false);

        return inside == 0 && largest.Count > 0
            ? await FromNoRowsAsync(step, intent, [.. largest.Select(subset => subset.Kept)]).ConfigureAwait(false)
            : [.. largest
                .Select(subset =>
                    new Neighbour(
                        [.. subset.Kept.Positions().Select(i => intent[i])],
                        inside + subset.Rows,
                        Lost(intent, subset.Kept),
                        subset.Rows))];
    }

    /// <summary>The rows of a subset may share terms that were never asked for, so one census finds them for all subsets.</summary>
    private static async Task<List<Neighbour>> FromNoRowsAsync(ExploreStep step, Term[] asked, TermMask[] subsets)
    {
        // The first word alone is enough to leave nearly all other rows in the database.
        var firstWords = Trees.Parameter(subsets.Select(subset => subset.FirstWord).Distinct().ToArray());
        var isNear = Expression.Call(
            typeof(Enumerable),
            nameof(Enumerable.Contains),
            [typeof(int)],
            firstWords,
            TermMask.Words(step.Context, asked)[0]);
        var censuses = await Census.TakeAsync(step, step.Context.Source.Where(step.Lexicon.Row, isNear), asked, subsets)
            .ConfigureAwait(false);
        return
        [
            .. from subset in subsets
               let census = censuses[subset]
               where census.Rows > 0
               select new Neighbour(census.SharedTerms(), census.Rows, Lost(asked, subset), census.Rows),
        ];
    }

    private static Term[] Lost(Term[] intent, TermMask kept) => [.. intent.Where((_, position) => !kept.Has(position))];
}
