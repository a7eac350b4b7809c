using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>Counts each facet's values under the other facets' ticks, and lists them as a page shows them.</summary>
internal static class FacetCounter
{
    /// <param name="rows">The rows to count.</param>
    /// <param name="ticks">The facets and what is ticked.</param>
    /// <param name="run">Looks up, in the source, the labels of ticked values that those rows lack.</param>
    public static async Task<FacetCounts> CountAsync(RowCounter rows, Ticks ticks, QueryRun run)
    {
        var (lexicon, writer) = (ticks.Lexicon, rows.Writer);
        RowCounter UnderOthers(Facet facet) => rows.Where(ticks.TestOf(writer, ticks.Facets.Except([facet])));

        // The others each take a pass of their own. A named term's count is the same with or without its own tick.
        Facet[] together = [.. lexicon.Facets.Where(facet => facet.Label is null)];
        var query = new FacetQuery(together, [.. lexicon.NamedTerms.Select(term => term.Test(writer))])
        {
            Ticks = ticks.Facets.Intersect(together)
                .ToDictionary(facet => facet, facet => (ticks.TestOf(writer, facet), ticks.Values[facet].Count())),
        };
        var counts = await new TermCounts(new(lexicon)).CountAsync(rows.Where(ticks.TestOf(writer, ticks.Facets.Except(together))), query)
            .ConfigureAwait(false);
        var held = counts.Held.Where(count => count.Term is ValueTerm).Select(count => (Term: (ValueTerm)count.Term, count.Rows))
            .ToLookup(count => count.Term.Facet);
        var (facets, bounds) = (new OrderedDictionary<string, IReadOnlyList<FacetValue>>(), new OrderedDictionary<string, FacetBounds>());
        foreach (var facet in lexicon.Panel)
        {
            facets[facet.Name] = await (facet switch
            {
                { IsInterval: true } => IntervalAsync(facet, UnderOthers(facet), ticks, counts.Rows, bounds),
                { Levels: not null } => FacetTree.ValuesAsync(facet, UnderOthers(facet), ticks),
                { Label: not null } => LabelledAsync(facet, UnderOthers(facet), ticks, RowCounter.Of(writer, run)),
                _ => ListedAsync(facet, rows, ticks, [.. held[facet]], labels: []),
            }).ConfigureAwait(false);
        }

        foreach (var (number, term) in lexicon.NamedTerms.Index())
        {
            facets[term.Name] = [new(term.Name, term.Name, counts[number], ticks.Named.Contains(term))];
        }

        return new(counts.Rows, facets) { Bounds = bounds };
    }

    private static async Task<List<FacetValue>> IntervalAsync(
        Facet facet, RowCounter rows, Ticks ticks, int total, OrderedDictionary<string, FacetBounds> bounds)
    {
        var (interval, values) = (new ClosedInterval(facet, rows.Writer), new List<FacetValue>());
        var (least, most) = (double.NaN, double.NaN);
        await rows.Where(interval.HasValue)
            .ExtremesAsync(interval.Position, value => (least, most) = (double.MinNumber(least, value), double.MaxNumber(most, value)))
            .ConfigureAwait(false);
        _ = double.IsNaN(least) || bounds.TryAdd(facet.Name, new(least / interval.Unit, most / interval.Unit));
        foreach (var tick in ticks.Values[facet])
        {
            var count = ticks.Values[facet].Count() == 1 ? total : await rows.Where(interval.Holds(tick.Text)).CountAsync().ConfigureAwait(false);
            values.Add(new(tick.Term, tick.Text, count, IsSelected: true));
        }

        return values;
    }

    private static async Task<List<FacetValue>> LabelledAsync(Facet facet, RowCounter rows, Ticks ticks, RowCounter source)
    {
        var (counts, labels, byLabel) =
            (new TermCounts(new(ticks.Lexicon)), new Dictionary<string, string>(), new Grouping { Facets = [facet, facet.Label!] });
        void Note(string text, Group group)
        {
            if (group.Values is [_, (_, string label)] && string.CompareOrdinal(label, labels.GetValueOrDefault(text)) > 0)
            {
                labels[text] = label;
            }
        }

        await rows.GroupAsync(byLabel, group =>
        {
            if (group.Values is [var first, ..] && first.Facet == facet)
            {
                counts.Add(facet, first.Value, group.Rows);
                Note(facet.TextOf(first.Value), group);
            }
        }).ConfigureAwait(false);
        foreach (var text in ticks.Values[facet].Select(tick => tick.Text).Except([.. labels.Keys]))
        {
            await source.Where(new TickWriter(source.Writer, facet).HasAny([text]))
                .SampleAsync(1, byLabel, group => Note(text, group)).ConfigureAwait(false);
        }

        return await ListedAsync(
            facet, rows, ticks, [.. counts.Held.Select(count => ((ValueTerm)count.Term, count.Rows))], labels).ConfigureAwait(false);
    }

    private static async Task<List<FacetValue>> ListedAsync(
        Facet facet, RowCounter rows, Ticks ticks, List<(ValueTerm Term, int Rows)> counted, Dictionary<string, string> labels)
    {
        var parser = new ValueText(facet, rows.Writer.Schema);
        parser.RequireTickable(counted.Select(count => count.Term.Value));
        var ticked = ticks.Values[facet].Where(tick => facet.ValueType == typeof(string) && parser.Parse(tick.Text) is not null)
            .Select(tick => ticks.Lexicon.TermFor(facet, tick.Text));
        var spellings = await TermIndex.FindSpellingsAsync(rows, counted.Select(count => count.Term).Concat(ticked)).ConfigureAwait(false);
        var values = ValuesOf(facet, counted, ticks, spellings);
        return facet.Ranges is not null ? values :
        [
            .. values.Select(value => labels.TryGetValue(value.Label, out var label) ? value with { Label = label } : value)
                .OrderByDescending(value => value.Count).ThenBy(value => value.Label, StringComparer.Ordinal).ThenBy(value => value.Term, StringComparer.Ordinal)
                .Where((value, place) => place < ticks.Lexicon.ValueLimit || value.IsSelected),
        ];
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
        return
        [
            .. held.SelectMany(value => ticked[value.Key]
                .Select(tick => value.Value with { Term = tick.Term, IsSelected = true })
                .DefaultIfEmpty(value.Value)),
            .. ticked.Where(same => !held.ContainsKey(same.Key))
                .SelectMany(same => same)
                .Select(tick => new FacetValue(tick.Term, tick.Text, 0, IsSelected: true)),
        ];
    }
}
