// begin-snippet: search-page
using Diversify.Linq;
using Microsoft.EntityFrameworkCore;

const int PageSize = 10;
const int LastPage = 50;
const int PoolSize = 200;

// These three are immutable, so every request shares them.
var fields = TextSearch.For<Product>().Field(p => p.Name, weight: 2).Field(p => p.Description).RequireAllWords();
var facets = Vocabulary.For<Product>().Category(p => p.Brand).Category(p => p.Colour).Ranges(p => p.Price, [50, 100, 250]);
var alike = Similarity.For<Product>().Category(p => p.Brand).Category(p => p.Colour).Number(p => p.Price, tolerance: 200);

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddDbContextPool<ShopDb>(options => options.UseSqlite("Data Source=shop.db").UseDiversify());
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

    await db.Database.EnsureSearchIndexesAsync();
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
        results = results.AtMostPer(p => p.Brand, 3);
    }

    // One row more than a page tells whether there is a next one.
    var rows = await results.Skip((page - 1) * PageSize).Take(PageSize + 1).ToListAsync(aborted);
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
    var rows = await Matches(db, text)
        .WhereFacets(facets, ticked)
        .Take(PoolSize)
        .Diversify(k: PageSize, Strategy.Mmr(diversity: 0.3), alike, shown)
        .ToListAsync(aborted);
    return Results.Ok(new { Results = rows });
});

app.Run();

static IQueryable<Product> InStock(ShopDb db) => db.Products.AsNoTracking().Where(p => p.InStock);

IQueryable<Scored<Product>> Matches(ShopDb db, string? text) =>
    InStock(db).Search(text, fields).Boost(p => p.Rating.IsAtLeast(4.5, 1.5), weight: 0.3);

static IEnumerable<Product> SampleProducts()
{
    var random = new Random(1);
    return
        from brand in "Alto Boreal Cobalt Dune Ember Fjord".Split(' ')
        from kind in "headphones speaker keyboard mouse".Split(' ')
        from link in "Wireless Wired".Split(' ')
        from colour in "black white red".Split(' ')
        select new Product
        {
            Name = $"{link} {kind}",
            Description = $"{brand} {kind} in {colour}",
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
    public required string Brand { get; set; }
    public required string Colour { get; set; }
    public decimal Price { get; set; }
    public double Rating { get; set; }
    public bool InStock { get; set; }
}

sealed class ShopDb(DbContextOptions<ShopDb> options) : DbContext(options)
{
    public DbSet<Product> Products => Set<Product>();

    protected override void OnModelCreating(ModelBuilder modelBuilder) =>
        modelBuilder.Entity<Product>().HasTextIndex(p => new { p.Name, p.Description });
}
// end-snippet
