using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Diversify.Linq;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Playground.Tests.InstantSearch;

/// <summary>An application on a copy of Chinook, started when a test first needs it. Only staff see its videos.</summary>
public sealed class MusicShop : IAsyncDisposable
{
    public const string Hostile = "<img src=x onerror=alert(1)> & __ais-highlight__ zither";

    private const int Video = 3;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("diversify-music-");
    private WebApplication _app;
    private Task _started;

    public static TextSearch<Track> Fields { get; } = TextSearch.For<Track>().Field(t => t.Name, 2).Field(t => t.Album.Title).RequireAllWords();

    public HttpClient Http { get; private set; }

    /// <summary>Those that everybody sees, with all their related rows.</summary>
    public List<Track> Tracks { get; private set; }

    /// <summary>Runs in each query of the index "watched".</summary>
    public Action<HttpContext> OnQuery { get; set; }

    /// <summary>A file of npm's packages.</summary>
    public static string ClientFile(string path) => Repository.PathOf($"tests/instantsearch/node_modules/{path}") is var file && File.Exists(file)
        ? file
        : throw Prerequisite.Missing("Needs InstantSearch: run 'npm install' in tests/instantsearch.");

    public Task StartAsync() => _started ??= RunAsync();

    /// <summary>The visible matches of a text, best first, from the whole table as a list.</summary>
    public List<Track> Matches(string text) => [.. All.AsQueryable().Where(t => t.MediaTypeId != Video).Search(text, Fields).Select(row => row.Item)];

    private List<Track> All { get; set; }

    public async Task<HttpResponseMessage> PostAsync(string body, string path = "/search", CancellationToken cancellationToken = default)
    {
        await StartAsync();
        return await Http.PostAsync(path, new StringContent(body), cancellationToken);
    }

    public async Task<JsonNode> AskAsync(object parameters, string index = "tracks", string path = "/search")
    {
        await StartAsync();
        var response = await Http.PostAsJsonAsync(path, new { requests = new[] { new { indexName = index, @params = parameters } } });
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return JsonNode.Parse(text)["results"][0];
    }

    public async ValueTask DisposeAsync()
    {
        Http?.Dispose();
        await (_app?.StopAsync() ?? Task.CompletedTask);
        await (_app?.DisposeAsync() ?? default);
        _folder.Delete(recursive: true);
    }

    private void Declare(InstantSearchBuilder<Chinook> search)
    {
        var facets = Vocabulary.For<Track>()
            .Category(t => t.GenreId, "Genre", label: t => t.Genre.Name)
            .Category(t => t.MediaType.Name, "Media")
            .Category(t => t.Milliseconds > 300_000, "Long")
            .Hierarchy("Artist", t => t.Album.Artist.Name, t => t.Album.Title)
            .Tags(t => t.Playlists.Select(p => p.Name), "List")
            .Interval(t => t.Milliseconds / 1_000, "Seconds")
            .Interval(t => t.Milliseconds)
            .Term("Small", t => t.Bytes < 6_000_000);
        InstantSearchIndex<Track> Tracks(string name) => search
            .Index(name, (db, http) => http.Request.Query.ContainsKey("staff") ? db.Set<Track>() : db.Set<Track>().Where(t => t.MediaTypeId != Video), Fields)
            .Hits(t => new { Id = t.TrackId, t.Name, t.Composer, Album = new { t.Album.Title } })
            .Facets(facets);
        Tracks("tracks").SortBy("tracks_longest", rows => rows.OrderByDescending(r => r.Item.Milliseconds));
        Tracks("varied").Shape(rows => rows.AtMostPer(t => t.Album.Artist.Name, 1));
        search.Index("artists", db => db.Set<Artist>(), TextSearch.For<Artist>().Field(a => a.Name)).Hits(a => new { a.Name });
        search.Index(
            "watched",
            (db, http) =>
            {
                OnQuery(http);
                return db.Set<Track>();
            },
            Fields).Hits(t => new { t.Name });
    }

    private async Task RunAsync()
    {
        var file = Path.Combine(_folder.FullName, "chinook.db");
        await File.WriteAllBytesAsync(file, await File.ReadAllBytesAsync(DataFiles.Shared("chinook.sqlite")));
        var builder = WebApplication.CreateSlimBuilder();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Logging.SetMinimumLevel(LogLevel.Error);
        builder.Services.AddDbContext<Chinook>(options => options.UseSqlite($"Data Source={file};Pooling=false").UseDiversify());
        builder.Services.AddAuthorization().AddAuthentication().AddBearerToken();
        builder.Services.AddRateLimiter(
            limits => limits.AddFixedWindowLimiter("once", once => (once.PermitLimit, once.Window) = (1, TimeSpan.FromHours(1))));
        builder.Services.AddRequestTimeouts();
        _app = builder.Build();
        _app.UseRateLimiter();
        _app.UseRequestTimeouts();
        _app.MapInstantSearch<Chinook>("/search", Declare);
        _app.MapInstantSearch<Chinook>("/private", Declare).RequireAuthorization();
        _app.MapInstantSearch<Chinook>("/limited", Declare).RequireRateLimiting("once");
        _app.MapInstantSearch<Chinook>("/hurried", Declare).WithRequestTimeout(TimeSpan.FromMilliseconds(100));
        _app.MapGet("/", () => Results.File(Repository.PathOf("tests/Playground.Tests/InstantSearch/widgets.html"), "text/html"));
        _app.MapGet("/client.js", () => Results.File(ClientFile("instantsearch.js/dist/instantsearch.production.min.js"), "text/javascript"));
        using (var scope = _app.Services.CreateScope())
        {
            var db = scope.ServiceProvider.GetRequiredService<Chinook>();
            await db.Set<Track>().Where(t => t.TrackId == 2).ExecuteUpdateAsync(set => set.SetProperty(t => t.Name, Hostile));
            await db.Set<Album>().Where(a => a.AlbumId == 4).ExecuteUpdateAsync(set => set.SetProperty(a => a.Title, "Let > There: Be\\Rock"));
            await db.Set<Genre>().Where(g => g.GenreId == 2).ExecuteUpdateAsync(set => set.SetProperty(g => g.Name, "-Jazz <b>"));
            await db.Database.EnsureSearchIndexesAsync();
            All = await db.Set<Track>().Include(t => t.Album.Artist).Include(t => t.Genre).Include(t => t.MediaType).Include(t => t.Playlists)
                .OrderBy(t => t.TrackId).ToListAsync();
            Tracks = All.FindAll(t => t.MediaTypeId != Video);
        }

        await _app.StartAsync();
        Http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(_app.Urls.Single()) };
    }
}
