using System.Net.Http.Json;
using Diversify.Linq.Benchmarks.Searching;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Diversify.Linq.Benchmarks.Memory;

/// <summary>A keystroke's round trip over loopback, the costliest calls within the limits, and a full facet panel.</summary>
public sealed class InstantSearchSuite : ISuite
{
    private static readonly Vocabulary<Product> Panel = Vocabulary.For<Product>()
        .Category(p => p.Brand).Hierarchy("Kind", p => p.Category, p => p.Colour).Interval(p => p.Price).WithValueLimit(10);

    private static readonly string[] Attributes = ["Brand", "Kind.lvl0", "Price"];

    public string Name => "instantsearch";

    public async Task RunAsync(bool quick)
    {
        using var stores = new SearchStores(quick ? 50_000 : 1_000_000);
        await using var plain = await stores.PlainAsync(Engine.Sqlite);
        await using var db = new MemoryShop(stores.OptionsFor(Engine.Sqlite, "plain"));
        await db.Database.EnsureSearchIndexesAsync();
        var builder = WebApplication.CreateSlimBuilder();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.SetMinimumLevel(LogLevel.Error);
        builder.Services.AddScoped(_ => new MemoryShop(stores.OptionsFor(Engine.Sqlite, "plain")));
        await using var app = builder.Build();
        app.MapInstantSearch<MemoryShop>("/", search => search.Index("products", shop => shop.Products.Where(p => p.InStock), Product.Fields)
            .Hits(p => new { p.Id, p.Name, p.Description, p.Price }).Facets(Panel));
        await app.StartAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(app.Urls.Single()) };
        async Task PostAsync(params object[] requests)
        {
            using var response =
                await http.PostAsJsonAsync("/", new { requests = requests.Select(each => new { indexName = "products", @params = each }) });
            await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync();
        }

        string[] ticked = [$"Brand:{Catalogue.Brands[0]}"];
        Side[] keys =
        [
            new("Nothing ticked", query => PostAsync(new { query, facets = Attributes })),
            new("A brand ticked", query => PostAsync(new { query, facets = Attributes, facetFilters = ticked }, new { query, facets = "Brand", hitsPerPage = 0 })),
        ];
        await Laps.WarmAsync(Queries.AsTyped(), keys);
        var typed = await Laps.RaceAsync([.. Queries.AsTyped(), .. Queries.Misspelt()], keys);
        Laps.Print($"A keystroke, {stores.Rows:N0} rows", typed);
        Console.WriteLine($"\nThe median with nothing ticked: {Laps.Median([.. typed[0].Times]):F1} ms.");

        var limits = new InstantSearchLimits();
        object Costliest(string query) =>
            new { query, facets = "*", hitsPerPage = limits.HitsPerPage, page = (limits.Depth / limits.HitsPerPage) - 1 };
        Laps.Print("At the limits", await Laps.RaceAsync(
            ["", Catalogue.Words[0], string.Join(' ', Catalogue.Words.Take(limits.Words)), string.Join(' ', Queries.Misspelt().Select(text => text.Split(' ')[^1]).Take(limits.Words))],
            new("One request", query => PostAsync(Costliest(query))),
            new("A full batch", query => PostAsync([.. Enumerable.Repeat(Costliest(query), limits.Requests)]))));
        Laps.Print("The panel of all rows under one tick", await Laps.RaceAsync(
            [$"Brand={Catalogue.Brands[3]}", $"Kind={Catalogue.Categories[0]}", "Price=20..80"],
            new("The memory index", tick => db.Products.CountFacetsAsync(Panel, [tick])),
            new("SQLite", tick => plain.Products.CountFacetsAsync(Panel, [tick]))));
        await app.StopAsync();
    }
}
