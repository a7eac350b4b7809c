namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>One whole request: text, a filter, a boost, a cap, 20 rows and four facets.</summary>
public sealed class PageSuite : ISuite
{
    private static readonly Vocabulary<Product> Facets = Vocabulary.For<Product>()
        .Category(p => p.Brand).Category(p => p.Category).Category(p => p.Colour).Ranges(p => p.Price, [50, 100, 250]);

    private static readonly TextSearch<Product> SameWords =
        Product.Fields.WithoutPrefixes().WithoutTypos().WithStemmer(word => word);

    public string Name => "search-page";

    public async Task RunAsync(bool quick)
    {
        using var stores = new SearchStores(quick ? 50_000 : 1_000_000);
        var (texts, server) = (Queries.Whole(draws: 1), await stores.MeilisearchAsync());
        Console.WriteLine(server is null ? Meilisearch.Missing : $"Meilisearch: {stores.BuildOf("meilisearch")}");
        foreach (var engine in ChosenStores.Some(Enum.GetValues<Engine>()))
        {
            await using Shop ours = await stores.OursAsync(engine), hand = await stores.HandWrittenAsync(engine);
            Side[] sides =
            [
                new("Ours, on the same words", text => AskAsync(ours, text, SameWords)),
                new("Ours, with plurals and prefixes", text => AskAsync(ours, text, Product.Fields)),
                new("Hand-written", text => HandWrittenPage.AskAsync(hand, text, TickOf(text))),
                new("… matching again for each facet", text => HandWrittenPage.AskAsync(hand, text, TickOf(text), false)),
                .. server is null ? Array.Empty<Side>() : [new("Meilisearch", text => AskAsync(server, text))],
            ];
            await CheckAsync(ours, hand, texts[7]);
            await Laps.WarmAsync([texts[2], texts[8]], sides);
            Laps.Print($"{engine}, {stores.Rows:N0} rows", await Laps.RaceAsync(texts, sides));
        }
    }

    // About half of the requests have a category ticked.
    private static string TickOf(string text) => text.Length % 2 == 0 ? Catalogue.Categories[text.Length % 5] : null;

    public static async Task<(List<Scored<Product>> Rows, FacetCounts Counts)> AskAsync(
        Shop db, string text, TextSearch<Product> fields)
    {
        string[] ticked = TickOf(text) is { } category ? [$"Category={category}"] : [];
        var matches = db.Products
            .Where(p => p.InStock)
            .Search(text, fields)
            .Boost(p => p.Rating.IsAtLeast(4.5, 1.5), weight: 0.3);
        return (
            await matches.WhereFacets(Facets, ticked).AtMostPer(p => p.Brand, 3).Take(20).ToListAsync(),
            await matches.CountFacetsAsync(Facets, ticked));
    }

    /// <summary>It has no boost, no such cap and no ranges, so it does less. A tick takes a second request.</summary>
    public static async Task AskAsync(Meilisearch server, string text)
    {
        string[] facets = ["Brand", "Category", "Colour", "Rating"];
        var ticked = TickOf(text) is { } category ? $" AND Category = {category}" : "";
        await server.SearchAsync(new { q = text, filter = $"InStock = true{ticked}", limit = 20, facets });
        if (ticked.Length > 0)
        {
            await server.SearchAsync(new { q = text, filter = "InStock = true", limit = 0, facets = facets[1..2] });
        }
    }

    /// <summary>With the same words, both sides count the same rows. Their scores differ by design.</summary>
    private static async Task CheckAsync(Shop ours, Shop hand, string text)
    {
        var (rows, counts) = await AskAsync(ours, text, SameWords);
        var expected = await HandWrittenPage.AskAsync(hand, text, TickOf(text));
        var lines = counts.Facets.SelectMany(facet => facet.Value).Select(value => new FacetLine(value.Term, value.Count));
        if (rows.Count != expected.Rows.Count || !lines.Where(line => line.Count > 0).ToHashSet().SetEquals(expected.Counts))
        {
            throw new InvalidOperationException($"The two sides disagree on '{text}'.");
        }
    }
}
