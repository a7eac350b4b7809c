using Diversify.Linq.Counting;
using Diversify.Linq.Exploring;

namespace Diversify.Linq.AspNetCore;

/// <summary>What the client counts or filters by: a facet, one level of a hierarchy, or a named term.</summary>
/// <param name="Name">The client's name for it.</param>
/// <param name="Owner">The name of the facet or the term.</param>
/// <param name="Facet">Null for a term.</param>
/// <param name="Depth">The level of a hierarchy.</param>
internal sealed record FacetAttribute(string Name, string Owner, Facet? Facet, int Depth = 0)
{
    // The client splits a path at every separator. This invisible mark keeps one inside a name from reading as one.
    private const string WordJoiner = "\u2060";

    public bool HasValues => Facet is not { IsInterval: true };

    private bool IsFlag => Facet?.ValueType is { } type && (Nullable.GetUnderlyingType(type) ?? type) == typeof(bool);

    /// <summary>Its values, each with the client's text for it as the label.</summary>
    public IEnumerable<FacetValue> ValuesIn(FacetCounts counts) => counts.Facets[Owner]
        .Where(value => value.Count > 0 && (Facet?.Levels is null || value.Term.AsSpan().Count(TreePath.Separator) == Depth))
        .Select(value => value with
        {
            Label = Facet is null ? "true"
                : Facet.Levels is not null ? string.Join(TreePath.Separator, TreePath.Split(value.Term[(Owner.Length + 1)..]).Select(Shown))
                : IsFlag ? value.Label.ToLowerInvariant()
                : value.Label,
        });

    /// <summary>The term for one of those texts; null if the client cannot filter so.</summary>
    public string? TermFor(string text) => Facet switch
    {
        null => text == "true" ? Owner : null,
        { IsInterval: true } => $"{Owner}={text}..{text}",
        { Levels: not null } => text.Split(TreePath.Separator) is var names && names.Length == Depth + 1
            ? $"{Owner}={TreePath.Join(names.Select(name => name.Replace($">{WordJoiner}", ">", StringComparison.Ordinal)))}"
            : null,
        _ => $"{Owner}={(IsFlag && bool.TryParse(text, out var flag) ? flag : text)}",
    };

    private static string Shown(string name) => name.Replace(">", $">{WordJoiner}", StringComparison.Ordinal);
}

/// <summary>A vocabulary as the client sees it.</summary>
internal sealed class FacetAttributes
{
    private readonly Dictionary<string, FacetAttribute> _byName = [];

    public FacetAttributes(Lexicon declared)
    {
        // The client has one text for a value, so a labelled category is counted and filtered by its labels.
        Lexicon = new(declared.Row, declared.NamedTerms, [.. declared.Panel.Select(facet => facet.Label ?? facet)]);
        All =
        [
            .. Lexicon.Panel.SelectMany(facet => facet.Levels?.Select((_, depth) => new FacetAttribute($"{facet.Name}.lvl{depth}", facet.Name, facet, depth))
                ?? [new(facet.Name, facet.Name, facet)]),
            .. Lexicon.NamedTerms.Select(term => new FacetAttribute(term.Name, term.Name, Facet: null)),
        ];
        if (All.Find(each => each.Name is "" || each.Name.AsSpan().ContainsAny(":<>=") || !_byName.TryAdd(each.Name, each)) is { } unusable)
        {
            throw new InvalidOperationException(
                $"InstantSearch cannot name the facet '{unusable.Name}'. Give each facet and term a name of its own, without :, <, > or =.");
        }
    }

    public Lexicon Lexicon { get; }

    public List<FacetAttribute> All { get; }

    public FacetAttribute? Find(string name) => _byName.GetValueOrDefault(name);
}
