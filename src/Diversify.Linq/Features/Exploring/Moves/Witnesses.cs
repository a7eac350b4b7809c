namespace Diversify.Linq.Exploring;

/// <summary>
/// Finds <see cref="Implications"/> without grouping by all categories together, which may give a group for each row.
/// </summary>
/// <remarks>
/// The facets are counted apart. Any few rows then refute nearly all false implications, and the database is asked for
/// the rows that refute one of the rest, or hold a term that none of the few had. So the answer is exact.
/// </remarks>
internal static class Witnesses
{
    private const int FewestRows = 16_000;
    private const int RowsForEachWitness = 32;
    private const int MostWitnesses = 2_048;

    // Past this many conditions in a statement, it is cheaper to group by everything.
    private const int MostConditions = 400;

    public static bool AreCheaper(ExploreStep step, Expression rows, Estimates estimates)
    {
        var (facets, named) = (step.Context.ColumnFacets, step.Lexicon.NamedTerms.Length);
        if (estimates.Rows < FewestRows || !step.Lexicon.Facets.All(ValueCode.Serves))
        {
            return false;
        }

        var planner = new GroupPlanner(rows, estimates, codes: []);
        var refuting = (2 * (estimates.Statement + estimates.Pass))
            + (CountFor(estimates) * facets.Count * estimates.Costs.Cell);
        var apart = planner.Split(facets, namedTerms: 0).Sum(query => planner.CostOf(query))
            + (estimates.Rows * named * estimates.Costs.Sum);
        return apart + refuting < planner.CostOf(planner.Join(facets), named);
    }

    /// <summary>Null if the terms imply one another in too many ways.</summary>
    public static Task<Implications?> ReadAsync(ExploreStep step, Expression rows, Estimates estimates) =>
        TermIndex.ReadAsync(step, rows, async index =>
        {
            var found = new Implications(index);
            var all = GroupQuery.OverColumns(step.Context, rows, NamedTermUse.Grouped);
            void Observe(Group group) => found.AddColumns(group, named: null);
            await (all with { Some = CountFor(estimates) }).ReadAsync(step, index, Observe).ConfigureAwait(false);
            if (SizeOf(Doubts(found, found.Held, found.CountOf, found.Rows)) > MostConditions)
            {
                return null;
            }

            var census = new Census(index);
            await census.FillAsync(step, rows, estimates).ConfigureAwait(false);
            var doubts = Doubts(found, census.Counts.Keys, census.Counts.GetValueOrDefault, census.Rows);
            if (doubts.Count > 0)
            {
                var refuting = SizeOf(doubts) > MostConditions
                    ? rows
                    : rows.Where(step.Lexicon.Row, Trees.AnyOf(doubts.ConvertAll(doubt => doubt.Test(step, index))));
                await (all with { Rows = refuting }).ReadAsync(step, index, Observe).ConfigureAwait(false);
            }

            found.Recount(census);
            return found;
        });

    private static int CountFor(Estimates estimates) =>
        (int)Math.Min(MostWitnesses, estimates.Rows / RowsForEachWitness);

    private static int SizeOf(List<Doubt> doubts) => doubts.Sum(doubt => doubt.Terms.Length + doubt.Implied.Length);

    /// <summary>No term implies a rarer one, and every term implies one that all rows have.</summary>
    private static List<Doubt> Doubts(Implications found, IEnumerable<int> terms, Func<int, int> countOf, int rows) =>
    [
        .. from term in terms.Order()
           let isSeen = found.CountOf(term) > 0
           let implied = (isSeen ? found.ImpliedBy(term) : [])
               .Where(other => countOf(other) >= countOf(term) && countOf(other) < rows)
               .Order()
               .ToArray()
           where !isSeen || implied.Length > 0
           group (term, implied) by string.Join(',', implied) into alike
           select new Doubt([.. alike.Select(one => one.term)], alike.First().implied),
    ];

    /// <summary>
    /// Terms that may each imply all of some others; with no others, terms of which no row has been seen.
    /// </summary>
    private sealed record Doubt(int[] Terms, int[] Implied)
    {
        public Expression Test(ExploreStep step, TermIndex index)
        {
            Expression Holds(int term) => step.Context.Holds(index.Terms[term]);
            var holdsAny = Trees.AnyOf(Array.ConvertAll(Terms, Holds));

            // Terms that were seen may be common, so their test is written in a form that takes no index.
            return Implied.Length == 0 ? holdsAny : Expression.AndAlso(
                Conditions.Fails(Trees.AllOf(Array.ConvertAll(Implied, Holds))),
                Expression.Equal(Conditions.NumberIf(holdsAny), Expression.Constant(1)));
        }
    }
}
