using System.Net;
using System.Text.Json.Nodes;
using Diversify.Linq;
using Microsoft.AspNetCore.Builder;

namespace Playground.Tests.InstantSearch;

public class EndpointTests(MusicShop shop) : IClassFixture<MusicShop>
{
    public static TheoryData<string, string> Refused => new()
    {
        { """ "aroundLatLng": "1,2" """, "aroundLatLng is not supported" },
        { """ "filters": "Genre:Rock" """, "filters is not supported" },
        { """ "typoTolerance": false """, "typoTolerance is not supported" },
        { """ "facets": ["Bytes"] """, "facets names 'Bytes', which is no facet" },
        { """ "facetFilters": ["Bytes:1"] """, "facetFilters names 'Bytes'" },
        { """ "facetFilters": ["Genre:-Rock"] """, "facetFilters cannot exclude" },
        { """ "facetFilters": [["Genre:Rock", "Media:x"]] """, "facetFilters can join only" },
        { """ "facetFilters": ["Small:false"] """, "facetFilters cannot take 'Small:false'" },
        { """ "facetFilters": [[["Genre:Rock"]]] """, "facetFilters must be a text" },
        { """ "numericFilters": ["Seconds>5"] """, "numericFilters takes only" },
        { """ "numericFilters": ["Seconds>=NaN"] """, "numericFilters cannot take" },
        { """ "numericFilters": ["Genre=1"] """, "not declared as an Interval" },
        { """ "hitsPerPage": 101 """, "hitsPerPage must be a whole number from 0 to 100" },
        { """ "page": -1 """, "page must be" },
        { """ "page": 50 """, "page may reach the first 1000 hits" },
        { """ "attributesToSnippet": ["name:0"] """, "attributesToSnippet must read" },
        { """ "query": "\ud800" """, "not valid JSON" },
        { """ "query": "a b c d e f g h i j k l m" """, "query may have 12 words" },
        { $""" "query": "{new string('a', 201)}" """, "query must be a text of at most 200" },
        { $""" "facetFilters": [{string.Join(',', Enumerable.Repeat("\"Genre:Rock\"", 65))}] """, "may have 64 values" },
        { $""" "userToken": "{new string('a', 40_000)}" """, "The body may have 32768 bytes" },
        { "}}" + string.Concat(Enumerable.Repeat(""",{"indexName":"tracks"}""", 15)) + """,{"params":{""", "A batch may have 16 requests" },
        { """}},{"indexName":"Track","params":{""", "'Track' names no index" },
        { "{", "not valid JSON" },
    };

