using Diversify.Linq.Counting;
using Diversify.Linq.Exploring;
using Diversify.Linq.Querying;

namespace Diversify.Linq;

/// <summary>The facets of a search page: a filter by what is ticked, and a count beside each value.</summary>
public static class FacetExtensions
{
    /// <summary>Keeps the rows that pass the ticks: any of those within a facet, and that for every facet.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">An EF Core query, or a list's <c>AsQueryable()</c>.</param>
    /// <param name="vocabulary">The facets.</param>
    /// <param name="ticked">Terms such as <c>Brand=Acme</c>, from a URL. A value that no row has matches nothing.</param>
    /// <exception cref="ArgumentException">A term belongs to no facet, or the terms are too many or too long.</exception>
    public static IQueryable<T> WhereFacets<T>(
        this IQueryable<T> source, Vocabulary<T> vocabulary, IEnumerable<string> ticked)
    {
        var ticks = Read(source, vocabulary, ticked);
        if (source.Expression.IsPlanned())
        {
            return Filtered(RankingUnder(source), ticks).Select(row => row.Item);
        }

        var context = new FormalContext(source, ticks.Lexicon);
        return ticks.IsEmpty
            ? AsyncList.Over(source.Provider).CreateQuery<T>(source.Expression)
            : context.Query<T>(ticks.TestOf(context.Writer, ticks.Facets));
    }

    /// <summary>Keeps the rows of a ranking that pass the ticks, in their order and with their scores.</summary>
    /// <inheritdoc cref="WhereFacets{T}(IQueryable{T}, Vocabulary{T}, IEnumerable{string})"/>
    public static IQueryable<Scored<T>> WhereFacets<T>(
        this IQueryable<Scored<T>> source, Vocabulary<T> vocabulary, IEnumerable<string> ticked) =>
        Filtered(source, Read(source, vocabulary, ticked));

    /// <summary>Counts each facet's values under the ticks of all the other facets. It loads no entities.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The rows before <c>WhereFacets</c>: an EF Core query, or a list's <c>AsQueryable()</c>.</param>
    /// <param name="vocabulary">The facets.</param>
    /// <param name="ticked">Terms such as <c>Brand=Acme</c>, from a URL. A value that no row has is counted as 0.</param>
    /// <param name="cancellationToken">Stops the statements.</param>
    /// <exception cref="ArgumentException">A term belongs to no facet, or the terms are too many or too long.</exception>
    public static Task<FacetCounts> CountFacetsAsync<T>(
        this IQueryable<T> source,
        Vocabulary<T> vocabulary,
        IEnumerable<string> ticked,
        CancellationToken cancellationToken = default)
    {
        var ticks = ReadForCounting(source, vocabulary, ticked);
        return source.Expression.IsPlanned()
            ? CountRankedAsync(RankingUnder(source), ticks, cancellationToken)
            : CountPlainAsync(source, ticks, cancellationToken);
    }

    /// <summary>Counts each facet's values among all the rows of a ranking, under the ticks of all the other facets.</summary>
    /// <inheritdoc cref="CountFacetsAsync{T}(IQueryable{T}, Vocabulary{T}, IEnumerable{string}, CancellationToken)"/>
    public static Task<FacetCounts> CountFacetsAsync<T>(
        this IQueryable<Scored<T>> source,
        Vocabulary<T> vocabulary,
        IEnumerable<string> ticked,
        CancellationToken cancellationToken = default) =>
        CountRankedAsync(source, ReadForCounting(source, vocabulary, ticked), cancellationToken);

