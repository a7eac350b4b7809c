using Diversify.Linq.Counting;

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
        var (mask, inside) = (step.Context.MaskOf(intent), 0);
        var largest = new List<(ConditionSet Kept, int Rows)>();
        await step.Rows.GroupAsync(new() { Mask = mask }, group =>
        {
            if (group.Mask.Count == intent.Length)
            {
                inside += group.Rows;
            }
            else if (largest.FindIndex(other => other.Kept.HasAll(group.Mask)) is >= 0 and var larger)
            {
                var (kept, rows) = largest[larger];
                largest[larger] = (kept, kept == group.Mask ? rows + group.Rows : rows);
            }
            else
            {
                largest.RemoveAll(other => group.Mask.HasAll(other.Kept));
                largest.Add((group.Mask, group.Rows));
            }
        }).ConfigureAwait(false);

        return inside == 0 && largest.Count > 0
            ? await FromNoRowsAsync(step, intent, mask, largest.ConvertAll(subset => subset.Kept)).ConfigureAwait(false)
            : largest.ConvertAll(subset => new Neighbour(
                [.. subset.Kept.Positions().Select(i => intent[i])],
                inside + subset.Rows,
                Lost(intent, subset.Kept),
                subset.Rows));
    }

    /// <summary>A subset's rows may share terms that were never asked for. One count finds them for all.</summary>
    private static async Task<List<Neighbour>> FromNoRowsAsync(
        ExploreStep step, Term[] asked, Expression[] mask, List<ConditionSet> subsets)
    {
        // The first word alone is enough to leave nearly all other rows in the database.
        var firstWords = Trees.Parameter(subsets.Select(subset => subset.FirstWord).Distinct().ToArray());
        var near = step.Rows.Where(
            Expression.Call(typeof(Enumerable), nameof(Enumerable.Contains), [typeof(int)], firstWords, mask[0]));
        var found = await TermIndex.ReadAsync(step.Lexicon, near, async index =>
        {
            var counts = subsets.ToDictionary(subset => subset, _ => new TermCounts(index));
            TermCounts? CountsOf(Group group) => counts.GetValueOrDefault(group.Mask);
            await near.GroupAsync(step.ByColumns with { Mask = mask }, group => CountsOf(group)?.Add(group))
                .ConfigureAwait(false);
            foreach (var tags in step.JoinedTags)
            {
                await near.GroupAsync(
                    new() { Mask = mask, JoinedTags = tags },
                    group => CountsOf(group)?.Add(tags, group.Tag!, group.Rows)).ConfigureAwait(false);
            }

            return counts;
        }).ConfigureAwait(false);
        return
        [
            .. from subset in subsets
               let counts = found[subset]
               where counts.Rows > 0
               select new Neighbour(counts.Shared(), counts.Rows, Lost(asked, subset), counts.Rows),
        ];
    }

    private static Term[] Lost(Term[] intent, ConditionSet kept) =>
        [.. intent.Where((_, position) => !kept.Has(position))];
}
