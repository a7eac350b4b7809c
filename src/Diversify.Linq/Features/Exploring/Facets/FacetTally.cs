using System.Runtime.InteropServices;

namespace Diversify.Linq.Exploring;

/// <summary>Each facet's counts under the ticks of the other facets. Its size depends on the terms alone.</summary>
internal sealed class FacetTally(Ticks ticks)
{
    private readonly List<int> _counts = [];
    private readonly Dictionary<(Facet, string), string> _spellings = [];
    private int _total;

    public TermIndex Index { get; } = new(ticks.Lexicon, new Dictionary<(Facet, string), string>());

    /// <summary>Takes in rows whose <see cref="Group.Part"/> tells which of these facets' ticks they pass.</summary>
    /// <remarks>Rows that pass all count for every facet, and rows that miss one facet count for that one alone.</remarks>
    public void Add(Group group, IReadOnlyList<Facet> tested)
    {
        Facet? missed = null;
        for (var i = 0; i < tested.Count; i++)
        {
            if (!group.Part.Has(i))
            {
                if (missed is not null)
                {
                    return;
                }

                missed = tested[i];
            }
        }

        foreach (var term in group.Shared)
        {
            if (missed is null || (Index.Terms[term] as ValueTerm)?.Facet == missed)
            {
                Add(term, group.Rows);
            }
        }

        if (missed is null)
        {
            _total = checked(_total + group.Rows);
            foreach (var (term, rows) in group.Counted)
            {
                Add(term, rows);
            }
        }
    }

    /// <summary>Takes in a count of rows that pass every tick.</summary>
    public void Add(Census census)
    {
        _total += census.Rows;
        foreach (var (term, rows) in census.Counts)
        {
            Add(term, rows);
        }
    }

    public void Add(int term, int rows)
    {
        while (_counts.Count <= term)
        {
            _counts.Add(0);
        }

        CollectionsMarshal.AsSpan(_counts)[term] += rows;
    }

    /// <summary>Asks the database which of the texts that were counted or ticked are equal, if any look alike.</summary>
    public async Task MergeSpellingsAsync(ExploreStep step, IEnumerable<Expression> queries)
    {
        var ticked =
            from facet in ticks.Facets
            where facet.ValueType == typeof(string)
            let parser = new ValueParser(facet, step.Context.Schema)
            from tick in ticks.Values[facet]
            where parser.Parse(tick.Text) is not null
            select ticks.Lexicon.TermFor(facet, tick.Text);
        Term[] terms = [.. Index.Terms.Concat(ticked).DistinctBy(term => term.Name)];
        foreach (var rows in queries)
        {
            foreach (var (spelling, standsFor) in await Spellings.FindAsync(step, rows, terms).ConfigureAwait(false))
            {
                _spellings[spelling] = standsFor;
            }
        }
    }

    public FacetCounts Result(Schema schema)
    {
        var counted = _counts.Index()
            .Where(count => count.Item > 0 && Index.Terms[count.Index] is ValueTerm)
            .Select(count => (Term: (ValueTerm)Index.Terms[count.Index], Rows: count.Item))
            .ToLookup(count => count.Term.Facet);
        var facets = new OrderedDictionary<string, IReadOnlyList<FacetValue>>();
        foreach (var facet in ticks.Lexicon.Facets)
        {
            RequireTickable(facet, counted[facet].Select(count => count.Term), schema);
            facets[facet.Name] = ValuesOf(facet, counted[facet]);
        }

        foreach (var (number, term) in ticks.Lexicon.NamedTerms.Index())
        {
            var rows = number < _counts.Count ? _counts[number] : 0;
            facets[term.Name] = [new(term.Name, term.Name, rows, ticks.Named.Contains(term))];
        }

        return new(_total, facets);
    }

    /// <summary>A value that is offered must be found again by its text.</summary>
    private static void RequireTickable(Facet facet, IEnumerable<ValueTerm> terms, Schema schema)
    {
        if (!facet.ValueType.IsScalar() && !schema.Database.RunsInProcess && new ValueParser(facet, schema) is var parser
            && terms.Any(term => parser.Parse(facet.TextOf(term.Value)) is null))
        {
            throw parser.Missing();
        }
    }

    private List<FacetValue> ValuesOf(Facet facet, IEnumerable<(ValueTerm Term, int Rows)> counted)
    {
        string KeyOf(string text) => _spellings.GetValueOrDefault((facet, text), text);
        var held = new OrderedDictionary<string, FacetValue>();
        var empty = (facet.Ranges?.Numbers ?? []).Select(range => (ticks.Lexicon.TermFor(facet, range), 0));
        foreach (var (term, rows) in empty.Concat(counted))
        {
            var label = facet.TextOf(term.Value);
            var known = held.GetValueOrDefault(KeyOf(label));
            held[KeyOf(label)] = known is null || string.CompareOrdinal(label, known.Label) > 0
                ? new(term.Name, label, rows + (known?.Count ?? 0), IsSelected: false)
                : known with { Count = known.Count + rows };
        }

        // A ticked value keeps the term as it was ticked, so that a page can take it out of its URL.
        var ticked = ticks.Values[facet].ToLookup(tick => KeyOf(tick.Text));
        List<FacetValue> values =
        [
            .. held.SelectMany(value => ticked[value.Key]
                .Select(tick => value.Value with { Term = tick.Term, IsSelected = true })
                .DefaultIfEmpty(value.Value)),
            .. ticked.Where(same => !held.ContainsKey(same.Key))
                .SelectMany(same => same)
                .Select(tick => new FacetValue(tick.Term, tick.Text, 0, IsSelected: true)),
        ];
        return facet.Ranges is not null
            ? values
            : [.. values.OrderByDescending(value => value.Count).ThenBy(value => value.Label, StringComparer.Ordinal)];
    }
}
