using System.Data.Common;
using Diversify.Linq.Tests.TextIndexing;

namespace Diversify.Linq.Tests.Operating;

public class Stock
{
    public int Id { get; set; }

    public int Price { get; set; }

    public int Size { get; set; }

    public string Shelf { get; set; } = "";

    public string Name { get; set; } = "";
}

/// <summary>A table that is large enough for the planner to want statistics, and every operator on it.</summary>
public class Ledger(DbContextOptions options) : DbContext(options)
{
    public const int Rows = 3_000;

    private static readonly TextSearch<Stock> Fields = TextSearch.For<Stock>().Field(s => s.Name);
    private static readonly Similarity<Stock> Alike = Similarity.For<Stock>().Number(s => s.Price, 50).Number(s => s.Size, 20);
    private static readonly Vocabulary<Stock> Facets = Vocabulary.For<Stock>().Category(s => s.Shelf).Term("cheap", s => s.Price < 100);
    private static readonly Stock Example = new() { Price = 200, Size = 30 };

    public static Dictionary<string, Func<IQueryable<Stock>, Task>> Operators { get; } = new()
    {
        ["Fuzzy"] = rows => Near(rows).Take(5).ToListAsync(),
        ["Fuzzy, not async"] = rows => Task.FromResult(Near(rows).Take(5).ToList()),
        ["Count"] = rows => Near(rows).CountAsync(),
        ["RankBy"] = rows => rows.RankBy(s => s.Price - s.Size).Take(5).ToListAsync(),
        ["Nearest"] = rows => rows.Nearest(Example, similarity: Alike).Take(5).ToListAsync(),
        ["ByExample"] = rows => rows.ByExample([Example, new() { Price = 50 }], similarity: Alike).Diversify(4).ToListAsync(),
        ["Diversify"] = rows => Near(rows).Diversify(4, similarity: Alike).ToListAsync(),
        ["ScatteredOn"] = rows => Near(rows).ScatteredOn(s => s.Shelf, 4).ToListAsync(),
        ["Search"] = rows => rows.Search("w007 c3", Fields).Boost(s => s.Price.IsAtMost(100, 300)).AtMostPer(s => s.Shelf, 1).Take(5).ToListAsync(),
        ["Suggest"] = rows => rows.Where(s => s.Size > 3).SuggestAsync("evenn", Fields),
        ["Fuse"] = rows => Near(rows).Take(9).Fuse(rows.Search("w007", Fields).Take(9)).Take(5).ToListAsync(),
        ["Facets"] = rows => Near(rows).CountFacetsAsync(Facets, ["cheap"]),
        ["Relax"] = rows => rows.Relax(s => s.Price < 0 && s.Size > 10, 4, Alike).ToListAsync(),
        ["Explore"] = async rows => await (await rows.Explore(Facets).QueryAsync(["cheap"])).RefineAsync(),
        ["Infer"] = rows => Similarity.InferAsync(rows),
        ["Explain"] = rows => Near(rows).Take(5).ExplainAsync(),
    };

    public DbSet<Stock> Stocks => Set<Stock>();

    public static IOrderedQueryable<Scored<Stock>> Near(IQueryable<Stock> rows) =>
        rows.Fuzzy(s => s.Price.IsAbout(200, 150) && s.Size.IsAbout(30, 30));

    /// <summary>Nothing is known of it yet.</summary>
    public static TestDatabase Create(Store store)
    {
        var database = new TestDatabase(store).Seed<Ledger>([]);
        using var db = database.Open<Ledger>();
        var values = Enumerable.Range(1, Rows).Select(i => $"({i}, {i * 7 % 400}, {i % 61}, 's{i % 9}', '{Note.TextOf(i)}')");
        db.Database.ExecuteSqlRaw(db.Quoted($"""INSERT INTO "Stocks" ("Id", "Price", "Size", "Shelf", "Name") VALUES {string.Join(", ", values)}"""));
        return database;
    }

    public static bool IsLostConnection(Exception? error) => error is not null && (error is DbException || IsLostConnection(error.InnerException));

    protected override void OnModelCreating(ModelBuilder modelBuilder) =>
        modelBuilder.Entity<Stock>().HasTextIndex(s => s.Name).Property(s => s.Id).ValueGeneratedNever();
}
