namespace Diversify.Linq.Tests.Searching;

public class Article
{
    public int Id { get; set; }

    public string? Name { get; set; }

    public string? Body { get; set; }

    public string? Note { get; set; }

    public int Shop { get; set; }

    public int Price { get; set; }

    public int Brand { get; set; }

    public List<ArticlePhoto> Photos { get; } = [];

    public string? Field(int place) => place == 0 ? Name : place == 1 ? Body : Note;
}

public class ArticlePhoto
{
    public int Id { get; set; }

    public int ArticleId { get; set; }
}

/// <summary>A model that declares no text index.</summary>
public class PlainArticles(DbContextOptions options) : DbContext(options)
{
    public DbSet<Article> Articles => Set<Article>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Article>().Property(a => a.Id).ValueGeneratedNever();
        modelBuilder.Entity<ArticlePhoto>().Property(p => p.Id).ValueGeneratedNever();
    }
}

public class IndexedArticles(DbContextOptions options) : PlainArticles(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        base.OnModelCreating(modelBuilder);
        modelBuilder.Entity<Article>().HasTextIndex(a => new { a.Name, a.Body, a.Note });
    }
}

/// <summary>A tenant sees a hundred shops.</summary>
public class TenantArticles(DbContextOptions options) : IndexedArticles(options)
{
    public int FirstShop { get; set; }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        base.OnModelCreating(modelBuilder);
        modelBuilder.Entity<Article>().HasQueryFilter(a => a.Shop >= FirstShop && a.Shop < FirstShop + 100);
    }
}

public class MemoryArticles(DbContextOptions options) : PlainArticles(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        base.OnModelCreating(modelBuilder);
        modelBuilder.Entity<Article>().HasMemoryIndex(a => new { a.Shop, a.Price, a.Brand }, text: a => new { a.Name, a.Body, a.Note });
    }
}
