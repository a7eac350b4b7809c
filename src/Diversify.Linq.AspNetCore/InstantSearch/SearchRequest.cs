using System.Globalization;
using System.Text.Json;
using Diversify.Linq.Text;

namespace Diversify.Linq.AspNetCore;

/// <summary>One request of a batch, checked. See https://www.algolia.com/doc/api-reference/search-api-parameters/.</summary>
internal sealed class SearchRequest
{
    private const int LongestTag = 64;
    private const int MostSnippetWords = 200;

    private static readonly TextSettings AnyFields = TextSearch.For<string>().Field(text => text).Settings;

    private readonly InstantSearchLimits _limits;
    private readonly FilterReader _reader;

    public SearchRequest(JsonElement request, Dictionary<string, ServedIndex> indexes, InstantSearchLimits limits)
    {
        var members = Members(new("a request", request)).ToDictionary(member => member.Name);
        var name = members.Remove("indexName", out var given) ? given.Text() : throw new RefusedException("A request needs an indexName.");
        (_limits, Index) = (limits, indexes.GetValueOrDefault(name) ?? throw new RefusedException($"The indexName '{name}' names no index."));
        (_reader, HitsPerPage, ValuesPerFacet) = (new(Index, indexes.Values), Math.Min(20, limits.HitsPerPage), Math.Min(100, limits.FacetValues));

        // Some clients put the parameters beside the index's name.
        foreach (var parameter in members.Values.SelectMany(member => member.Name == "params" ? Members(member) : [member]))
        {
            Read(parameter);
        }

        _ = Filters.Sum(terms => terms.Count) <= Math.Min(limits.Filters, Exploring.ExploreLimits.Ticks) ? 0
            : throw new RefusedException($"facetFilters and numericFilters may have {limits.Filters} values.");
        _ = Page == 0 || (long)Page * HitsPerPage < limits.Depth ? 0
            : throw new RefusedException($"page may reach the first {limits.Depth} hits.");
        _ = FacetText is null || SearchedFacet is not null ? 0 : throw new RefusedException("facetQuery needs a facet.");
    }

    public ServedIndex Index { get; }

    public string Text { get; private set; } = "";

    public int Page { get; private set; }

    public int HitsPerPage { get; private set; }

    public int Depth => _limits.Depth;

    /// <summary>A row must have one term of each, so none passes an empty one.</summary>
    public List<List<string>> Filters { get; } = [];

    public List<FacetAttribute> Facets { get; private set; } = [];

    public int ValuesPerFacet { get; private set; }

    /// <summary>Set if it asks for a facet's values, and not for hits.</summary>
    public FacetAttribute? SearchedFacet { get; private set; }

    public string? FacetText { get; private set; }

    public int FacetHits { get; private set; } = 10;

    public HitMarkup Markup { get; private set; } = new();

    private static List<Parameter> Members(Parameter parent) => parent.Value.ValueKind == JsonValueKind.Object
        ? [.. parent.Value.EnumerateObject().Select(member => new Parameter(member.Name, member.Value))]
        : throw parent.Refused("must be an object");

    private static (string Attribute, int Words) SnippetOf(Parameter entry) => entry.Text().Split(':', 2) switch
    {
        [var attribute] => (attribute, 10),
        [var attribute, var count] when int.TryParse(count, NumberStyles.None, CultureInfo.InvariantCulture, out var words)
            && words is > 0 and <= MostSnippetWords => (attribute, words),
        _ => throw entry.Refused($"must read 'attribute:words', with 1 to {MostSnippetWords} words"),
    };

    private void Read(Parameter given) => _ = given.Name switch
    {
        _ when given.Value.ValueKind == JsonValueKind.Null => default(object),
        "query" => Text = TextOf(given),
        "page" => Page = given.Number(int.MaxValue),
        "hitsPerPage" => HitsPerPage = given.Number(_limits.HitsPerPage),
        "facets" => Facets = [.. given.Items()
            .SelectMany(item => item.Text() == "*" ? Index.Attributes.All : [_reader.Named(item.Text(), item)]).Where(_reader.IsOwn).Distinct()],
        "facetFilters" or "numericFilters" => AddFilters(given),
        "maxValuesPerFacet" => ValuesPerFacet = given.Number(_limits.FacetValues),
        "facet" or "facetName" => SearchedFacet = Index.Attributes.Find(given.Text()) is { HasValues: true } facet
            ? facet
            : throw given.Refused("must name a facet of this index that has values to search"),
        "facetQuery" => FacetText = TextOf(given),
        "maxFacetHits" => FacetHits = given.Number(_limits.FacetValues),
        "highlightPreTag" => Markup = Markup with { PreTag = given.Text(LongestTag) },
        "highlightPostTag" => Markup = Markup with { PostTag = given.Text(LongestTag) },
        "snippetEllipsisText" => Markup = Markup with { Ellipsis = given.Text(LongestTag) },
        "attributesToRetrieve" => Markup = Markup with { Retrieved = NamesOf(given) },
        "attributesToHighlight" => Markup = Markup with { Highlighted = NamesOf(given) },
        "attributesToSnippet" => Markup = Markup with { Snippets = given.Items().ConvertAll(SnippetOf) },

        // These leave the answer as it is.
        "analytics" or "analyticsTags" or "clickAnalytics" or "userToken" or "enableABTest" or "percentileComputation" => null,
        "type" when given.Text() is "default" or "facet" => null,
        "sortFacetValuesBy" when given.Text() is "count" => null,
        "filters" or "tagFilters" or "optionalFilters" or "ruleContexts" when given.Value.GetRawText() is "\"\"" or "[]" => null,
        _ => throw given.Refused("is not supported"),
    };

    private static List<string> NamesOf(Parameter given) => given.Items().ConvertAll(item =>
        item.Text() is var name && !name.StartsWith('-') && !name.Contains('.', StringComparison.Ordinal)
            ? name
            : throw given.Refused("takes the names of a hit's own members, or *"));

    private string TextOf(Parameter given)
    {
        var text = given.Text(Math.Min(_limits.TextLength, Limits.SearchCharacters));
        try
        {
            return new TextQuery(text, Index.Settings ?? AnyFields) is var query && query.Words.Length + query.Phrases.Count <= _limits.Words
                ? text
                : throw given.Refused($"may have {_limits.Words} words");
        }
        catch (ArgumentException tooMany)
        {
            throw given.Refused($"is too long: {tooMany.Message}");
        }
    }

    private List<List<string>> AddFilters(Parameter given)
    {
        foreach (var alternatives in given.Items().Select(item => item.Items().ConvertAll(_reader.TickOf)).Where(ticks => ticks is not []))
        {
            Filters.Add(alternatives.TrueForAll(tick => tick.Attribute.Owner == alternatives[0].Attribute.Owner)
                ? [.. alternatives.Where(tick => _reader.IsOwn(tick.Attribute)).Select(tick => tick.Term)]
                : throw given.Refused("can join only the values of one attribute by OR"));
        }

        return Filters;
    }
}
