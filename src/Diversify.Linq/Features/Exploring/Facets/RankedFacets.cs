using System.Collections;

namespace Diversify.Linq.Exploring;

/// <summary>Counts facets over the rows of a plan.</summary>
internal static class RankedFacets
{
    public static async Task<FacetCounts> CountAsync<T>(RowPlan<T> plan, Ticks ticks, QueryRun run)
    {
        var layout = plan.Ranker.Layout;
        var context = new FormalContext(layout.Source, run.Provider, ticks.Lexicon);
        using var step = new ExploreStep(context, run);

        // Rows that no key finds again are counted by their cells, which must be asked for before any row is read.
        var tally = new FacetTally(ticks);
        var add = layout.Source.Identity.IsUnique ? null : CellCounter(layout, ticks, tally, run.Provider);
        var counter = new FacetCounter(step, ticks);
        if (counter.HasTickedColumns && plan.Stages.Count == 0
            && await plan.AsFiltersAsync(run).ConfigureAwait(false) is { } rows
            && await counter.CountIfCheaperApartAsync(rows).ConfigureAwait(false) is { } counts)
        {
            return counts;
        }

        if (await plan.ItemQueriesAsync(run).ConfigureAwait(false) is { } queries)
        {
            return await counter.CountAsync(queries).ConfigureAwait(false);
        }

        foreach (var row in await plan.ChooseAsync(run).ConfigureAwait(false))
        {
            run.CancellationToken.ThrowIfCancellationRequested();
            add!(row);
        }

        if (layout.Source.HasKey)
        {
            await tally.MergeSpellingsAsync(step, [SourceChain.Repeatable(context.Source)]).ConfigureAwait(false);
        }

        return tally.Result(context.Schema);
    }

    private static Action<Row> CellCounter(RowLayout layout, Ticks ticks, FacetTally tally, IQueryProvider provider)
    {
        var lexicon = ticks.Lexicon;
        var context = new FormalContext(layout.Source, provider, lexicon)
        {
            IsAsWritten = layout.HoldsItems && !layout.Source.IsList,
        };
        Func<Row, object?> Reader(Expression value) =>
            layout.Reader(Trees.Replace(lexicon.Row, layout.Source.Item, value));
        Func<Row, object?> Flag(Expression test) => Reader(Conditions.NumberIf(test));

        var tests = new TickTests(context, ticks);
        var isAdmitted = tests.AllOf([]) is { } test ? Flag(test) : _ => 1;
        var passes = Array.ConvertAll(ticks.Facets, facet => Flag(tests.Of(facet)));
        var named = lexicon.NamedTerms.Select(term => Flag(context.Holds(term))).ToArray();
        var values = lexicon.Facets
            .Select(facet => (Facet: facet, Read: Reader(facet.IsTags ? facet.Value : context.ValueOf(facet))))
            .ToArray();
        var group = new Group { Rows = 1 };
        return row =>
        {
            if (isAdmitted(row) is not 1)
            {
                return;
            }

            var words = new int[(passes.Length / TermMask.WordBits) + 1];
            for (var i = 0; i < passes.Length; i++)
            {
                words[i / TermMask.WordBits] |= passes[i](row) is 1 ? 1 << (i % TermMask.WordBits) : 0;
            }

            group.Part = new(words);
            group.Shared.Clear();
            group.Shared.AddRange(Enumerable.Range(0, named.Length).Where(term => named[term](row) is 1));
            foreach (var (facet, read) in values)
            {
                var cell = read(row);
                var held = facet.IsTags && cell is IEnumerable tags ? tags : new[] { cell };
                group.Shared.AddRange(held.OfType<object>().Select(one => tally.Index.NumberOf(facet, one)).Distinct());
            }

            tally.Add(group, ticks.Facets);
        };
    }
}
