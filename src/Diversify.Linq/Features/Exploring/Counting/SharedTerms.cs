namespace Diversify.Linq.Exploring;

/// <summary>The number of some rows and the terms that they all have, without counting each term.</summary>
/// <remarks>
/// One row that lacks a term rules it out, and any few rows rule out nearly all. The database is then asked for rows
/// that lack one of the rest. It soon finds some, or proves in one pass that there are none.
/// </remarks>
internal static class SharedTerms
{
    private const int FewRows = 64;
    private const int MostRounds = 4;
    private const int MostInDoubt = 64;

    public static async Task<(int Rows, Term[] Terms)> FindAsync(
        ExploreStep step, Term[] asked, Expression rows, Estimates? estimates)
    {
        if (estimates is not null && IsWorthRulingOut(step, estimates)
            && await TermIndex.ReadAsync(step, rows, index => RuleOutAsync(step, asked, rows, index))
                .ConfigureAwait(false) is { } found)
        {
            return found;
        }

        var census = await Census.TakeAsync(step, rows, estimates).ConfigureAwait(false);
        return (census.Rows, census.SharedTerms());
    }

    /// <summary>It can take two passes more than one statement that groups by everything.</summary>
    private static bool IsWorthRulingOut(ExploreStep step, Estimates estimates)
    {
        var (costs, facets) = (estimates.Costs, step.Context.ColumnFacets);
        var eachRow = costs.FirstKey + (facets.Count * costs.NextKey) + (step.Lexicon.NamedTerms.Length * costs.Sum);
        var grouping = (estimates.Rows * eachRow) + (estimates.GroupsOf(facets) * facets.Count * costs.Cell);
        return facets.Count + step.Lexicon.NamedTerms.Length > 0
            && grouping > estimates.Counting + (2 * estimates.Statement);
    }

    /// <summary>Null if terms are still in doubt after a few rounds.</summary>
    private static async Task<(int, Term[])?> RuleOutAsync(
        ExploreStep step, Term[] asked, Expression rows, TermIndex index)
    {
        var seen = new Census(index);
        var some = GroupQuery.OverColumns(step.Context, rows, NamedTermUse.Grouped) with { Some = FewRows };
        await some.ReadAsync(step, index, seen.Add).ConfigureAwait(false);
        var (hasSeenAll, names) = (seen.Rows < FewRows, Term.NamesOf(asked));
        for (var (round, isSure) = (0, hasSeenAll); !isSure; round++)
        {
            Expression[] inDoubt =
                [.. seen.SharedTerms().Where(term => !names.Contains(term.Name)).Select(step.Context.Holds)];
            if (inDoubt.Length == 0)
            {
                break;
            }

            if (round == MostRounds || inDoubt.Length > MostInDoubt)
            {
                return null;
            }

            var (before, lacking) = (seen.Rows, rows.Where(step.Lexicon.Row, Conditions.Fails(Trees.AllOf(inDoubt))));
            await (some with { Rows = lacking }).ReadAsync(step, index, seen.Add).ConfigureAwait(false);
            isSure = seen.Rows - before < FewRows;
        }

        var tags =
            new Census(index) { Rows = hasSeenAll ? seen.Rows : await step.CountAsync(rows).ConfigureAwait(false) };
        await tags.CountTagsAsync(step, rows).ConfigureAwait(false);
        return (tags.Rows, [.. seen.SharedTerms(), .. tags.SharedTerms()]);
    }
}
