namespace Diversify.Linq.Tests.Exploring;

public readonly record struct Sku(string Code)
{
    public override string ToString() => Code;
}

public class Article
{
    public int Tenant { get; set; }

    public int Number { get; set; }

    public string? City { get; set; }

    public decimal Price { get; set; }

    public double Weight { get; set; }

    public DateOnly Since { get; set; }

    public bool Fragile { get; set; }

    public Sku Sku { get; set; } = new("none");

    public Size Size { get; set; } = new();

    public Parcel Parcel { get; set; } = new();

    public Maker? Maker { get; set; }

    public int[] Aisles { get; set; } = [];

    public List<Format> Formats { get; set; } = [];

    public List<Sticker> Stickers { get; set; } = [];
}

public class Gift : Article;

public class Size
{
    public int Width { get; set; }
}

public class Parcel
{
    public int Stamps { get; set; }
}

public class Maker
{
    public int Stars { get; set; }

    public List<Award> Awards { get; set; } = [];
}

public class Award
{
    public int Id { get; set; }

    public string Title { get; set; } = "";
}

public class Sticker
{
    public int Id { get; set; }

    public string Text { get; set; } = "";

    public bool Peeled { get; set; }
}

public class Advert
{
    public int Number { get; set; }

    public string? City { get; set; }
}

/// <summary>A model with the features that real ones have. Only tenant 1 is visible.</summary>
public class ShopContext(DbContextOptions<ShopContext> options) : DbContext(options)
{
    public DbSet<Article> Articles => Set<Article>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var article = modelBuilder.Entity<Article>();
        article.HasKey(one => new { one.Tenant, one.Number });
        article.HasQueryFilter(one => one.Tenant == 1);
        article.Property(one => one.Sku).HasConversion(sku => sku.Code, code => new Sku(code));
        article.ComplexOrOwned(this, one => one.Size);
        article.OwnsOne(one => one.Parcel);
        modelBuilder.Entity<Gift>();
        modelBuilder.Entity<Maker>().Property<int>("Id");
        modelBuilder.Entity<Sticker>().HasQueryFilter(sticker => !sticker.Peeled);
        modelBuilder.KeylessQuery(
            this,
            """SELECT "Number", "City" FROM "Articles" """,
            () => Articles.IgnoreQueryFilters().Select(one => new Advert { Number = one.Number, City = one.City }));

        var collation = this.CaseBlindCollation(modelBuilder);
        article.Property(one => one.City).UseCollation(collation);
        modelBuilder.Entity<Sticker>().Property(sticker => sticker.Text).UseCollation(collation);
    }
}
