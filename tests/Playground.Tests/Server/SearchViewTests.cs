using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Playground.Tests.Server;

public class SearchViewTests(RunningPlayground playground)
{
    private static readonly string[] Searched = ["Artist", "Title", "Medium"];

    [Fact]
    public async Task Each_facet_is_counted_under_the_ticks_of_the_others()
    {
        string[] artists = ["Kossoff, Leon", "Freud, Lucian"];
        var answer = await AskAsync(new
        {
            text = "etching",
            k = 50,
            facets = new[] { "Artist", "Year" },
            ticked = artists.Select(artist => $"Artist={artist}").Append("Year=1996..2001"),
        });

        var etchings = Artwork.With("etching");
        var ofArtists = etchings.FindAll(work => artists.Contains(work.Artist));
        var ofYears = etchings.FindAll(work => work.Year is >= 1996 and < 2001);
        Assert.Equal(ofArtists.Count(ofYears.Contains), (int)answer["total"]);
        Assert.Equal(50, Works(answer).Count(ofArtists.Intersect(ofYears).Contains));
        Assert.Equal(
            ofArtists.CountBy(work => work.Year < 1996 ? 0 : work.Year < 2001 ? 1 : 2).OrderBy(range => range.Key)
                .Select(range => range.Value),
            answer["facets"][1]["values"].AsArray().Select(value => (int)value["count"]).Where(count => count > 0));

        var values = answer["facets"][0]["values"].AsArray();
        Assert.NotEmpty(values);
        Assert.All(values, value => Assert.Equal(
            ofYears.Count(work => work.Artist == (string)value["label"]), (int)value["count"]));
        Assert.Equal(ofYears.DistinctBy(work => work.Artist).Count(), (int)answer["facets"][0]["valueCount"]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_value_of_any_type_can_be_ticked_and_rows_without_one_are_counted(bool inMemory)
    {
        var table = await playground.OpenAsync("Name,Size,Sold\nred fox,1.5,yes\nred hen,2,yes\nred ant,2,no\nred owl,,yes\nred elk,2,\nsea cow,,yes");
        var answer = await playground.AskAsync(table, "search", JsonSerializer.Serialize(
            new { text = "red", k = 5, inMemory, facets = new[] { "Size", "Sold" }, ticked = new[] { "Size=2", "Sold=True" }, capOn = "Size", cap = 1 }));

        Assert.Equal([2], answer["rows"].AsArray().Select(row => (int)row["id"]));
        Assert.Equal(inMemory, (bool)answer["usedMemoryIndex"]);
        Assert.Equal(
            ["1.5:1 2:1, 1 missing", "False:1 True:1, 1 missing"],
            answer["facets"].AsArray().Select(facet =>
                $"{string.Join(' ', facet["values"].AsArray().Select(value => $"{value["label"]}:{value["count"]}"))}, {facet["missing"]} missing"));
    }

    [Fact]
    public async Task A_typo_is_forgiven_marked_and_corrected_through_the_index()
    {
        var answer = await AskAsync(new { text = "portriat", k = 10 });

        Assert.Equal("portrait", (string)answer["meant"]);
        Assert.Equal(10, Works(answer).Count);
        Assert.All(Marked(answer), words => Assert.Matches("(?i)^portraits?$", words.First()));
        Assert.Contains("_tokens", answer["evidence"]["statements"].ToJsonString());
    }

    [Fact]
    public async Task A_known_word_does_not_mark_its_neighbours()
    {
        var answer = await AskAsync(new { text = "paint digital", k = 50 });

        Assert.Null(answer["meant"]);
        Assert.Contains(Works(answer), work => work.Medium == "Digital print on paper");
        Assert.DoesNotContain("print", Marked(answer).SelectMany(words => words));
    }

    [Fact]
    public async Task The_boost_the_cap_and_variety_each_change_the_page_and_leave_the_total()
    {
        var boost = new { column = "Year", shape = "atLeast", value = "2005", tolerance = 5 };
        var plain = await AskAsync(new { text = "etching", k = 10 });
        var boosted = await AskAsync(new { text = "etching", k = 10, boost, boostWeight = 0.9 });
        var capped = await AskAsync(new { text = "etching", k = 10, capOn = "Artist", cap = 1 });
        var varied = await AskAsync(new { text = "etching", k = 10, variety = 0.9 });

        Assert.Contains(Works(plain), work => work.Year < 2000);
        Assert.All(Works(boosted), work => Assert.True(work.Year > 2003));
        Assert.True(Works(plain).DistinctBy(work => work.Artist).Count() < 10);
        Assert.Equal(10, Works(capped).DistinctBy(work => work.Artist).Count());
        Assert.True(Words(varied) > Words(plain));
        Assert.All([plain, boosted, capped, varied], answer =>
            Assert.Equal(Artwork.With("etching").Count, (int)answer["total"]));

        static int Words(JsonNode answer) =>
            Works(answer).SelectMany(work => $"{work.Title} {work.Medium}".Split(' ')).Distinct().Count();
    }

    [Theory]
    [InlineData("\"woodcut\" *")]
    [InlineData("'); <woodcut> --")]
    [InlineData("\0😀woodcut\0")]
    public async Task Signs_only_part_words_and_never_reach_the_SQL(string text)
    {
        var answer = await AskAsync(new { text, k = 5 });

        Assert.Equal(Artwork.With("woodcut").Count, (int)answer["total"]);
        Assert.All(answer["evidence"]["statements"].AsArray(), sent =>
            Assert.DoesNotContain("woodcut", (string)sent["sql"]));
    }

    [Theory]
    [InlineData("""{"text":"a\ud800","k":5}""", "text", "valid value")]
    [InlineData("""{"text":"","k":5,"ticked":["Colour=red"]}""", "ticked", "Colour=red")]
    [InlineData("""{"text":"","k":5,"ticked":[null]}""", "ticked", "null")]
    [InlineData("""{"text":"","k":5,"facets":["Colour"]}""", "facets", "Choose a column.")]
    [InlineData("""{"text":"","k":5,"cap":1.5}""", "cap", "whole number")]
    [InlineData("""{"text":"","k":5,"cap":1}""", "capOn", "Choose a column.")]
    [InlineData("""{"text":"","k":5,"boostWeight":1}""", "boost.column", "Choose a column.")]
    [InlineData("""{"text":"","k":5,"variety":2}""", "variety", "from 0 to 1")]
    [InlineData("""{"text":"","k":5,"weights":{"Title":-1}}""", "weights.Title", "from 0 to 100")]
    [InlineData("""{"text":"","k":5,"weights":{"Title":0,"Artist":0,"Medium":0}}""", "weights", "above 0")]
    public async Task An_invalid_setting_is_named(string settings, string field, string message)
    {
        var problem = await AskAsync(settings);

        Assert.Equal(field, (string)problem["field"]);
        Assert.Contains(message, (string)problem["message"]);
    }

    [Fact]
    public async Task The_longest_text_fits_the_address_and_a_longer_one_is_refused()
    {
        var longest = new string('語', 10_000);
        using var page = await playground.Client.GetAsync($"?view=search&search.text={longest}");
        var problem = await AskAsync(new { text = $"{longest}s", k = 5 });

        Assert.Equal(HttpStatusCode.OK, page.StatusCode);
        Assert.Equal(0, (int)(await AskAsync(new { text = longest, k = 5 }))["total"]);
        Assert.Equal("text", (string)problem["field"]);
        Assert.Contains("10000", (string)problem["message"]);
    }

    [Fact]
    public async Task First_searches_that_arrive_together_share_one_index_of_32_columns()
    {
        var columns = Enumerable.Range(1, 40).ToList();
        var table = await playground.OpenAsync(
            $"{string.Join(',', columns.Select(i => $"Name {i}"))}\n{string.Join(',', columns.Select(i => $"w{i}"))}");
        var answers = await Task.WhenAll(Enumerable.Range(31, 4).Select(i =>
            playground.AskAsync(table, "search", $$"""{"text":"w{{i}}","k":5}""")));

        Assert.Equal([1, 1, 0, 0], answers.Select(answer => (int)answer["total"]));
    }

    private static List<Artwork> Works(JsonNode answer) =>
        [.. answer["rows"].AsArray().Select(row => Artwork.All[(int)row["id"] - 1])];

    /// <summary>Each row's marked words.</summary>
    private static IEnumerable<IEnumerable<string>> Marked(JsonNode answer) =>
        answer["rows"].AsArray().Zip(answer["marks"].AsArray(), (row, marks) =>
            from column in Searched.Index()
            from range in marks[column.Item].AsArray()
            select ((string)row["cells"][column.Index + 1])[(int)range[0]..(int)range[1]]);

    private async Task<JsonNode> AskAsync(object settings)
    {
        var table = await playground.OpenFileAsync("artworks");
        var json = settings as string ?? JsonSerializer.Serialize(settings);
        using var response = await playground.Client.PostAsync(
            $"api/tables/{table["id"]}/search", new StringContent(json, Encoding.UTF8, "application/json"));
        return JsonNode.Parse(await response.Content.ReadAsStringAsync());
    }
}
