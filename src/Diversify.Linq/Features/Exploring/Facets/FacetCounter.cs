using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>Counts each facet's values under the other facets' ticks, and lists them as a page shows them.</summary>
internal static class FacetCounter
{
    public static async Task<FacetCounts> CountAsync(RowCounter rows, Ticks ticks)
    {
        var (lexicon, writer, index) = (ticks.Lexicon, rows.Writer, new TermIndex(ticks.Lexicon));
        var query = new FacetQuery(lexicon.Facets, [.. lexicon.NamedTerms.Select(term => term.Test(writer))])
        {
            Ticks = ticks.Facets.ToDictionary(
                facet => facet, facet => (ticks.TestOf(writer, facet), ticks.Values[facet].Count())),
        };

        // A named term's count is the same with or without its own tick, so those ticks filter every count.
        var counts = await new TermCounts(index).CountAsync(rows.Where(ticks.TestOf(writer, [])), query)
            .ConfigureAwait(false);
        var ticked =
            from facet in ticks.Facets
            where facet.ValueType == typeof(string)
            let parser = new ValueText(facet, writer.Schema)
            from tick in ticks.Values[facet]
            where parser.Parse(tick.Text) is not null
            select lexicon.TermFor(facet, tick.Text);
        var spellings = await TermIndex.FindSpellingsAsync(rows, index.Terms.Concat(ticked)).ConfigureAwait(false);

        var held = counts.Held.Where(count => count.Term is ValueTerm)
            .Select(count => (Term: (ValueTerm)count.Term, count.Rows))
            .ToLookup(count => count.Term.Facet);
        var facets = new OrderedDictionary<string, IReadOnlyList<FacetValue>>();
        foreach (var facet in lexicon.Facets)
        {
            new ValueText(facet, writer.Schema).RequireTickable(held[facet].Select(count => count.Term.Value));
            facets[facet.Name] = ValuesOf(facet, held[facet], ticks, spellings);
        }

        foreach (var (number, term) in lexicon.NamedTerms.Index())
        {
            facets[term.Name] = [new(term.Name, term.Name, counts[number], ticks.Named.Contains(term))];
        }

        return new(counts.Rows, facets);
    }

    private static List<FacetValue> ValuesOf(
        Facet facet,
        IEnumerable<(ValueTerm Term, int Rows)> counted,
        Ticks ticks,
        Dictionary<(Facet, string), string> spellings)
    {
        string KeyOf(string text) => spellings.GetValueOrDefault((facet, text), text);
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
