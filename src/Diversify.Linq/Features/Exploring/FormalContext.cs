using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>Which rows have which terms: a source and a vocabulary, as conditions on the lexicon's row.</summary>
internal sealed class FormalContext(IQueryable source, Lexicon lexicon)
{
    // Up to this many tags of one set, each gets a subquery that an index can serve. Planners choke on many.
    private const int SeparateTags = 4;

    public IQueryProvider Provider => source.Provider;

    public Lexicon Lexicon => lexicon;

    public FacetWriter Writer { get; } = new(new(source.Expression, source.Provider), lexicon.Row);

    /// <summary>Gives the source's rows, to be counted in one run.</summary>
    public Func<FacetWriter, QueryRun, RowCounter> CounterOf { get; init; } = RowCounter.Of;

    /// <summary>The rows that pass some tests, as a query on which EF's async methods work, for a list too.</summary>
    public IQueryable<T> Query<T>(params Expression?[] tests) => AsyncList.Over(Provider)
        .CreateQuery<T>(tests.Aggregate(Writer.Source.Query, (rows, test) => rows.Where(lexicon.Row, test)));

    public Expression Holds(Term term) => term.Test(Writer);

    /// <summary>The test that a row has all the terms; null for none.</summary>
    public Expression? HoldsAll(IEnumerable<Term> terms)
    {
        var tests = new List<Expression>();
        foreach (var family in InOrder(terms).GroupBy(term => (term as ValueTerm)?.Facet))
        {
            var separate = family.Key is { IsTags: true } ? SeparateTags : int.MaxValue;
            tests.AddRange(family.Take(separate).Select(Holds));
            tests.AddRange(family.Skip(separate).Chunk(ConditionSet.WordBits).Select(word => Expression.Equal(
                WordOf(word), Expression.Constant(int.MaxValue >> (ConditionSet.WordBits - word.Length)))));
        }

        return Trees.AllPresent(tests);
    }

    /// <summary>The integers that tell which of the terms a row has.</summary>
    public Expression[] MaskOf(IEnumerable<Term> terms) => [.. terms.Chunk(ConditionSet.WordBits).Select(WordOf)];

    /// <summary>The terms in the order in which a statement holds them.</summary>
    public Term[] InOrder(IEnumerable<Term> terms) =>
        lexicon.InOrder(terms) is var ordered && ordered.Length <= ExploreLimits.TermsAtOnce
            ? ordered
            : throw new InvalidOperationException(
                $"A query holds at most {ExploreLimits.TermsAtOnce} terms, and these rows share {ordered.Length}. "
                + "Use fewer tags.");

    private Expression WordOf(Term[] terms)
    {
        var parts = terms.Index()
            .GroupBy(bit => bit.Item is ValueTerm { Facet.IsTags: true } tag ? tag.Facet : null)
            .SelectMany(bits => bits.Key is { } tags
                ? [Writer.TagBits(tags, [.. bits.Select(bit => (bit.Index, ((ValueTerm)bit.Item).Value))])]
                : bits.Select(bit => Conditions.NumberIf(Holds(bit.Item), 1 << bit.Index)));
        return Trees.Balanced([.. parts], Expression.Add);
    }
}
