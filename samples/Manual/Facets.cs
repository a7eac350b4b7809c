namespace Manual.Faceting;

public class Product
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public string? Brand { get; set; }

    public decimal Price { get; set; }

    public bool InStock { get; set; }

    public List<Feature> Features { get; } = [];
}

public class Feature
{
    public int Id { get; set; }

    public string Name { get; set; } = "";
}

public class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options)
{
    public DbSet<Product> Products => Set<Product>();
}

public static class Facets
{
    public static async Task CountAsync(ShopDb db)
    {
        // begin-snippet: facets
        var facets = Vocabulary.For<Product>()
            .Category(p => p.Brand)                               // "Brand=Acme", ...
            .Ranges(p => p.Price, [50, 100, 250])                 // "Price=..50", "Price=50..100", ... "Price=250.."
            .Tags(p => p.Features.Select(f => f.Name), "Feature") // "Feature=wireless", ...
            .Term("in stock", p => p.InStock);

        string[] ticked = ["Brand=Acme", "Brand=Bolt", "Price=50..100"];

        var page = await db.Products.WhereFacets(facets, ticked).OrderBy(p => p.Price).Take(20).ToListAsync();
        FacetCounts counts = await db.Products.CountFacetsAsync(facets, ticked);

        foreach (FacetValue brand in counts.Facets["Brand"])
        {
            Console.WriteLine($"[{(brand.IsSelected ? 'x' : ' ')}] {brand.Label} ({brand.Count})");
        }
        // end-snippet
    }

    public static void Map(WebApplication app, Vocabulary<Product> facets, TextSearch<Product> fields)
    {
        // begin-snippet: facets-endpoint
        // GET /products?q=kettle&tick=Brand%3DAcme&tick=Price%3D..50
        app.MapGet("/products", async (string? q, string[] tick, ShopDb db, CancellationToken cancellation) =>
        {
            try
            {
                var matches = db.Products.AsNoTracking().Search(q, fields);
                return Results.Ok(new
                {
                    Page = await matches.WhereFacets(facets, tick).Take(20).ToListAsync(cancellation),
                    Counts = await matches.CountFacetsAsync(facets, tick, cancellation),
                });
            }
            catch (ArgumentException error) when (error.ParamName is "ticked" or "text")
            {
                return Results.BadRequest(error.Message);
            }
        });
        // end-snippet
    }
}
