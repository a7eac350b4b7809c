using Diversify.Linq.Degrees;
using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Counting;

/// <summary>Writes the values of facets, and tests of them, so that they mean the same on every source.</summary>
/// <param name="Source">The rows.</param>
/// <param name="Row">Stands for one of them, in the facets and in all that is written.</param>
internal sealed record FacetWriter(QuerySource Source, ParameterExpression Row)
{
    public Schema Schema => Source.Schema;

    /// <summary>The schema that spells out what is stored. It knows no column if the rows are loaded first.</summary>
    private Schema Meaning { get; init; } = Source.Schema;

    /// <summary>Leaves conditions as a caller would write them, for rows that are tested as objects.</summary>
    public FacetWriter ForLoadedRows() => Source.IsList ? this : this with { Meaning = Schema.None };

    public Expression Test(Expression condition) => Meaning.Test(condition);

    /// <summary>The test by which <c>Fuzzy</c> would return the row: a cut for an index, then the degree.</summary>
    public Expression Reaches(Expression degree, double alpha, Logic logic)
    {
        var formula = new ScoreFormula(degree, Expression.Constant(alpha), new(Meaning, logic, Values.Current));
        var admits = formula.Admits(formula.Score, formula.Lowest);
        return !Schema.Database.RunsInProcess && Meaning == Schema && formula.CutAt(formula.Lowest).Test is { } cut
            ? Expression.AndAlso(cut, admits)
            : admits;
    }

    public Quantity QuantityOf(Expression value) => new(value, Meaning);

    /// <summary>The row's value of a category, the number of its range, or its tags as they are stored.</summary>
    public Expression ValueOf(Facet facet) => facet.Ranges is { } ranges
        ? ranges.Choose(QuantityOf(facet.Value), Schema.Database)
        : facet.ValueType.NonNullable() == typeof(DateTimeOffset)
            && !Schema.Database.ComparesByValue(typeof(DateTimeOffset))
            && Schema.PropertyOf(facet.Value)?.GetValueConverter() is null
            ? throw new NotSupportedException(
                $"{Schema.Database.Name} holds {facet.Value} as text, "
                + "so it cannot tell that two offsets give one instant. Store a UTC DateTime, "
                + "or declare named terms on another column.")
            : Meaning.Value(facet.Value);

    /// <summary>The row's tags. In a list, null stands for none, as it does in a database.</summary>
    public Expression TagsOf(Facet facet) => Source.IsList
        ? Expression.Coalesce(
            ValueOf(facet).ConvertTo(typeof(IEnumerable<>).MakeGenericType(facet.ValueType)),
            Expression.NewArrayInit(facet.ValueType))
        : facet.Value;

    /// <summary>Whether the row has a value, a range by its number, or a tag.</summary>
    public Expression Has(Facet facet, object value) => facet switch
    {
        { Ranges: { } ranges } => ranges.Holds(QuantityOf(facet.Value), Schema.Database, (int)value, (int)value),
        _ when IsArray(facet) =>
            Call(nameof(Enumerable.Contains), facet.ValueType, TagsOf(facet), Trees.Parameter(value, facet.ValueType)),
        _ => HasAny(facet, stored => Conditions.Equal(stored, Trees.Parameter(value, facet.ValueType))),
    };

    /// <summary>Whether the row's value, or one of its tags, passes a test.</summary>
    public Expression HasAny(Facet facet, Func<Expression, Expression> test)
    {
        if (!facet.IsTags)
        {
            return test(ValueOf(facet));
        }

        // EF turns Any(tag => tag == value) into an IN, which reads every tag. After a Where it stays an EXISTS.
        var tag = Expression.Parameter(facet.ValueType, "tag");
        var isWanted = Expression.Lambda(test(tag), tag);
        return IsArray(facet)
            ? Call(nameof(Enumerable.Any), tag.Type, TagsOf(facet), isWanted)
            : Call(nameof(Enumerable.Any), tag.Type, Call(nameof(Enumerable.Where), tag.Type, TagsOf(facet), isWanted));
    }

    /// <summary>Whether it is a primitive collection, for which a provider has tests of its own.</summary>
    public bool IsArray(Facet facet) => facet.IsTags && Schema.PropertyOf(facet.Value) is not null;

    /// <summary>Whether it is read through a foreign key of the row, as a brand's name is.</summary>
    public bool IsInOtherTable(Facet facet) =>
        facet.Value.Contains(node => Schema.MemberOf(node) is INavigation { IsOnDependent: true });

    /// <summary>The sum of the bits of those tags that the row has, in one pass over them if it can.</summary>
    public Expression TagBits(Facet facet, List<(int Bit, object Value)> tags)
    {
        Expression Sum(Func<object, Expression> has) =>
            Trees.Balanced(tags.ConvertAll(one => Conditions.NumberIf(has(one.Value), 1 << one.Bit)), Expression.Add);
        if (tags.Count == 1 || !Schema.Database.CorrelatesDerivedTables)
        {
            return Sum(value => Has(facet, value));
        }

        var tag = Expression.Parameter(facet.ValueType, "tag");
        var bitOfTag = Expression.Lambda(Sum(value => Conditions.Equal(tag, Trees.Parameter(value, tag.Type))), tag);
        var bits = Expression.Call(
            typeof(Enumerable), nameof(Enumerable.Select), [tag.Type, typeof(int)], TagsOf(facet), bitOfTag);

        // A repeated tag adds its bit once.
        return Expression.Call(
            typeof(Enumerable), nameof(Enumerable.Sum), [], Call(nameof(Enumerable.Distinct), typeof(int), bits));
    }

    private static MethodCallExpression Call(string name, Type element, params Expression[] arguments) =>
        Expression.Call(typeof(Enumerable), name, [element], arguments);
}
