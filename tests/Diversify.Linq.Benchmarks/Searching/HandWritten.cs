namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>The conditions that every side can put on a search.</summary>
public enum Filter
{
    None,
    RareBrand,
    InStock,
}

/// <summary>Each database's own full-text search: any of the whole words, and the name at twice the weight.</summary>
public static class HandWritten
{
    private const string SqliteIndex = """
        CREATE VIRTUAL TABLE fts USING fts5(Name, Description, content = Products, content_rowid = Id);
        INSERT INTO fts (fts, rank) VALUES ('hashsize', 67108864);
        INSERT INTO fts (fts) VALUES ('rebuild');
        INSERT INTO fts (fts) VALUES ('optimize');
        CREATE TRIGGER fts_insert AFTER INSERT ON Products BEGIN
          INSERT INTO fts (rowid, Name, Description) VALUES (new.Id, new.Name, new.Description);
        END;
        CREATE TRIGGER fts_delete AFTER DELETE ON Products BEGIN
          INSERT INTO fts (fts, rowid, Name, Description) VALUES ('delete', old.Id, old.Name, old.Description);
        END;
        CREATE TRIGGER fts_update AFTER UPDATE OF Name, Description ON Products BEGIN
          INSERT INTO fts (fts, rowid, Name, Description) VALUES ('delete', old.Id, old.Name, old.Description);
          INSERT INTO fts (rowid, Name, Description) VALUES (new.Id, new.Name, new.Description);
        END;
        """;

    // ts_rank weighs B at 0.4 and C at 0.2.
    private const string PostgreSqlIndex = """
        ALTER TABLE "Products" ADD words tsvector GENERATED ALWAYS AS (
          setweight(to_tsvector('simple', "Name"), 'B') || setweight(to_tsvector('simple', "Description"), 'C')) STORED;
        CREATE INDEX ON "Products" USING gin (words);
        """;

    public static string RareBrand => Catalogue.Brands[^1];

    public static Task IndexAsync(Shop db) =>
        db.Database.ExecuteSqlRawAsync(db.Database.IsSqlite() ? SqliteIndex : PostgreSqlIndex);

    public static Task<List<Product>> SearchAsync(Shop db, string text, Filter filter)
    {
        var (sql, words) = db.Database.IsSqlite()
            ? (OnSqlite(filter), string.Join(" OR ", text.Split(' ').Select(word => $"\"{word}\"")))
            : (OnPostgreSql(filter), text.Replace(" ", " | ", StringComparison.Ordinal));
        return db.Products.FromSqlRaw(sql, words, RareBrand).ToListAsync();
    }

    // Only the winners are joined to their rows. The plus keeps FTS5 from searching again for each id.
    private static string OnSqlite(Filter filter)
    {
        var matches = filter switch
        {
            Filter.RareBrand => "fts WHERE +rowid IN (SELECT Id FROM Products WHERE Brand = {1}) AND",
            Filter.InStock => "fts CROSS JOIN Products ON Id = fts.rowid WHERE InStock AND",
            _ => "fts WHERE",
        };
        return $$"""
            SELECT p.* FROM (
              SELECT fts.rowid AS id, bm25(fts, 2, 1) AS score FROM {{matches}} fts MATCH {0} ORDER BY score LIMIT 10
            ) AS best CROSS JOIN Products AS p ON p.Id = best.id ORDER BY best.score
            """;
    }

    private static string OnPostgreSql(Filter filter)
    {
        var condition = filter switch
        {
            Filter.RareBrand => """AND "Brand" = {1}""",
            Filter.InStock => "AND \"InStock\"",
            _ => "",
        };
        return $$"""
            SELECT "Id", "Name", "Description", "Brand", "Category", "Colour", "Price", "Rating", "InStock"
            FROM "Products" WHERE words @@ to_tsquery('simple', {0}) {{condition}}
            ORDER BY ts_rank(words, to_tsquery('simple', {0})) DESC LIMIT 10
            """;
    }
}
