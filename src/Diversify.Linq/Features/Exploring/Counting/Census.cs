using System.Collections.Immutable;

namespace Diversify.Linq.Exploring;

/// <summary>How many of some rows have each term. Each set of joined tags takes a statement of its own.</summary>
internal sealed class Census(TermIndex index)
{
    private readonly Dictionary<int, int> _counts = [];

    public int Rows { get; set; }

    /// <summary>The rows of each term that has some, by its number.</summary>
    public IReadOnlyDictionary<int, int> Counts => _counts;

    /// <summary>The terms that some row has.</summary>
    public IEnumerable<Term> Terms => _counts.Keys.Select(term => index.Terms[term]);

    public static async Task<Census> TakeAsync(ExploreStep step, Expression rows)
    {
        var whole = new TermMask([]);
        return (await TakeAsync(step, rows, [], [whole]).ConfigureAwait(false))[whole];
    }

    /// <summary>The same, by the statements that the estimates make cheapest.</summary>
    public static Task<Census> TakeAsync(ExploreStep step, Expression rows, Estimates? estimates) => estimates is null
        ? TakeAsync(step, rows)
        : TermIndex.ReadAsync(step, rows, index => new Census(index).FillAsync(step, rows, estimates));

    /// <summary>A census for each of the parts: the rows that have exactly that mask of <paramref name="splitBy"/>.</summary>
    public static Task<Dictionary<TermMask, Census>> TakeAsync(
        ExploreStep step, Expression rows, Term[] splitBy, IReadOnlyList<TermMask> parts) =>
        TermIndex.ReadAsync(step, rows, async index =>
        {
            var censuses = parts.ToDictionary(part => part, _ => new Census(index));
            var columns = GroupQuery.OverColumns(step.Context, rows, NamedTermUse.Counted) with { SplitBy = splitBy };
            await columns.ReadAsync(step, index, group => censuses.GetValueOrDefault(group.Part)?.Add(group))
                .ConfigureAwait(false);
            foreach (var join in step.Context.Joins)
            {
                var tags = new GroupQuery(rows) { SplitBy = splitBy, Tags = join };
                await tags.ReadAsync(
                    step,
                    index,
                    group => censuses.GetValueOrDefault(group.Part)?.Add(group.Tag, group.Rows)).ConfigureAwait(false);
            }

            return censuses;
        });

    /// <summary>The terms that every row has. Rows added between the statements can carry a tag's count past the total.</summary>
    public Term[] SharedTerms() =>
        [.. _counts.Where(count => count.Value >= Rows).Select(count => index.Terms[count.Key])];

    public IReadOnlyDictionary<string, int> CountsByName() =>
        _counts.Where(_ => Rows > 0)
            .ToImmutableSortedDictionary(
                count => index.Terms[count.Key].Name, count => Math.Min(count.Value, Rows), StringComparer.Ordinal);

    public void Add(Group group)
    {
        Rows += group.Rows;
        AddTerms(group);
    }

    public async Task CountTagsAsync(ExploreStep step, Expression rows)
    {
        foreach (var join in step.Context.Joins)
        {
            await new GroupQuery(rows) { Tags = join }.ReadAsync(step, index, group => Add(group.Tag, group.Rows))
                .ConfigureAwait(false);
        }
    }

    public async Task<Census> FillAsync(ExploreStep step, Expression rows, Estimates estimates)
    {
        var facets = step.Context.ColumnFacets;
        var codes = await ValueCodeReader.ReadAsync(step, rows, estimates, facets.Except(estimates.Indexed))
            .ConfigureAwait(false);
        var queries = new GroupPlanner(rows, estimates, codes).Split(facets, step.Lexicon.NamedTerms.Length);
        foreach (var (number, query) in queries.Index())
        {
            await query.ReadAsync(step, index, number == 0 ? Add : AddTerms).ConfigureAwait(false);
        }

        Rows = queries.Count == 0 ? await step.CountAsync(rows).ConfigureAwait(false) : Rows;
        var areSummed = queries.Exists(query => query.NamedTerms == NamedTermUse.Counted);
        foreach (var (number, term) in (areSummed ? [] : step.Lexicon.NamedTerms).Index())
        {
            var holding = rows.Where(step.Lexicon.Row, step.Context.Holds(term));
            if (await step.CountAsync(holding).ConfigureAwait(false) is > 0 and var count)
            {
                Add(number, count);
            }
        }

        await CountTagsAsync(step, rows).ConfigureAwait(false);
        return this;
    }

    private void AddTerms(Group group)
    {
        foreach (var term in group.Shared)
        {
            Add(term, group.Rows);
        }

        foreach (var (term, rows) in group.Counted)
        {
            Add(term, rows);
        }
    }

    private void Add(int term, int rows) => _counts[term] = _counts.GetValueOrDefault(term) + rows;
}
