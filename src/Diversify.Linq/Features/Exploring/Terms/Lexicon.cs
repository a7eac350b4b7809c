using System.Collections.Immutable;
using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>What a vocabulary declares, over one row parameter, and the naming that gives each term a name of its own.</summary>
internal sealed class Lexicon(
    ParameterExpression row, ImmutableArray<NamedTerm> namedTerms, ImmutableArray<Facet> facets, int valueLimit = int.MaxValue)
{
    public ParameterExpression Row => row;

    public ImmutableArray<NamedTerm> NamedTerms => namedTerms;

    /// <summary>Every facet, as a search page shows them.</summary>
    public ImmutableArray<Facet> Panel => facets;

    /// <summary>Those whose values are terms to explore by.</summary>
    public ImmutableArray<Facet> Facets { get; } = facets.RemoveAll(facet => !facet.IsFlat);

    /// <summary>How many values of a category or of tags a count lists, besides the ticked ones.</summary>
    public int ValueLimit => valueLimit;

    /// <summary>Whether a count lists every value of a hierarchy, whatever is ticked.</summary>
    public bool OpensTrees { get; private init; }

    private Dictionary<string, NamedTerm> NamedByName => field ??= namedTerms.ToDictionary(term => term.Name);

    public Lexicon With(NamedTerm term)
    {
        Refuse(
            namedTerms.Length == ExploreLimits.NamedTerms,
            $"A vocabulary holds at most {ExploreLimits.NamedTerms} named terms. "
            + "Use Category or Tags for families of terms.");
        Refuse(
            namedTerms.Any(other => other.Name == term.Name),
            $"The vocabulary already has a term named '{term.Name}'. Choose another name.");
        Refuse(
            FacetNamedIn(term.Name) is not null,
            $"The name '{term.Name}' reads as a value of a category or of tags. Choose another name.");
        return new(row, namedTerms.Add(term), facets, valueLimit);
    }

    public Lexicon With(Facet facet)
    {
        var (limit, kind) = facet.IsTags
            ? (ExploreLimits.TagSets, "sets of tags")
            : (ExploreLimits.Categories, "categories");
        Refuse(
            facets.Count(other => other.IsTags == facet.IsTags) == limit,
            $"A vocabulary holds at most {limit} {kind}. Leave some out.");
        Refuse(
            facets.Any(other => other.Name == facet.Name),
            facet.Name == ""
                ? "Only one set of tags can go without a name. Pass one as name."
                : $"The vocabulary already has values named '{facet.Name}'. Pass another name.");
        var clash = namedTerms.FirstOrDefault(term => term.Name.StartsWith(facet.Name + "=", StringComparison.Ordinal));
        Refuse(
            clash is not null,
            $"The term '{clash?.Name}' would read as one of these values. Rename it, or pass another name.");
        return new(row, namedTerms, facets.Add(facet), valueLimit);
    }

    public Lexicon WithValueLimit(int limit) => new(row, namedTerms, facets, limit);

    /// <summary>Just some facets and named terms, each with all its values.</summary>
    public Lexicon Only(IReadOnlyCollection<string> names) =>
        new(row, namedTerms.RemoveAll(term => !names.Contains(term.Name)), facets.RemoveAll(facet => !names.Contains(facet.Name))) { OpensTrees = true };

    /// <summary>The term for a value. A tag stands bare unless it would read as another term.</summary>
    public ValueTerm TermFor(Facet facet, object value)
    {
        var text = facet.TextOf(value);
        var bare = facet.Name == "" && text != "" && Named(text) is null && FacetNamedIn(text) is null;
        return new(bare ? text : $"{facet.Name}={text}", facet, value);
    }

    /// <summary>Sorts terms as they were declared, so that the order of asking does not multiply SQL texts.</summary>
    public Term[] InOrder(IEnumerable<Term> terms)
    {
        var byOwner = terms.ToLookup(term => (term as ValueTerm)?.Facet.Name);
        var others = byOwner[null].ToHashSet();
        return [.. namedTerms.Where(others.Contains), .. others.OfType<AbsentTerm>(), .. facets.SelectMany(facet => byOwner[facet.Name])];
    }

    public NamedTerm? Named(string name) => NamedByName.GetValueOrDefault(name);

    /// <summary>The facet and the value's text that a name stands for, given that it is no named term.</summary>
    public (Facet? Facet, string Text) Split(string name) =>
        FacetNamedIn(name) is { } facet
            ? (facet, name[(facet.Name.Length + 1)..])
            : (facets.FirstOrDefault(other => other.Name == ""), name);

    private Facet? FacetNamedIn(string name) =>
        name.IndexOf('=', StringComparison.Ordinal) is >= 0 and var end
            ? facets.FirstOrDefault(facet => name.AsSpan(0, end).SequenceEqual(facet.Name))
            : null;

    private static void Refuse(bool refused, string message)
    {
        if (refused)
        {
            throw new ArgumentException(message);
        }
    }
}
