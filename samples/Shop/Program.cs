// begin-snippet: search-page
using Diversify.Linq;
using Microsoft.EntityFrameworkCore;

const int PageSize = 10;
const int LastPage = 50;
const int PoolSize = 200;

// These three are immutable, so every request shares them.
var fields = TextSearch.For<Product>().Field(p => p.Name, weight: 2).Field(p => p.Description).Field(p => p.Brand.Name).RequireAllWords();
var facets = Vocabulary.For<Product>().Category(p => p.Brand.Name, "Brand").Category(p => p.Colour).Ranges(p => p.Price, [50, 100, 250]);
var alike = Similarity.For<Product>().Category(p => p.BrandId).Category(p => p.Colour).Number(p => p.Price, tolerance: 200);

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddDbContextPool<ShopDb>(options => options.UseSqlite("Data Source=catalogue.db").UseDiversify());
builder.Services.AddSearchIndexes<ShopDb>(); // loads the index, and keeps it fresh
builder.Logging.AddFilter("Microsoft.EntityFrameworkCore", LogLevel.Warning);
var app = builder.Build();

await using (var scope = app.Services.CreateAsyncScope())
{
    var db = scope.ServiceProvider.GetRequiredService<ShopDb>();
    if (await db.Database.EnsureCreatedAsync())
    {
        db.Products.AddRange(SampleProducts());
        await db.SaveChangesAsync();
    }
}

// The library refuses a text that is too long and a tick of no facet. Those are the client's mistakes.
var search = app.MapGroup("/search").AddEndpointFilter(async (context, next) =>
{
    try
    {
        return await next(context);
    }
    catch (ArgumentException error) when (error.ParamName is "text" or "ticked")
    {
        return Results.Problem(error.Message, statusCode: 400);
    }
});

search.MapGet("/", async (ShopDb db, string? text, string[] ticked, CancellationToken aborted, int page = 1) =>
{
    if (page is < 1 or > LastPage)
    {
        return Results.Problem($"page must be from 1 to {LastPage}.", statusCode: 400);
    }

    var matches = Matches(db, text);
    var counts = await matches.CountFacetsAsync(facets, ticked, aborted);

    // No brand may fill the results, unless the visitor asked for it.
    var results = matches.WhereFacets(facets, ticked);
    if (!counts.Facets["Brand"].Any(brand => brand.IsSelected))
    {
        results = results.AtMostPer(p => p.BrandId, 3);
    }

    // One row more than a page tells whether there is a next one.
    var rows = await Cards(results.Skip((page - 1) * PageSize).Take(PageSize + 1)).ToListAsync(aborted);
    return Results.Ok(new
    {
        Results = rows.Take(PageSize),
        HasNextPage = rows.Count > PageSize && page < LastPage,
        DidYouMean = await InStock(db).SuggestAsync(text, fields, aborted),
        counts.Total,
        counts.Facets,
    });
});

search.MapGet("/more", async (ShopDb db, string? text, string[] ticked, int[] seen, CancellationToken aborted) =>
{
    if (seen.Length > PoolSize)
    {
        return Results.Problem($"seen takes at most {PoolSize} ids.", statusCode: 400);
    }

    var shown = await db.Products.AsNoTracking().Where(p => seen.Contains(p.Id)).ToListAsync(aborted);
    var varied = Matches(db, text)
        .WhereFacets(facets, ticked)
        .Take(PoolSize)
        .Diversify(k: PageSize, Strategy.Mmr(diversity: 0.3), alike, shown);
    return Results.Ok(new { Results = await Cards(varied).ToListAsync(aborted) });
});

app.Run();

static IQueryable<Product> InStock(ShopDb db) => db.Products.AsNoTracking().Where(p => p.InStock);

IQueryable<Scored<Product>> Matches(ShopDb db, string? text) =>
    InStock(db).Search(text, fields).Boost(p => p.Rating.IsAtLeast(4.5, 1.5), weight: 0.3);

static IQueryable<object> Cards(IQueryable<Scored<Product>> rows) => rows.Select(r => new
{
    Item = new { r.Item.Id, r.Item.Name, r.Item.Description, Brand = r.Item.Brand.Name, r.Item.Colour, r.Item.Price, r.Item.Rating, r.Item.InStock },
    r.Score,
});

static IEnumerable<Product> SampleProducts()
{
    var random = new Random(1);
    return
        from brand in "Alto Boreal Cobalt Dune Ember Fjord".Split(' ').Select(name => new Brand { Name = name })
        from kind in "headphones speaker keyboard mouse".Split(' ')
        from link in "Wireless Wired".Split(' ')
        from colour in "black white red".Split(' ')
        select new Product
        {
            Name = $"{link} {kind}",
            Description = $"{kind} in {colour}",
            Brand = brand,
            Colour = colour,
            Price = random.Next(20, 300),
            Rating = random.Next(25, 51) / 10.0,
            InStock = random.Next(10) > 0,
        };
}

sealed class Product
{
    public int Id { get; set; }
    public required string Name { get; set; }
    public string? Description { get; set; }
    public int BrandId { get; set; }
    public required Brand Brand { get; set; }
    public required string Colour { get; set; }
    public decimal Price { get; set; }
    public double Rating { get; set; }
    public bool InStock { get; set; }
}

sealed class Brand
{
    public int Id { get; set; }
    public required string Name { get; set; }
}

sealed class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options)
{
    public DbSet<Product> Products => Set<Product>();

    protected override void OnModelCreating(ModelBuilder modelBuilder) =>
        modelBuilder.Entity<Product>().HasMemoryIndex(
            p => new { p.BrandId, Brand = p.Brand.Name, p.Colour, p.Price, p.Rating, p.InStock },
            text: p => new { p.Name, p.Description, Brand = p.Brand.Name });
}
// end-snippet
