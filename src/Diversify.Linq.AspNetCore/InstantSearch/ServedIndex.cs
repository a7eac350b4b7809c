using System.Text.Json;
using System.Text.Json.Nodes;
using Diversify.Linq.Exploring;
using Diversify.Linq.Text;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;

namespace Diversify.Linq.AspNetCore;

/// <summary>Runs the application's projection.</summary>
internal delegate Task<List<JsonObject>> HitReader<in T>(IQueryable<T> rows, JsonSerializerOptions json, CancellationToken cancellationToken);

/// <summary>What one <c>indexName</c> stands for.</summary>
internal abstract record ServedIndex(string Name, FacetAttributes Attributes)
{
    /// <summary>Null if its fields are the generated ones.</summary>
    public abstract TextSettings? Settings { get; }

    public abstract Task<JsonObject> AnswerAsync(SearchRequest request, HttpContext http);
}

/// <summary>A request is counted under all its filters. For the counts beside a ticked box, the client sends another without those ticks.</summary>
internal sealed record ServedIndex<T>(
    string Name, FacetAttributes Attributes, Func<HttpContext, IQueryable<T>> Query, TextSearch<T>? Fields, HitReader<T> Hits)
    : ServedIndex(Name, Attributes)
{
    /// <summary>It may drop rows.</summary>
    public Func<IQueryable<Scored<T>>, IQueryable<Scored<T>>>? Shape { get; init; }

    public Func<IQueryable<Scored<T>>, IQueryable<Scored<T>>>? Order { get; init; }

    public override TextSettings? Settings => Fields?.Settings;

    public override async Task<JsonObject> AnswerAsync(SearchRequest request, HttpContext http)
    {
        var (source, vocabulary, cancellationToken) = (Query(http), new Vocabulary<T>(Attributes.Lexicon), http.RequestAborted);
        var matches = request.Filters.Aggregate(
            source.Search(request.Text, Fields).AsQueryable(), (rows, terms) => terms is [] ? rows.Where(_ => false) : rows.WhereFacets(vocabulary, terms));
        List<FacetAttribute> asked = request.SearchedFacet is { } searched ? [searched] : request.Facets;
        var counts = asked is [] ? null
            : await matches.CountFacetsAsync(
                new Vocabulary<T>(Attributes.Lexicon.Only([.. asked.Select(each => each.Owner)])), [], cancellationToken).ConfigureAwait(false);
        if (request.SearchedFacet is not null)
        {
            return FacetHitsOf(request, counts!);
        }

        // A request for counts alone is spared the shaping.
        var isShaped = Shape is not null && (request.HitsPerPage > 0 || counts is null);
        var rows = isShaped ? Shape!(matches) : matches;
        var total = counts is null || isShaped ? await rows.CountAsync(cancellationToken).ConfigureAwait(false) : counts.Total;
        var (first, reached) = (request.Page * request.HitsPerPage, Math.Min(total, request.Depth));
        var hits = first >= reached || request.HitsPerPage == 0 ? [] : await Hits(
            (Order?.Invoke(rows) ?? rows).Skip(first).Take(Math.Min(request.HitsPerPage, request.Depth - first)).Select(row => row.Item),
            http.RequestServices.GetRequiredService<IOptions<JsonOptions>>().Value.SerializerOptions,
            cancellationToken).ConfigureAwait(false);
        var highlighter = hits is [] || request.Markup.MarksNothing ? null
            : await source.HighlighterAsync(request.Text, Fields, cancellationToken).ConfigureAwait(false);
        return new()
        {
            ["index"] = Name,
            ["query"] = request.Text,
            ["hits"] = new JsonArray([.. hits.Select((hit, place) => request.Markup.Apply(hit, first + place, highlighter))]),
            ["nbHits"] = total,
            ["page"] = request.Page,
            ["nbPages"] = request.HitsPerPage == 0 ? 0 : (int)Math.Ceiling((double)reached / request.HitsPerPage),
            ["hitsPerPage"] = request.HitsPerPage,
            ["facets"] = ObjectOf(asked, each => each.Name, each =>
                ObjectOf(each.ValuesIn(counts!).OrderByDescending(value => value.Count).Take(request.ValuesPerFacet), value => value.Label, value => value.Count)),
            ["facets_stats"] = ObjectOf(
                counts?.Bounds.ToList() ?? [], each => each.Key, each => new JsonObject { ["min"] = each.Value.Min, ["max"] = each.Value.Max }),
            ["exhaustiveNbHits"] = true,
            ["exhaustiveFacetsCount"] = true,
        };
    }

    private static JsonObject ObjectOf<TItem>(IEnumerable<TItem> items, Func<TItem, string> name, Func<TItem, JsonNode?> value) =>
        new(items.Select(item => KeyValuePair.Create(name(item), value(item))));

    private static JsonObject FacetHitsOf(SearchRequest request, FacetCounts counts)
    {
        var (values, highlighter) = new LabelSearch(request.FacetText).Among(request.SearchedFacet!.ValuesIn(counts), request.FacetHits);
        return new()
        {
            ["facetHits"] = new JsonArray([.. values.Select(value => new JsonObject
            {
                ["value"] = value.Label,
                ["highlighted"] = request.Markup.Marked(value.Label, highlighter.Highlight(value.Label)),
                ["count"] = value.Count,
            })]),
            ["exhaustiveFacetsCount"] = true,
        };
    }
}