    /// <summary>Finds the values of one facet whose labels match a text, as <c>Search</c> would match them.</summary>
    /// <typeparam name="T">The type of the rows.</typeparam>
    /// <param name="source">The rows before <c>WhereFacets</c>.</param>
    /// <param name="vocabulary">The facets. Its limit on values does not apply.</param>
    /// <param name="facet">The name of a category, a set of tags or a hierarchy.</param>
    /// <param name="text">What was typed. Without words, every value matches.</param>
    /// <param name="ticked">The ticked terms. Each value is counted under those of the other facets.</param>
    /// <param name="take">How many values to give at most.</param>
    /// <param name="cancellationToken">Stops the statements.</param>
    /// <returns>The values that hold the most typed words, by falling count.</returns>
    /// <exception cref="ArgumentException">There is no such facet, or the text or the terms are refused.</exception>
    public static Task<IReadOnlyList<FacetValue>> FindFacetValuesAsync<T>(
        this IQueryable<T> source,
        Vocabulary<T> vocabulary,
        string facet,
        string? text,
        IEnumerable<string> ticked,
        int take = 10,
        CancellationToken cancellationToken = default) => FindAsync(
            Read(source, vocabulary, ticked),
            facet,
            text,
            take,
            (others, only, own) => source.WhereFacets(vocabulary, others).CountFacetsAsync(new Vocabulary<T>(only), own, cancellationToken));

    /// <summary>Finds the values of one facet whose labels match a text, among all the rows of a ranking.</summary>
    /// <inheritdoc cref="FindFacetValuesAsync{T}(IQueryable{T}, Vocabulary{T}, string, string, IEnumerable{string}, int, CancellationToken)"/>
    public static Task<IReadOnlyList<FacetValue>> FindFacetValuesAsync<T>(
        this IQueryable<Scored<T>> source,
        Vocabulary<T> vocabulary,
        string facet,
        string? text,
        IEnumerable<string> ticked,
        int take = 10,
        CancellationToken cancellationToken = default) => FindAsync(
            Read(source, vocabulary, ticked),
            facet,
            text,
            take,
            (others, only, own) => source.WhereFacets(vocabulary, others).CountFacetsAsync(new Vocabulary<T>(only), own, cancellationToken));

    private static Task<IReadOnlyList<FacetValue>> FindAsync(
        Ticks ticks, string facet, string? text, int take, Func<IEnumerable<string>, Lexicon, IEnumerable<string>, Task<FacetCounts>> count)
    {
        var searchable = ticks.Lexicon.Panel.Where(each => each is { Ranges: null, IsInterval: false }).ToList();
        var found = searchable.Find(each => each.Name == facet) ?? throw new ArgumentException(
            $"The vocabulary has no category, tags or hierarchy named '{facet}'. Give one of: {string.Join(", ", searchable.Select(each => each.Name))}.",
            nameof(facet));
        var others = ticks.Facets.Except([found]).SelectMany(each => ticks.Values[each], (_, tick) => tick.Term);
        return ListAsync(new(text), Check.AtLeastOne(take));

        async Task<IReadOnlyList<FacetValue>> ListAsync(LabelSearch search, int most)
        {
            var own = ticks.Values[found].Select(tick => tick.Term);
            var counts = await count(others.Concat(ticks.Named.Select(term => term.Name)), ticks.Lexicon.Only([facet]), own).ConfigureAwait(false);
            return search.Among(counts.Facets[facet].Where(value => value.Count > 0), most).Values;
        }
    }

