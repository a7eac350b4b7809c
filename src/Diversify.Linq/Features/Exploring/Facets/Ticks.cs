using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>One ticked value of a facet.</summary>
/// <param name="Term">The term as it was ticked.</param>
/// <param name="Text">What stands after its <c>=</c>.</param>
internal sealed record Tick(string Term, string Text);

/// <summary>The terms that a user has ticked, checked and sorted by facet.</summary>
internal sealed class Ticks
{
    public Ticks(Lexicon lexicon, IEnumerable<string> ticked)
    {
        ArgumentNullException.ThrowIfNull(ticked);
        var names = Check.NoNulls(ticked.Take(ExploreLimits.Ticks + 1), nameof(ticked));
        if (names.Length > ExploreLimits.Ticks || names.Any(name => name.Length > ExploreLimits.TickLength))
        {
            throw new ArgumentException(
                $"At most {ExploreLimits.Ticks} terms can be ticked, of at most {ExploreLimits.TickLength} "
                + "characters each. Tick fewer or shorter ones.",
                nameof(ticked));
        }

        var values = new List<(Facet Facet, Tick Tick)>();
        foreach (var name in names.Distinct().Where(name => lexicon.Named(name) is null))
        {
            var (facet, text) = lexicon.Split(name);
            values.Add((facet ?? throw new ArgumentException(Unknown(lexicon, name), nameof(ticked)), new(name, text)));
        }

        Lexicon = lexicon;
        Named = [.. lexicon.NamedTerms.Where(term => names.Contains(term.Name))];
        Values = values.ToLookup(value => value.Facet, value => value.Tick);
        Facets = [.. lexicon.Panel.Where(Values.Contains)];
    }

    public Lexicon Lexicon { get; }

    public NamedTerm[] Named { get; }

    /// <summary>The facets that have a tick, as they were declared.</summary>
    public Facet[] Facets { get; }

    public ILookup<Facet, Tick> Values { get; }

    public bool IsEmpty => Named.Length + Facets.Length == 0;

    /// <summary>Whether the lexicon's row has one of a facet's ticked values.</summary>
    public Expression TestOf(FacetWriter writer, Facet facet) =>
        new TickWriter(writer, facet).HasAny([.. Values[facet].Select(tick => tick.Text)]);

    /// <summary>The test of the ticked named terms and of some facets' ticks; null if there are none.</summary>
    public Expression? TestOf(FacetWriter writer, IEnumerable<Facet> facets) => Trees.AllPresent(
        [.. Named.Select(term => term.Test(writer)), .. facets.Select(facet => TestOf(writer, facet))]);

    private static string Unknown(Lexicon lexicon, string name)
    {
        var known = lexicon.Panel.Select(facet => facet.Name + "=")
            .Concat(lexicon.NamedTerms.Select(term => term.Name));
        var end = name.IndexOf('=', StringComparison.Ordinal);
        var nearest = NearestNames.To(end < 0 ? name : name[..(end + 1)], known);
        return $"The ticked term '{NearestNames.Shortened(name)}' belongs to no facet of the vocabulary. "
            + "Tick the Term of a counted value, such as 'Color=Blue'."
            + (nearest.Count == 0 ? "" : $" The nearest facets are '{string.Join("', '", nearest)}'.");
    }
}
