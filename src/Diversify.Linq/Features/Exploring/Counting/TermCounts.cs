using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>How many of some rows have each term.</summary>
internal sealed class TermCounts(TermIndex index)
{
    private readonly Dictionary<int, int> _counts = [];

    public int Rows { get; set; }

    /// <summary>The terms that some row has, with how many do.</summary>
    public IEnumerable<(Term Term, int Rows)> Held => _counts.Select(count => (index.Terms[count.Key], count.Value));

    public int this[int term] => _counts.GetValueOrDefault(term);

    /// <summary>Counts every term of the step's vocabulary.</summary>
    /// <param name="step">The step.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="expected">Their number, if an earlier step has found it.</param>
    public static Task<TermCounts> OfAsync(ExploreStep step, RowCounter rows, int? expected = null) =>
        TermIndex.ReadAsync(step.Lexicon, rows, index => new TermCounts(index)
            .CountAsync(rows, new(step.Lexicon.Facets, step.ByColumns.Counted) { ExpectedRows = expected }));

    /// <summary>Takes in the counts of a query whose tests are the named terms.</summary>
    public async Task<TermCounts> CountAsync(RowCounter rows, FacetQuery query)
    {
        Rows = await rows.CountFacetsAsync(query, Add, Add).ConfigureAwait(false);
        return this;
    }

    /// <summary>The terms that every row has. Rows added between statements can carry a count past the total.</summary>
    public Term[] Shared() => [.. Held.Where(count => count.Rows >= Rows).Select(count => count.Term)];

    public IReadOnlyDictionary<string, int> ByName() => Held.Where(_ => Rows > 0).ToImmutableSortedDictionary(
        count => count.Term.Name, count => Math.Min(count.Rows, Rows), StringComparer.Ordinal);

    public void Add(Group group)
    {
        Rows += group.Rows;
        group.Values.ForEach(held => Add(held.Facet, held.Value, group.Rows));
        group.Counted.ForEach(named => Add(named.Test, named.Rows));
    }

    public void Add(Facet facet, object value, int rows) => Add(index.NumberOf(facet, value), rows);

    public void Add(int term, int rows)
    {
        if (rows > 0)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_counts, term, out _) += rows;
        }
    }
}
