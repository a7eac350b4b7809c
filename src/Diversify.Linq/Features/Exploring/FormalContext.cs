using Diversify.Linq.Degrees;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Exploring;

/// <summary>Which rows have which terms: a source and a vocabulary, as conditions for the source's own provider.</summary>
internal sealed class FormalContext(QuerySource source, IQueryProvider provider, Lexicon lexicon)
{
    // Up to this many tags of one set, each gets a subquery that an index can serve. Planners choke on many.
    private const int SeparateTags = 4;

    public FormalContext(IQueryable source, Lexicon lexicon)
        : this(new(source.Expression, source.Provider), source.Provider, lexicon)
    {
    }

    public IQueryProvider Provider => provider;

    public Expression Source => source.Query;

    public Schema Schema => source.Schema;

    /// <summary>Whether the rows are entities, each of which comes once.</summary>
    public bool HasEachEntityOnce => source.EntityType is not null && source.Identity.IsUnique;

    /// <summary>Whether conditions stay as a caller would write them, since they may run on loaded rows.</summary>
    public bool IsAsWritten { get; init; }

    public Lexicon Lexicon => lexicon;

    /// <summary>Stands in for the survey of the table. Answers are the same whatever it gives.</summary>
    public Func<Estimates>? Estimator { get; init; }

    /// <summary>The sets of tags that rows are joined to. Every other facet is a column to group by.</summary>
    public IReadOnlyList<TagJoin> Joins =>
        field ??= [.. lexicon.Facets
            .Where(facet => facet.IsTags)
            .Select(facet => TagJoin.For(this, facet))
            .OfType<TagJoin>()];

    /// <summary>The facets that need no join: categories, and columns of tags that cannot be joined.</summary>
    public IReadOnlyList<Facet> ColumnFacets => field ??= [.. lexicon.Facets.Except(Joins.Select(join => join.Facet))];

    private Schema Meaning => IsAsWritten ? Schema.None : Schema;

    /// <summary>The same rows, seen through other terms.</summary>
    public FormalContext With(Lexicon other) => new(source, provider, other) { Estimator = Estimator };

    /// <summary>Some rows as a query for the caller. EF's async methods work on it, on a list too.</summary>
    public IQueryable<T> Query<T>(Expression rows) => AsyncList.Over(provider).CreateQuery<T>(rows);

    /// <summary>The rows that have all the terms.</summary>
    public Expression RowsWith(IEnumerable<Term> terms)
    {
        var conditions = new List<Expression>();
        foreach (var family in InOrder(terms).GroupBy(term => (term as ValueTerm)?.Facet))
        {
            var separate = family.Key is { IsTags: true } ? SeparateTags : int.MaxValue;
            conditions.AddRange(family.Take(separate).Select(Holds));
            conditions.AddRange(TermMask.HasAll(this, family.Skip(separate)));
        }

        return conditions.Count == 0 ? Source : Source.Where(lexicon.Row, Trees.AllOf(conditions));
    }

    /// <summary>Those of the rows that lack a term.</summary>
    public Expression Without(Expression rows, Term term) => rows.Where(lexicon.Row, Conditions.Fails(Holds(term)));

    /// <summary>The terms in the order in which a statement holds them.</summary>
    public Term[] InOrder(IEnumerable<Term> terms) =>
        lexicon.InOrder(terms) is var ordered && ordered.Length <= ExploreLimits.TermsAtOnce
            ? ordered
            : throw new InvalidOperationException(
                $"A query holds at most {ExploreLimits.TermsAtOnce} terms, and these rows share {ordered.Length}. "
                + "Use fewer tags.");

    /// <summary>Whether the lexicon's row has a term.</summary>
    public Expression Holds(Term term) => term switch
    {
        CrispTerm crisp => Meaning.Test(crisp.Condition),
        TestTerm ready => ready.Test,
        ValueTerm { Facet: { Ranges: { } ranges } facet, Value: int range } =>
            ranges.Holds(QuantityOf(facet.Value), Schema.Database, range, range),
        FuzzyTerm fuzzy => Reaches(fuzzy),
        ValueTerm { Facet: { IsTags: true } facet } tag => IsColumn(facet)
            ? Expression.Call(
                typeof(Enumerable), nameof(Enumerable.Contains), [facet.ValueType], TagsOf(facet), tag.Parameter)
            : HasTag(facet, stored => Conditions.Equal(stored, tag.Parameter)),
        ValueTerm value => Conditions.Equal(ValueOf(value.Facet), value.Parameter),
        _ => Expression.Constant(false),
    };

    /// <summary>Whether the tags are a primitive collection, for which a provider has a test of its own.</summary>
    public bool IsColumn(Facet tags) => Schema.PropertyOf(tags.Value) is not null;

    /// <summary>An EXISTS. EF would turn <c>Any(tag => tag == value)</c> into an IN, which reads every tag.</summary>
    public Expression HasTag(Facet facet, Func<Expression, Expression> test)
    {
        var tag = Expression.Parameter(facet.ValueType, "tag");
        Expression Call(string name, params Expression[] arguments) =>
            Expression.Call(typeof(Enumerable), name, [tag.Type], arguments);

        var isWanted = Expression.Lambda(test(tag), tag);
        return IsColumn(facet)
            ? Call(nameof(Enumerable.Any), TagsOf(facet), isWanted)
            : Call(nameof(Enumerable.Any), Call(nameof(Enumerable.Where), TagsOf(facet), isWanted));
    }

    public Quantity QuantityOf(Expression value) => new(value, Meaning);

    /// <summary>The row's value of a category, the number of its range, or its tags as they are stored.</summary>
    public Expression ValueOf(Facet facet) => facet.Ranges is { } ranges
        ? ranges.Choose(QuantityOf(facet.Value), Schema.Database, range => Expression.Constant(range, typeof(int?)))
        : facet.ValueType.NonNullable() == typeof(DateTimeOffset)
            && !Schema.Database.ComparesByValue(typeof(DateTimeOffset))
            && Schema.PropertyOf(facet.Value)?.GetValueConverter() is null
            ? throw new NotSupportedException(
                $"{Schema.Database.Name} holds {facet.Value} as text, "
                + "so it cannot tell that two offsets give one instant. Store a UTC DateTime, "
                + "or declare named terms on another column.")
            : Meaning.Value(facet.Value);

    /// <summary>The row's tags. In a list, null stands for none, as it does in a database.</summary>
    public Expression TagsOf(Facet facet) => source.IsList
        ? Expression.Coalesce(
            ValueOf(facet).ConvertTo(typeof(IEnumerable<>).MakeGenericType(facet.ValueType)),
            Expression.NewArrayInit(facet.ValueType))
        : facet.Value;

    /// <summary>The test by which <c>Fuzzy</c> would return the row: the cut, which an index can serve, then the degree.</summary>
    private Expression Reaches(FuzzyTerm term)
    {
        var formula = new ScoreFormula(
            term.Condition, Expression.Constant(term.Alpha), new DegreeContext(Meaning, term.Logic, Values.Current));
        var admits = formula.Admits(formula.Score, formula.Lowest);
        return !Schema.Database.RunsInProcess && !IsAsWritten && formula.CutAt(formula.Lowest).Test is { } cut
            ? Expression.AndAlso(cut, admits)
            : admits;
    }
}
