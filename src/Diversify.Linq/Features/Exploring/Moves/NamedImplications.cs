using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>Which named terms imply which, for rows so varied that grouping by the terms would return many groups.</summary>
/// <remarks>
/// One row refutes an implication, and a sample refutes nearly all the false ones. A second statement asks for the rows
/// that refute any of the rest. So the answer is exact whatever the sample, which only decides how little is read.
/// </remarks>
internal sealed class NamedImplications(int terms)
{
    private const int SampleRows = 1_024;

    // Grouping by the named terms multiplies the groups by the number of their combinations. This many do no harm.
    private const int FewTerms = 4;
    private const int FewCombinations = 1 << FewTerms;

    // Past this many conditions in the second statement, it is cheaper to group by the terms.
    private const int MostConditions = 400;

    // For each term, the intersection of the masks that hold it. Null until one is seen.
    private readonly ConditionSet?[] _shared = new ConditionSet?[terms];

    /// <summary>Null when the terms are few, the rows are few, or the rows repeat few combinations: then grouping reads little.</summary>
    public static async Task<NamedImplications?> ReadIfVariedAsync(ExploreStep step, RowCounter rows)
    {
        var terms = step.Lexicon.NamedTerms;
        if (terms.Length <= FewTerms)
        {
            return null;
        }

        var found = new NamedImplications(terms.Length);
        var (sample, byTerms) = (new List<ConditionSet>(), new Grouping { Mask = step.Context.MaskOf(terms) });
        await rows.SampleAsync(SampleRows, byTerms, row => sample.Add(row.Mask)).ConfigureAwait(false);
        var combinations = sample.Distinct().ToList();
        combinations.ForEach(found.Observe);
        if (sample.Count < SampleRows || combinations.Count <= FewCombinations
            || found.ConditionCount() > MostConditions)
        {
            return null;
        }

        if (found.Refutations([.. terms.Select(step.Context.Holds)]) is { Count: > 0 } refutations)
        {
            await rows.Where(Trees.AnyOf(refutations))
                .GroupAsync(byTerms, group => found.Observe(group.Mask))
                .ConfigureAwait(false);
        }

        return found;
    }

    public IEnumerable<int> ImpliedBy(int term) => _shared[term]?.Positions().Where(other => other != term) ?? [];

    private void Observe(ConditionSet mask)
    {
        foreach (var term in mask.Positions())
        {
            _shared[term] = _shared[term]?.Intersect(mask) ?? mask;
        }
    }

    private int ConditionCount() => _shared.Sum(shared => shared?.Count ?? 1);

    /// <summary>For each term that is still in doubt, the condition on a row that would change what is known of it.</summary>
    private List<Expression> Refutations(Expression[] holds)
    {
        var refutations = new List<Expression>();
        for (var term = 0; term < terms; term++)
        {
            if (_shared[term] is null)
            {
                refutations.Add(holds[term]);
            }
            else if (ImpliedBy(term).Select(other => holds[other]).ToList() is { Count: > 0 } implied)
            {
                refutations.Add(Expression.AndAlso(holds[term], Conditions.Fails(Trees.AllOf(implied))));
            }
        }

        return refutations;
    }
}
