using System.Diagnostics;

namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>The same products twice: with their brand, category and tags in tables of their own, and copied into the row.</summary>
public sealed class RelatedSuite : ISuite
{
    private const int TagCount = 2_000;

    private static readonly TextSearch<Offer> Own = TextSearch.For<Offer>().Field(o => o.Name, weight: 2).Field(o => o.Description);
    private static readonly TextSearch<Offer> Copied = Own.Field(o => o.BrandName).Field(o => o.CategoryName).Field(o => o.TagNames);
    private static readonly TextSearch<Offer> Related =
        Own.Field(o => o.Brand.Name).Field(o => o.Category.Name).Field(o => o.Tags.Select(t => t.Name));

    public string Name => "search-related";

    public async Task RunAsync(bool quick)
    {
        var rows = int.Parse(Environment.GetEnvironmentVariable("WORKLOAD_ROWS") ?? (quick ? "20000" : "1000000"), provider: null);
        var whole = Queries.Whole(draws: 1);
        List<string> texts =
        [
            .. whole,
            .. whole.Take(6).Select((text, place) => $"{Catalogue.Brands[place * place * 7]} {text}"),
            Catalogue.Brands[20], Catalogue.Brands[150], TagName(30), $"{Catalogue.Categories[3]} {TagName(5)}",
        ];
        foreach (var engine in ChosenStores.Some(Enum.GetValues<Engine>()))
        {
            using var database = new BenchmarkDatabase<Offers>(engine);
            Load(database, rows);
            var options = new DbContextOptions<DbContext>(database.Options.Extensions.ToDictionary(extension => extension.GetType()));
            await using Offers copied = new CopiedOffers(options), related = new RelatedOffers(options);
            Console.WriteLine($"\n### {engine}, {rows:N0} rows\n");
            foreach (var (db, name) in new[] { (copied, "In the row"), (related, "Related") })
            {
                await db.Database.OpenConnectionAsync();
                var clock = Stopwatch.StartNew();
                await db.Database.EnsureSearchIndexesAsync();
                Console.WriteLine($"{name}: {(await db.Database.GetSearchIndexStatusAsync())[0].Bytes / 1e6:F0} MB, built in {clock.Elapsed.TotalSeconds:F0} s.");
            }

            await related.Database.ExecuteSqlRawAsync(engine == Engine.Sqlite ? "ANALYZE" : "VACUUM ANALYZE");
            Side[] sides =
                [new("In the row", text => TopTenAsync(copied, text, Copied)), new("Related", text => TopTenAsync(related, text, Related))];
            await Laps.WarmAsync(texts, sides);
            foreach (var text in texts)
            {
                if (!(await TopTenAsync(copied, text, Copied)).SequenceEqual(await TopTenAsync(related, text, Related)))
                {
                    throw new InvalidOperationException($"The two tables answer '{text}' differently.");
                }
            }

            Laps.Print("Top 10", await Laps.RaceAsync(texts, [.. sides.Reverse()]));
        }
    }

    private static string TagName(int tag) => Catalogue.Words[1_000 + (tag * 7)];

    private static int[] TagsOf(int id) => [.. Enumerable.Range(1, id % 5).Select(n => (int)((long)id * n * 7_919 % (TagCount / n / n))).Distinct()];

    private static async Task<List<(int, double)>> TopTenAsync(Offers db, string text, TextSearch<Offer> fields) =>
        (await db.Set<Offer>().Search(text, fields).Take(10).ToListAsync()).ConvertAll(hit => (hit.Item.Id, hit.Score));

    private static void Load(BenchmarkDatabase<Offers> database, int rows)
    {
        var (brands, categories) = (Catalogue.Brands.Index().ToDictionary(b => b.Item, b => b.Index), Catalogue.Categories.Index().ToDictionary(c => c.Item, c => c.Index));
        database.Load(brands.Select(brand => new Brand { Id = brand.Value, Name = brand.Key }));
        database.Load(categories.Select(category => new Category { Id = category.Value, Name = category.Key }));
        database.Load(Enumerable.Range(0, TagCount).Select(id => new Tag { Id = id, Name = TagName(id) }));
        database.Load(Catalogue.Products(rows).Select(product => new Offer
        {
            Id = product.Id,
            Name = product.Name,
            Description = product.Description,
            BrandId = brands[product.Brand],
            CategoryId = categories[product.Category],
            BrandName = product.Brand,
            CategoryName = product.Category,

            // That character parts values, so both tables score alike.
            TagNames = string.Join('\u001F', TagsOf(product.Id).Select(TagName)),
        }));
        database.Load(Enumerable.Range(1, rows).SelectMany(TagsOf, (id, tag) => new OfferTag { OfferId = id, TagId = tag }));
    }

    public sealed class Offer
    {
        public int Id { get; set; }

        public string Name { get; set; }

        public string Description { get; set; }

        public int BrandId { get; set; }

        public Brand Brand { get; set; }

        public int CategoryId { get; set; }

        public Category Category { get; set; }

        public List<Tag> Tags { get; } = [];

        public string BrandName { get; set; }

        public string CategoryName { get; set; }

        public string TagNames { get; set; }
    }

    public abstract class Named
    {
        public int Id { get; set; }

        public string Name { get; set; }
    }

    public sealed class Brand : Named;

    public sealed class Category : Named;

    public sealed class Tag : Named;

    public sealed class OfferTag
    {
        public int OfferId { get; set; }

        public int TagId { get; set; }
    }

    public class Offers(DbContextOptions options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Offer>().HasMany(o => o.Tags).WithMany().UsingEntity<OfferTag>();
    }

    private sealed class CopiedOffers(DbContextOptions options) : Offers(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) => base.OnModelCreating(
            modelBuilder.Entity<Offer>(offer => offer.HasTextIndex(o => new { o.Name, o.Description, o.BrandName, o.CategoryName, o.TagNames })));
    }

    private sealed class RelatedOffers(DbContextOptions options) : Offers(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) => base.OnModelCreating(modelBuilder.Entity<Offer>(offer =>
            offer.HasTextIndex(o => new { o.Name, o.Description, Brand = o.Brand.Name, Category = o.Category.Name, Tags = o.Tags.Select(t => t.Name) })));
    }
}
