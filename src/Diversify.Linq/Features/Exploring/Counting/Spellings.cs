namespace Diversify.Linq.Exploring;

/// <summary>Finds texts that a column's collation holds equal, such as "Paris" and "PARIS".</summary>
/// <remarks>
/// GROUP BY returns any one spelling for each group, so two groups may spell one value differently. Texts that differ only
/// in what collations ignore are put to the database, which alone knows. Usually there are none, and nothing is sent.
/// </remarks>
internal static class Spellings
{
    private const int AtOnce = 248;

    /// <summary>Maps each spelling that has an equal to the one that stands for them all.</summary>
    public static async Task<Dictionary<(Facet, string), string>> FindAsync(
        ExploreStep step, Expression rows, IEnumerable<Term> terms)
    {
        var spellings = new Dictionary<(Facet, string), string>();
        var texts = terms.OfType<ValueTerm>()
            .Where(term => term.Value is string && !step.Context.Schema.Database.RunsInProcess);
        foreach (var facet in texts.GroupBy(term => term.Facet, term => (string)term.Value))
        {
            var join = step.Context.Joins.FirstOrDefault(join => join.Facet == facet.Key);
            var alike = facet.GroupBy(Collation.Folded)
                .Where(group => group.Count() > 1 && (!facet.Key.IsTags || join is not null));
            foreach (var batch in Batches(alike))
            {
                var stored =
                    join?.Join(rows, tag => tag) ?? rows.Select(step.Lexicon.Row, step.Context.ValueOf(facet.Key));
                await step.ReadAsync(Matches(stored.Distinct(), batch.Padded()), "compare spellings", cells =>
                {
                    var equal = TermMask.Of(cells)
                        .Positions()
                        .Where(i => i < batch.Count)
                        .Select(i => batch[i])
                        .Order(StringComparer.Ordinal)
                        .ToList();
                    equal.SkipLast(1).ToList().ForEach(spelling => spellings[(facet.Key, spelling)] = equal[^1]);
                }).ConfigureAwait(false);
            }
        }

        return spellings;
    }

    private static IEnumerable<List<string>> Batches(IEnumerable<IGrouping<string, string>> groups)
    {
        List<string> batch = [];
        foreach (var group in groups)
        {
            if (batch.Count > 0 && batch.Count + group.Count() > AtOnce)
            {
                yield return batch;
                batch = [];
            }

            batch.AddRange(group);
        }

        if (batch.Count > 0)
        {
            yield return batch;
        }
    }

    /// <summary>
    /// For each stored value that equals some spelling, a mask of those. Each is a parameter of the column's own type
    /// and collation.
    /// </summary>
    private static Expression Matches(Expression values, List<string> spellings)
    {
        var stored = values.Row();
        var tests = spellings.ConvertAll(Expression (spelling) => Expression.Equal(stored, Trees.Parameter(spelling)));
        return values.Where(stored, Trees.AnyOf(tests))
            .Cells(stored, tests.Chunk(TermMask.WordBits).Select(Conditions.AsBits));
    }
}
