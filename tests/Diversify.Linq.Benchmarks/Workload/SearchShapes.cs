using Diversify.Linq.Benchmarks.Searching;

namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>
/// All the matches of a word that about 2% of the products have, beside the database's own full-text search.
/// That matches whole words only, so ours does too. Each shape has the same words.
/// </summary>
public static class SearchShapes
{
    private static readonly TextSearch<Product> Fields =
        TextSearch.For<Product>().Field(p => p.Name).WithStemmer(word => word).WithoutPrefixes().WithoutTypos();

    public static IEnumerable<Shape> All =>
    [
        Of("Search: count the matches", plain => [new("count", plain.Count())], ours => [new("count", ours.Count())]),
        Of(
            "Search: sort the matches by price",
            plain => [.. plain.OrderBy(p => p.Price).ThenBy(p => p.Id).Take(20).AsEnumerable().Select(Priced)],
            ours => [.. ours.OrderBy(row => row.Item.Price).ThenBy(row => row.Item.Id).Take(20).AsEnumerable().Select(row => Priced(row.Item))]),
        Of(
            "Search: lowest and highest price",
            plain => [new("lowest", plain.Min(p => p.Price)), new("highest", plain.Max(p => p.Price))],
            ours => [new("lowest", ours.Min(row => row.Item.Price)), new("highest", ours.Max(row => row.Item.Price))]),
    ];

    public static string HandWrittenIndex(MarketDb db) => db.Database.IsSqlite()
        ? """
          CREATE VIRTUAL TABLE fts USING fts5(Name, content = Products, content_rowid = Id);
          INSERT INTO fts (fts) VALUES ('rebuild');
          INSERT INTO fts (fts) VALUES ('optimize');
          """
        : """
          ALTER TABLE "Products" ADD words tsvector GENERATED ALWAYS AS (to_tsvector('simple', "Name")) STORED;
          CREATE INDEX ON "Products" USING gin (words);
          """;

    public static async Task IndexAsync(Engine engine, string connectionString)
    {
        await using var db = MarketDb.Open(engine, connectionString, hasTextIndex: true);
        await db.Database.EnsureSearchIndexesAsync();
        await db.Database.ExecuteSqlRawAsync(engine == Engine.PostgreSql ? "VACUUM (ANALYZE)" : "PRAGMA wal_checkpoint(TRUNCATE)");
    }

    private static Line Priced(Product product) => Line.Of(product.Id, product.Price);

    private static Shape Of(string name, Func<IQueryable<Product>, List<Line>> plain, Func<IQueryable<Scored<Product>>, List<Line>> ours) =>
        new(name, draw =>
        {
            var word = Catalogue.Words[(int)draw.Between(6, 12)];
            return new(db => plain(Matches(db, word)), db => ours(db.Products.Search(word, Fields)));
        })
        { Searches = true, Seed = "Search" };

    private static IQueryable<Product> Matches(MarketDb db, string word) => db.Database.IsSqlite()
        ? db.Products.FromSql($"SELECT p.* FROM fts CROSS JOIN Products AS p ON p.Id = fts.rowid WHERE fts MATCH '\"' || {word} || '\"'")
        : db.Products.FromSql($"""SELECT * FROM "Products" WHERE words @@ plainto_tsquery('simple', {word})""");
}
