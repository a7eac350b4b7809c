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
    static string ToHtml(string typed, string value)
    {
        var (html, done) = (new StringBuilder(), 0);
        foreach (var range in ProductTextSearch.Default.Highlight(typed, value))
        {
            html.Append(WebUtility.HtmlEncode(value[done..range.Start]));
            html.Append("<mark>").Append(WebUtility.HtmlEncode(value[range])).Append("</mark>");
            done = range.End.Value;
        }

        return html.Append(WebUtility.HtmlEncode(value[done..])).ToString();
    }
    // end-snippet

    public static string Marked(Product product) => ToHtml("wirless", product.Name);
}

// begin-snippet: search-stemmer
public static class Spanish
{
    public static readonly TextSearch<Product> Fields = ProductTextSearch.Default.WithStemmer(Stem);

    // Joins plurals: "canción" and "canciones" both give "cancion".
    private static string Stem(string word) => word.Length > 3 ? word.TrimEnd('s').TrimEnd('e') : word;
}
// end-snippet