    [Theory, MemberData(nameof(Refused))]
    public async Task What_it_cannot_do_gets_a_400_that_names_it(string parameters, string message)
    {
        var response = await shop.PostAsync("""{"requests":[{"indexName":"tracks","params":{""" + parameters + "}}]}");

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(message, (string)JsonNode.Parse(await response.Content.ReadAsStringAsync())["message"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_applications_query_holds_for_hits_counts_bounds_and_facet_values()
    {
        var asked = new { query = "galactica", facets = "*" };
        var (everybody, staff) = (await shop.AskAsync(asked), await shop.AskAsync(asked, path: "/search?staff"));
        var drama = new { facetName = "Genre", facetQuery = "dram" };

        Assert.Equal((0, "[]", "{}"), ((int)everybody["nbHits"], everybody["hits"].ToJsonString(), everybody["facets_stats"].ToJsonString()));
        Assert.All(everybody["facets"].AsObject(), facet => Assert.Empty(facet.Value.AsObject()));
        Assert.Equal((int)staff["nbHits"], (int)staff["facets"]["Media"]["Protected MPEG-4 video file"]);
        Assert.Empty((await shop.AskAsync(drama))["facetHits"].AsArray());
        Assert.Equal("<em>Drama</em>", (string)(await shop.AskAsync(drama, path: "/search?staff"))["facetHits"][0]["highlighted"]);
    }

    [Fact]
    public async Task A_hit_holds_only_the_projection_and_its_highlights_are_encoded_for_tags_of_html()
    {
        string[] wanted = ["name", "bytes"];
        var hit = (await shop.AskAsync(new { query = "onerror zither" }))["hits"][0];
        var narrowed =
            (await shop.AskAsync(new { query = "onerror zither", attributesToRetrieve = wanted, attributesToHighlight = wanted }))["hits"][0];

        Assert.Equal(["id", "name", "composer", "album", "objectID", "_highlightResult"], hit.AsObject().Select(member => member.Key));
        Assert.Equal("&lt;img src=x <em>onerror</em>=alert(1)&gt; &amp; __ais-highlight__ <em>zither</em>", (string)hit["_highlightResult"]["name"]["value"]);
        Assert.Equal(("full", "none"), ((string)hit["_highlightResult"]["name"]["matchLevel"], (string)hit["_highlightResult"]["album"]["title"]["matchLevel"]));
        Assert.Equal(["name", "objectID", "_highlightResult"], narrowed.AsObject().Select(member => member.Key));
        Assert.Equal("name", Assert.Single(narrowed["_highlightResult"].AsObject()).Key);
    }

    [Fact]
    public async Task No_row_has_a_value_for_a_facet_that_a_nested_index_inherits()
    {
        var counted = await shop.AskAsync(new { facets = "Genre", query = "queen" }, "artists");
        var filtered = await shop.AskAsync(new { facetFilters = "Genre:Rock", query = "queen" }, "artists");

        Assert.Equal((1, "{}", 0), ((int)counted["nbHits"], counted["facets"].ToJsonString(), (int)filtered["nbHits"]));
    }

    [Fact]
    public async Task The_pages_end_at_the_depth_while_the_count_is_whole()
    {
        var last = await shop.AskAsync(new { hitsPerPage = 30, page = 33 });

        Assert.Equal((shop.Tracks.Count, 34), ((int)last["nbHits"], (int)last["nbPages"]));
        Assert.Equal(shop.Tracks[990..1_000].Select(t => t.TrackId), last["hits"].AsArray().Select(hit => (int)hit["id"]));
    }

    [Fact]
    public async Task Authorization_and_rate_limits_apply()
    {
        const string Body = """{"requests":[]}""";

        Assert.Equal(HttpStatusCode.Unauthorized, (await shop.PostAsync(Body, "/private")).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await shop.PostAsync(Body, "/limited")).StatusCode);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await shop.PostAsync(Body, "/limited")).StatusCode);
    }

    [Fact]
    public async Task A_client_that_goes_away_cancels_the_rest_of_its_batch()
    {
        using var leaving = new CancellationTokenSource();
        var (ended, queries) = (new TaskCompletionSource(), 0);
        shop.OnQuery = http =>
        {
            queries++;
            http.Response.OnCompleted(() => Task.FromResult(ended.TrySetResult()));
            leaving.Cancel();
            http.RequestAborted.WaitHandle.WaitOne(TimeSpan.FromSeconds(30));
        };

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => shop.PostAsync("""{"requests":[{"indexName":"watched"},{"indexName":"watched"}]}""", cancellationToken: leaving.Token));

        await ended.Task;
        Assert.Equal(1, queries);
    }

    [Fact]
    public async Task A_request_timeout_ends_a_batch()
    {
        var queries = 0;
        shop.OnQuery = http =>
        {
            queries++;
            http.RequestAborted.WaitHandle.WaitOne(TimeSpan.FromSeconds(30));
        };

        var response = await shop.PostAsync("""{"requests":[{"indexName":"watched"},{"indexName":"watched"}]}""", "/hurried");

        Assert.Equal(HttpStatusCode.GatewayTimeout, response.StatusCode);
        Assert.InRange(queries, 0, 1);
    }

    [Fact]
    public async Task A_mistake_in_the_declaration_stops_the_start()
    {
        await using var app = WebApplication.CreateSlimBuilder().Build();
        string Error(Action<InstantSearchIndex<Track>> declare) => Assert.Throws<InvalidOperationException>(
            () => app.MapInstantSearch<Chinook>("/", search => declare(search.Index("t", db => db.Set<Track>(), MusicShop.Fields)))).Message;

        Assert.Contains("Call Hits", Error(_ => { }), StringComparison.Ordinal);
        Assert.Contains("named 't'", Error(index => index.Hits(t => new { t.Name }).SortBy("t", rows => rows.OrderBy(r => r.Score))), StringComparison.Ordinal);
        Assert.Contains("cannot name", Error(index => index.Hits(t => new { t.Name }).Facets(Vocabulary.For<Track>().Term("a:b", t => true))), StringComparison.Ordinal);
    }
}
