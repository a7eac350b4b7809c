namespace Diversify.Linq.Benchmarks.Workload;

[Index(nameof(Price))]
[Index(nameof(Area))]
[Index(nameof(Zip))]
[Index(nameof(Bedrooms))]
[Index(nameof(Latitude))]
[Index(nameof(Longitude))]
[Index(nameof(Listed))]
[Index(nameof(Waterfront))]
[Index(nameof(Condition))]
public class Home
{
    public int Id { get; set; }

    public int Price { get; set; }

    public int Area { get; set; }

    public string Zip { get; set; } = "";

    public int Bedrooms { get; set; }

    public double Latitude { get; set; }

    public double Longitude { get; set; }

    public DateOnly Listed { get; set; }

    public bool Waterfront { get; set; }

    public int Condition { get; set; }

    public int Lot { get; set; }

    public int NeighbourArea { get; set; }

    public int NeighbourLot { get; set; }

    public int YearBuilt { get; set; }

    public int? YearRenovated { get; set; }

    public int Grade { get; set; }

    public double Bathrooms { get; set; }
}

[Index(nameof(Price))]
[Index(nameof(Carat))]
[Index(nameof(Clarity))]
public class Diamond
{
    public int Id { get; set; }

    public int Price { get; set; }

    public double Carat { get; set; }

    public string Cut { get; set; } = "";

    public string Color { get; set; } = "";

    public string Clarity { get; set; } = "";

    public double Depth { get; set; }

    public double Length { get; set; }
}

public class MarketDb(DbContextOptions options) : DbContext(options)
{
    /// <summary>The indexes that an administrator added, of which the model knows nothing.</summary>
    public static readonly string[] UnmappedIndexes = ["""CREATE INDEX "dba_lot" ON "Homes" ("Lot")"""];

    public DbSet<Home> Homes => Set<Home>();

    public DbSet<Diamond> Diamonds => Set<Diamond>();

    public DbSet<Product> Products => Set<Product>();

    public int Tenant { get; set; } = Stock.LargeTenant;

    public static MarketDb Open(Engine engine, string connectionString, bool hasTextIndex = false, bool inMemory = false)
    {
        var options = new DbContextOptionsBuilder().UseDiversify().UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);
        _ = engine == Engine.PostgreSql
            ? options.UseNpgsql(connectionString, npgsql => npgsql.CommandTimeout(1800))
            : options.UseSqlite(connectionString);
        return (hasTextIndex, inMemory) switch
        {
            (true, true) => new MemoryTextDb(options.Options),
            (false, true) => new MemoryMarketDb(options.Options),
            (true, false) => new IndexedMarketDb(options.Options),
            _ => new MarketDb(options.Options),
        };
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var product = modelBuilder.Entity<Product>().HasQueryFilter(p => p.TenantId == Tenant);
        product.HasMany(p => p.Tags).WithMany().UsingEntity<ProductTag>();
    }
}

public sealed class IndexedMarketDb(DbContextOptions options) : MarketDb(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        base.OnModelCreating(modelBuilder);
        modelBuilder.Entity<Product>().HasTextIndex(p => p.Name);
    }
}

public sealed class MemoryMarketDb(DbContextOptions options) : MarketDb(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        base.OnModelCreating(modelBuilder);
        modelBuilder.Entity<Home>().HasMemoryIndex(h => new
        {
            h.Price,
            h.Area,
            h.Zip,
            h.Bedrooms,
            h.Latitude,
            h.Longitude,
            h.Listed,
            h.Waterfront,
            h.Condition,
            h.Lot,
            h.NeighbourArea,
            h.NeighbourLot,
            h.YearBuilt,
            h.YearRenovated,
            h.Grade,
            h.Bathrooms,
        });
        modelBuilder.Entity<Diamond>().HasMemoryIndex(d => new { d.Price, d.Carat, d.Cut, d.Color, d.Clarity, d.Depth, d.Length });
        modelBuilder.Entity<Product>().HasMemoryIndex(p => new
        {
            p.Price,
            p.Sold,
            Brand = p.Brand.Name,
            p.Brand.Reputation,
            p.Brand.IsFeatured,
            Category = p.Category.Name,
            Tags = p.Tags.Select(t => t.Name),
        });
    }
}

public sealed class MemoryTextDb(DbContextOptions options) : MarketDb(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        base.OnModelCreating(modelBuilder);
        modelBuilder.Entity<Product>().HasMemoryIndex(p => p.Price, text: p => p.Name);
    }
}
