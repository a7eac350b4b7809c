using System.Net;
using System.Text;

namespace Manual.TextSearches;

// begin-snippet: search-entity
[Diversifiable]
public class Product
{
    public int Id { get; set; }

    [Searchable(Weight = 2)]
    public string Name { get; set; } = "";

    [Searchable]
    public string? Description { get; set; }

    public string Brand { get; set; } = "";

    public bool InStock { get; set; }
}
// end-snippet

public record Artist(int Id, string Name);

public record Album(int Id, Artist Artist);

public record Playlist(int Id, string Name);

public record Title(int Id, string Language, string Text);

public record Track(int Id, string Name, Album Album, List<Playlist> Playlists, List<Title> Titles);

public static class RelatedText
{
    public static TextSearch<Track> Declare(ModelBuilder modelBuilder)
    {
        // begin-snippet: search-related
        modelBuilder.Entity<Track>().HasTextIndex(t => new
        {
            t.Name,
            Artist = t.Album.Artist.Name,
            Lists = t.Playlists.Select(p => p.Name),
            German = t.Titles.Where(x => x.Language == "de").Select(x => x.Text),
        });

        var fields = TextSearch.For<Track>()
            .Field(t => t.Name, weight: 2)
            .Field(t => t.Album.Artist.Name)
            .Field(t => t.Playlists.Select(p => p.Name));
        // end-snippet
        return fields;
    }
}

public class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options)
{
    public DbSet<Product> Products => Set<Product>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        // begin-snippet: search-declare-index
        // In OnModelCreating:
        modelBuilder.Entity<Product>().HasTextIndex(p => new { p.Name, p.Description });
        // end-snippet
    }
}

public static class Examples
{
    public static async Task SearchAsync(ShopDb db)
    {
        // begin-snippet: search-ensure-index
        // At start-up, once the tables exist, and then now and again:
        await db.Database.EnsureSearchIndexesAsync();
        // end-snippet

        // begin-snippet: search-call
        var found = await db.Products.Where(p => p.InStock).Search("wirless headph").Take(20).ToListAsync();
        // end-snippet

        // begin-snippet: search-fields
        var fields = TextSearch.For<Product>()
            .Field(p => p.Name, weight: 2)
            .Field(p => p.Description)
            .WithSynonyms("sofa", "couch", "settee")
            .RequireAllWords();

        var varied = await db.Products.Search("red couch", fields).ScatteredOn(p => p.Brand, k: 10).ToListAsync();
        // end-snippet

        // begin-snippet: search-suggest
        // "sony camcorder", or null if there is nothing to correct.
        string? meant = await db.Products.Where(p => p.InStock).SuggestAsync("sony camcroder");

        // "desk lamp", "desk ladder", and so on.
        IReadOnlyList<string> offers = await db.Products.Where(p => p.InStock).CompleteAsync("desk la", take: 5);
        // end-snippet

        // begin-snippet: search-highlighter
        var highlighter = await db.Products.Where(p => p.InStock).HighlighterAsync("wirless headph");
        foreach (var (product, _) in found)
        {
            var description = product.Description ?? "";
            var snippet = description[highlighter.Snippet(description, length: 120)];
            Console.WriteLine($"{ToHtml(highlighter, product.Name)}: {ToHtml(highlighter, snippet)}");
        }
        // end-snippet

        // begin-snippet: search-explain
        var report = await db.Products.Search("wirless headph").Take(20).ExplainAsync();
        foreach (var word in report.Words)
        {
            Console.WriteLine($"{word.Word}: {string.Join(", ", word.Forms.Select(form => form.Name))}");
        }
        // end-snippet
    }

    // begin-snippet: search-highlight
    static string ToHtml(Highlighter highlighter, string value)
    {
        var (html, done) = (new StringBuilder(), 0);
        foreach (var range in highlighter.Highlight(value))
        {
            html.Append(WebUtility.HtmlEncode(value[done..range.Start]));
            html.Append("<mark>").Append(WebUtility.HtmlEncode(value[range])).Append("</mark>");
            done = range.End.Value;
        }

        return html.Append(WebUtility.HtmlEncode(value[done..])).ToString();
    }
    // end-snippet
}
