using System.Net;
using System.Net.Http.Json;
using Diversify.Linq;
using Manual;
using Microsoft.Extensions.DependencyInjection;

namespace Playground.Tests.Server;

/// <summary>Runs the manual's endpoint with numbered pages of a varied list.</summary>
public class SearchEndpointTests
{
    [Fact]
    public async Task Its_pages_are_consecutive_parts_of_one_selection()
    {
        var (file, random) = (Path.Combine(Path.GetTempPath(), $"homes-{Guid.NewGuid():N}.db"), new Random(1));
        List<Home> homes = [.. Enumerable.Range(1, 400).Select(id => new Home { Id = id, Area = random.Next(800, 1400), Price = random.Next(110_000, 170_000), Neighborhood = $"N{random.Next(9)}" })];
        var selection = homes.AsQueryable().Fuzzy(h => h.Area.IsAbout(1100, 300) && h.Price.IsAbout(140_000, 30_000)).Take(200).Diversify(30, Strategy.Mmr(0.3));
        await using var app = SearchEndpoint.Build(["--urls=http://127.0.0.1:0", "--Logging:LogLevel:Default=None", $"--ConnectionStrings:Homes=Data Source={file};Pooling=False"]);
        await using var scope = app.Services.CreateAsyncScope();
        var db = scope.ServiceProvider.GetRequiredService<HomesDb>();
        await db.Database.EnsureCreatedAsync();
        db.AddRange(homes);
        await db.SaveChangesAsync();
        await app.StartAsync();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.Single()) };

        var pages = await Task.WhenAll(Enumerable.Range(1, 3).Select(page => client.GetFromJsonAsync<Card[]>($"homes?area=1100&price=140000&page={page}")));
        using var refused = await client.GetAsync("homes?area=1100&price=140000&page=0");
        await db.Database.EnsureDeletedAsync();

        Assert.Equal(selection.Select(row => row.Item.Id).AsEnumerable().Chunk(10), pages.Select(page => page.Select(card => card.Id).ToArray()));
        Assert.Equal(HttpStatusCode.BadRequest, refused.StatusCode);
    }

    private sealed record Card(int Id);
}
