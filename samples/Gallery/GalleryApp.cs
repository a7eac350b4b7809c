using Diversify.Linq;
using Microsoft.EntityFrameworkCore;

namespace Gallery;

public static class GalleryApp
{
    public static WebApplication Create(string[] args)
    {
        var folder = Directory.CreateTempSubdirectory("diversify-gallery-");
        var builder = WebApplication.CreateBuilder(args);
        builder.WebHost.UseUrls(builder.Configuration["urls"] ?? "http://127.0.0.1:5090");
        builder.Logging.AddFilter("Microsoft.EntityFrameworkCore", LogLevel.Warning).AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
        builder.Services.AddDbContext<GalleryDb>(
            options => options.UseSqlite($"Data Source={Path.Combine(folder.FullName, "gallery.db")}").UseDiversify());

        // begin-snippet: hosting-services
        builder.Services.AddSearchIndexes<GalleryDb>();
        builder.Services.AddHealthChecks().AddSearchIndexes<GalleryDb>();
        // end-snippet
        var app = builder.Build();
        using (var scope = app.Services.CreateScope())
        {
            scope.ServiceProvider.GetRequiredService<GalleryDb>().Fill();
        }

        // begin-snippet: instantsearch-map
        var fields = TextSearch.For<Work>().Field(w => w.Title, weight: 2).Field(w => w.Artist.Name).Field(w => w.Medium.Name).RequireMostWords();
        var facets = Vocabulary.For<Work>()
            .Category(w => w.Artist.Name, "Artist")
            .Hierarchy("Medium", w => w.Medium.Support, w => w.Medium.Name)
            .Interval(w => w.Year);

        app.MapInstantSearch<GalleryDb>("/search", search =>
        {
            InstantSearchIndex<Work> Works(string name) => search.Index(name, db => db.Works, fields)
                .Hits(w => new { w.Id, w.Title, w.Year, Artist = w.Artist.Name, Medium = w.Medium.Name })
                .Facets(facets);

            Works("works")
                .SortBy("works_newest", rows => rows.OrderByDescending(r => r.Item.Year))
                .SortBy("works_oldest", rows => rows.OrderBy(r => r.Item.Year));
            Works("works_varied").Shape(rows => rows.AtMostPer(w => w.Artist.Name, 1));
        });
        // end-snippet
        app.MapHealthChecks("/health");
        app.MapGet("/", () => Results.Stream(typeof(GalleryApp).Assembly.GetManifestResourceStream("index.html")!, "text/html; charset=utf-8"));
        app.Lifetime.ApplicationStopped.Register(() =>
        {
            Microsoft.Data.Sqlite.SqliteConnection.ClearAllPools();
            folder.Delete(recursive: true);
        });
        return app;
    }
}
