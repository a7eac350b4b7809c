using System.Net;
using System.Net.Http.Json;
using Diversify.Linq;

namespace Playground.Tests.Server;

/// <summary>Calls the search page of docs/search-endpoint.md over HTTP.</summary>
public class ShopTests(ShopServer shop) : IClassFixture<ShopServer>
{
    // Every speaker holds the word alike, so only the boost and then the key order them.
    private IEnumerable<ShopProduct> Speakers => shop.Products
        .Where(p => p.InStock && p.Name.EndsWith("speaker", StringComparison.Ordinal))
        .OrderByDescending(p => Math.Clamp(p.Rating, 3, 4.5))
        .ThenBy(p => p.Id);

    [Fact]
    public async Task Pages_are_parts_of_one_boosted_and_capped_ranking()
    {
        var (first, second) = (await GetAsync("search?text=speakers"), await GetAsync("search?text=speakers&page=2"));

        var kept = Speakers.GroupBy(p => p.Brand).SelectMany(brand => brand.Take(3)).ToHashSet();
        Assert.Equal(Speakers.Where(kept.Contains).Chunk(10), [first.Products, second.Products]);
        Assert.Equal((true, false), (first.HasNextPage, second.HasNextPage));
        Assert.Equal(Speakers.Count(), first.Total);
        Assert.Null(first.DidYouMean);
    }

    [Fact]
    public async Task Ticks_filter_the_rows_and_the_counts_of_the_other_facets()
    {
        var page = await GetAsync("search?text=speaker&ticked=Brand=Alto&ticked=Brand=Dune&ticked=Price=100..250");

        var (ofBrands, atPrice) =
            (Speakers.Where(p => p.Brand is "Alto" or "Dune"), Speakers.Where(p => p.Price is >= 100 and < 250));
        Assert.NotEmpty(page.Results);
        Assert.Equal(ofBrands.Intersect(atPrice), page.Products);
        Assert.Equal(page.Results.Length, page.Total);
        Assert.Equal(
            atPrice.CountBy(p => p.Brand).ToDictionary(),
            page.Facets["Brand"].Where(brand => brand.Count > 0).ToDictionary(brand => brand.Label, brand => brand.Count));
        Assert.Equal(ofBrands.Count(), page.Facets["Price"].Sum(range => range.Count));
        Assert.Equal(
            ["Brand=Alto", "Brand=Dune", "Price=100..250"],
            page.Facets.Values.SelectMany(facet => facet).Where(value => value.IsSelected).Select(value => value.Term).Order());
    }

    [Fact]
    public async Task A_ticked_brand_is_not_capped() => Assert.Equal(
        Speakers.Where(p => p.Brand == "Cobalt"), (await GetAsync("search?text=speaker&ticked=Brand=Cobalt")).Products);

    [Fact]
    public async Task A_brand_is_found_in_its_own_table() =>
        Assert.Equal(Speakers.Count(p => p.Brand == "Cobalt"), (await GetAsync("search?text=cobalt+speaker")).Total);

    [Fact]
    public async Task A_misspelt_word_is_found_and_corrected()
    {
        var page = await GetAsync("search?text=wirless+speakr");

        Assert.Equal("wireless speaker", page.DidYouMean);
        Assert.Equal("Wireless speaker", page.Products[0].Name);
    }

    [Fact]
    public async Task No_text_lists_the_stock_and_an_unknown_value_lists_nothing()
    {
        Assert.Equal(shop.Products.Count(p => p.InStock), (await GetAsync("search")).Total);
        Assert.Empty((await GetAsync("search?ticked=Brand=O'Nobody")).Results);
    }

    [Fact]
    public async Task Show_more_is_varied_and_ends_when_every_match_was_seen_once()
    {
        var seen = new List<ShopProduct>();
        for (var request = 0; request < 5; request++)
        {
            var ids = string.Concat(seen.Select(p => $"&seen={p.Id}"));
            seen.AddRange((await GetAsync($"search/more?text=speaker{ids}")).Products);
        }

        Assert.Equal(Speakers.OrderBy(p => p.Id), seen.OrderBy(p => p.Id));
        Assert.True(Kinds(seen) > Kinds(Speakers), "Its first rows differ more than the best rows do.");

        static int Kinds(IEnumerable<ShopProduct> rows) => rows.Take(10).DistinctBy(p => (p.Brand, p.Colour)).Count();
    }

    [Fact]
    public async Task Bad_input_gets_a_400()
    {
        string[] requests =
        [
            "search?page=0", "search?page=51", "search?page=two", "search?ticked=Size=XL", "search?ticked=",
            "search/more?ticked=Size=XL", "search/more?seen=x", $"search/more?{string.Concat(Enumerable.Repeat("seen=1&", 201))}",
            $"search?text={string.Join('+', Enumerable.Range(0, 1025))}",
        ];
        await Assert.AllAsync(requests, async request =>
        {
            using var response = await shop.Client.GetAsync(request);
            Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        });
    }

    private Task<Answer> GetAsync(string request) => shop.Client.GetFromJsonAsync<Answer>(request);

    private sealed record Answer(
        Scored<ShopProduct>[] Results, bool HasNextPage, string DidYouMean, int Total, Dictionary<string, FacetValue[]> Facets)
    {
        public ShopProduct[] Products => [.. Results.Select(row => row.Item)];
    }
}
