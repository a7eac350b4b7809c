using System.Collections.Immutable;
using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>Something that a row has or lacks.</summary>
internal abstract record Term(string Name)
{
    public static IReadOnlySet<string> NamesOf(IEnumerable<Term> terms) =>
        terms.Select(term => term.Name).ToImmutableSortedSet(StringComparer.Ordinal);

    /// <summary>Whether the lexicon's row has it.</summary>
    public Expression Test(FacetWriter writer) => this switch
    {
        CrispTerm crisp => writer.Test(crisp.Condition),
        FuzzyTerm fuzzy => writer.Reaches(fuzzy.Condition, fuzzy.Alpha, fuzzy.Logic),
        ValueTerm value => writer.Has(value.Facet, value.Value),
        _ => Expression.Constant(false),
    };
}

/// <summary>A term that is declared with a condition of its own.</summary>
internal abstract record NamedTerm(string Name) : Term(Name);

/// <summary>A term with a Boolean condition on the lexicon's row.</summary>
internal sealed record CrispTerm(string Name, Expression Condition) : NamedTerm(Name);

/// <summary>A term held by the rows that a call of <c>Fuzzy</c> would return.</summary>
internal sealed record FuzzyTerm(string Name, Expression Condition, double Alpha, Logic Logic) : NamedTerm(Name);

/// <summary>One value of a category, or one tag.</summary>
internal sealed record ValueTerm(string Name, Facet Facet, object Value) : Term(Name);

/// <summary>A name that stands for nothing, so no row has it.</summary>
internal sealed record AbsentTerm(string Name) : Term(Name);
