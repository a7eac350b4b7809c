namespace Diversify.Linq.Benchmarks.Faceting;

public sealed class Article
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public int MakerId { get; set; }

    public Maker Maker { get; set; } = null!;

    public int Aisle { get; set; }

    public string Color { get; set; } = "";

    public string Size { get; set; } = "";

    public int Stars { get; set; }

    public int Seller { get; set; }

    public bool InStock { get; set; }

    public double Price { get; set; }

    public double Weight { get; set; }

    public List<Label> Labels { get; } = [];
}

public sealed record Maker(int Id, string Name);

public sealed record Label(int Id, string Name);

/// <summary>Articles with a maker and many-to-many labels. The maker, the aisle and the price have indexes.</summary>
public sealed class ArticlesDb(DbContextOptions<ArticlesDb> options) : DbContext(options)
{
    public DbSet<Article> Articles => Set<Article>();

    /// <summary>Low values are the commonest, and each article has up to three of 60 labels.</summary>
    public async Task FillAsync(int rows)
    {
        static string Hash(int seed) => $"((i * {seed} % 100003) * (i * {seed} % 100003 + {seed}) % 100003)";
        static string Skewed(int seed, int values) => $"({Hash(seed)} * {Hash(seed)} / 100003 * {values} / 100003)";
        static string Numbers(int last) =>
            $"WITH RECURSIVE n(i) AS (SELECT CAST(0 AS bigint) UNION ALL SELECT i + 1 FROM n WHERE i < {last})";
        var script = $"""
            {Numbers(199)} INSERT INTO "Maker" ("Id", "Name") SELECT i, 'maker' || i FROM n;
            {Numbers(59)} INSERT INTO "Label" ("Id", "Name") SELECT i, 'label' || i FROM n;
            {Numbers(rows - 1)} INSERT INTO "Articles"
                ("Id", "Name", "MakerId", "Aisle", "Color", "Size", "Stars", "Seller", "InStock", "Price", "Weight")
            SELECT i + 1, 'kind' || {Skewed(7919, 20)} || 'x model' || ({Hash(613)} % 500), {Skewed(1237, 200)},
                {Skewed(2749, 40)}, 'color' || {Skewed(3571, 12)}, 'size' || {Skewed(4409, 6)}, {Hash(5279)} % 5,
                {Skewed(6133, 90)}, {Hash(6997)} % 10 > 0, {Skewed(8831, 100_000)} / 100.0, {Hash(9733)} / 1000.0
            FROM n;
            {Numbers(rows - 1)} INSERT INTO "ArticleLabel" ("ArticleId", "LabelsId")
            SELECT i + 1, {Skewed(353, 60)} FROM n UNION SELECT i + 1, {Skewed(467, 60)} FROM n
            UNION SELECT i + 1, {Skewed(587, 60)} FROM n
            """;
        Database.SetCommandTimeout(TimeSpan.FromMinutes(10));
        await Database.ExecuteSqlRawAsync(script);
        await Database.EnsureSearchIndexesAsync();
        await Database.ExecuteSqlRawAsync(Database.IsSqlite() ? "ANALYZE" : "VACUUM ANALYZE");
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var article = modelBuilder.Entity<Article>();
        article.HasMany(one => one.Labels).WithMany();
        article.HasIndex(one => one.Aisle);
        article.HasIndex(one => one.Price);
        article.HasTextIndex(one => one.Name);
    }
}
