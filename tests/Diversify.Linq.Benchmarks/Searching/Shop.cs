namespace Diversify.Linq.Benchmarks.Searching;

public sealed class Product
{
    public static TextSearch<Product> Fields { get; } =
        TextSearch.For<Product>().Field(p => p.Name, weight: 2).Field(p => p.Description);

    public int Id { get; set; }

    public string Name { get; set; }

    public string Description { get; set; }

    public string Brand { get; set; }

    public string Category { get; set; }

    public string Colour { get; set; }

    public double Price { get; set; }

    public double Rating { get; set; }

    public bool InStock { get; set; }
}

/// <summary>The products, with no text index of ours.</summary>
public class Shop(DbContextOptions options) : DbContext(options)
{
    public DbSet<Product> Products => Set<Product>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var product = modelBuilder.Entity<Product>();
        product.Property(p => p.Id).ValueGeneratedNever();
        product.HasIndex(p => p.Brand);
        product.HasIndex(p => p.Category);
        product.HasIndex(p => p.Price);
    }
}

public sealed class IndexedShop(DbContextOptions options) : Shop(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        base.OnModelCreating(modelBuilder);
        modelBuilder.Entity<Product>().HasTextIndex(p => new { p.Name, p.Description });
    }
}

public class MemoryShop(DbContextOptions options) : Shop(options)
{
    protected virtual TimeSpan? MaxAge => null;

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        base.OnModelCreating(modelBuilder);
        modelBuilder.Entity<Product>().HasMemoryIndex(
            p => new { p.Brand, p.Category, p.Colour, p.Price, p.Rating, p.InStock }, text: p => new { p.Name, p.Description }, MaxAge);
    }
}

public sealed class AgedShop(DbContextOptions options) : MemoryShop(options)
{
    protected override TimeSpan? MaxAge => TimeSpan.FromHours(1);
}