    private static Ticks Read<T>(IQueryable source, Vocabulary<T> vocabulary, IEnumerable<string> ticked)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(vocabulary);
        return new(vocabulary.Lexicon, ticked);
    }

    private static Ticks ReadForCounting<T>(IQueryable source, Vocabulary<T> vocabulary, IEnumerable<string> ticked)
    {
        var ticks = Read(source, vocabulary, ticked);
        return ticks.Lexicon.Panel.FirstOrDefault(facet => ticks.Lexicon.Named(facet.Name) is not null) is { } clash
            ? throw new ArgumentException(
                $"'{clash.Name}' names both a term and a family of values, so two facets would share it. Rename one.",
                nameof(vocabulary))
            : ticks;
    }

    private static ArgumentException NotOnRanking(IQueryable source) => new(
        source.Expression.Chain().FirstOrDefault(Operators.IsOurs)?.Method.Name == nameof(RelaxQueryableExtensions.Relax)
            ? "Relax chooses a few rows, which have no facets. Call WhereFacets and CountFacetsAsync on its source."
            : "Facets are those of a ranking's own rows. Call WhereFacets and CountFacetsAsync before the Select that "
                + "follows the ranking, with a vocabulary of the ranked type.",
        nameof(source));

    /// <summary>The ranking of which the query only takes the items.</summary>
    private static IQueryable<Scored<T>> RankingUnder<T>(IQueryable<T> source) =>
        source.Expression is MethodCallExpression call && call.SelectsItems() && typeof(Scored<T>).IsAssignableFrom(call.Arguments[0].ElementType())
            ? source.Provider.CreateQuery<Scored<T>>(call.Arguments[0])
            : throw NotOnRanking(source);

    private static PlanProvider PlannerOf(IQueryable ranking) =>
        PlanProvider.Unwrap(ranking)?.Planner ?? throw NotOnRanking(ranking);

    private static RowPlan<T> PlanOf<T>(IQueryable<Scored<T>> ranking) =>
        PlannerOf(ranking).Plan(ranking.Expression, byRows: true) as RowPlan<T> ?? throw NotOnRanking(ranking);

    private static IQueryable<Scored<T>> Filtered<T>(IQueryable<Scored<T>> ranking, Ticks ticks)
    {
        IQueryable<Scored<T>> Where(Expression test)
        {
            var scored = Expression.Parameter(typeof(Scored<T>), "row");
            var body = Trees.Replace(ticks.Lexicon.Row, Expression.Property(scored, nameof(Scored<>.Item)), test);
            return ranking.Where(Expression.Lambda<Func<Scored<T>, bool>>(body, scored));
        }

        Expression TestBy(FacetWriter writer) => ticks.TestOf(writer, ticks.Facets)!;
        if (ticks.IsEmpty || !ranking.Expression.IsPlanned())
        {
            return ticks.IsEmpty
                ? ranking
                : Where(TestBy(new FormalContext(ranking.Select(row => row.Item), ticks.Lexicon).Writer));
        }

        var (shape, layout) = PlannerOf(ranking).Read(ranking.Expression);
        var writer = shape.ItemType == typeof(T)
            ? new FacetWriter(layout.Source, ticks.Lexicon.Row)
            : throw NotOnRanking(ranking);
        var (test, forObjects) = (TestBy(writer), writer.ForLoadedRows());
        var filtered = Where(test);

        // Rows without a key are tested as objects, unless the filter goes into the ranking's own statement.
        return forObjects != writer && layout.ReadsInMemory(test)
            && PlanOf(filtered).Ranker.StepsApplied == PlanOf(ranking).Ranker.StepsApplied
                ? Where(TestBy(forObjects))
                : filtered;
    }

    private static async Task<FacetCounts> CountPlainAsync(
        IQueryable source, Ticks ticks, CancellationToken cancellationToken)
    {
        using var run = new QueryRun(source.Provider, "CountFacets", isAsync: true, cancellationToken);
        var rows = RowCounter.Of(new FormalContext(source, ticks.Lexicon).Writer, run);
        return await FacetCounter.CountAsync(rows, ticks, run).ConfigureAwait(false);
    }

    private static async Task<FacetCounts> CountRankedAsync<T>(
        IQueryable<Scored<T>> ranking, Ticks ticks, CancellationToken cancellationToken)
    {
        if (PlanProvider.Unwrap(ranking)?.Planner is not { } planner)
        {
            return await CountPlainAsync(ranking.Select(row => row.Item), ticks, cancellationToken)
                .ConfigureAwait(false);
        }

        // After an operator such as Distinct, one of ours that keeps every row makes those rows a plan's own.
        var shape = planner.Read(ranking.Expression).Shape;
        var plan = PlanOf(shape.Tail is [] || shape.ItemType != typeof(T) ? ranking : ranking.Rescaled());
        using var run = planner.StartRun($"{plan.Description} > CountFacets", isAsync: true, cancellationToken);
        var rows = await RowCounter.OfAsync(plan, ticks.Lexicon.Row, run).ConfigureAwait(false);
        return await FacetCounter.CountAsync(rows, ticks, run).ConfigureAwait(false);
    }
}
