using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>The number of some rows and the terms that they all have, without counting each term.</summary>
/// <remarks>
/// One row that lacks a term rules it out, and any few rows rule out nearly all. The source is then asked for rows
/// that lack one of the rest. It soon finds some, or proves in one pass that there are none.
/// </remarks>
internal static class SharedTerms
{
    private const int FewRows = 64;
    private const int MostRounds = 4;
    private const int MostInDoubt = 64;

    public static async Task<(int Rows, Term[] Terms)> FindAsync(ExploreStep step, Term[] asked)
    {
        var rows = step.RowsWith(asked);
        if (await rows.IsCostlyAsync(new(step.ByColumns.Facets, step.ByColumns.Counted)).ConfigureAwait(false)
            && await TermIndex.ReadAsync(step.Lexicon, rows, index => RuleOutAsync(step, asked, rows, index))
                .ConfigureAwait(false) is { } found)
        {
            return found;
        }

        var counts = await TermCounts.OfAsync(step, rows).ConfigureAwait(false);
        return (counts.Rows, counts.Shared());
    }

    /// <summary>Null if terms are still in doubt after a few rounds.</summary>
    private static async Task<(int, Term[])?> RuleOutAsync(
        ExploreStep step, Term[] asked, RowCounter rows, TermIndex index)
    {
        var seen = new TermCounts(index);
        Task SampleAsync(RowCounter some) => some.SampleAsync(FewRows, step.ByColumnsAndNames, row =>
        {
            seen.Rows++;
            index.TermsOf(row).ForEach(term => seen.Add(term, rows: 1));
        });

        await SampleAsync(rows).ConfigureAwait(false);
        var (hasSeenAll, names) = (seen.Rows < FewRows, Term.NamesOf(asked));
        for (var (round, isSure) = (0, hasSeenAll); !isSure; round++)
        {
            Expression[] inDoubt =
                [.. seen.Shared().Where(term => !names.Contains(term.Name)).Select(step.Context.Holds)];
            if (inDoubt.Length == 0)
            {
                break;
            }

            if (round == MostRounds || inDoubt.Length > MostInDoubt)
            {
                return null;
            }

            var before = seen.Rows;
            await SampleAsync(rows.Where(Conditions.Fails(Trees.AllOf(inDoubt)))).ConfigureAwait(false);
            isSure = seen.Rows - before < FewRows;
        }

        var count = hasSeenAll ? seen.Rows : await rows.CountAsync().ConfigureAwait(false);
        var tags = new TermCounts(index) { Rows = count };
        foreach (var facet in step.JoinedTags)
        {
            await rows.GroupAsync(new() { JoinedTags = facet }, group => tags.Add(facet, group.Tag!, group.Rows))
                .ConfigureAwait(false);
        }

        return (count, [.. seen.Shared(), .. tags.Shared()]);
    }
}
