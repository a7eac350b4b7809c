namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>A search page in SQL: the capped page, then the counts, from one reading of the matches or one each.</summary>
public static class HandWrittenPage
{
    public static async Task<(List<Product> Rows, List<FacetLine> Counts)> AskAsync(
        Shop db, string text, string category, bool readsOnce = true)
    {
        var isSqlite = db.Database.IsSqlite();
        var (matches, score, words) = isSqlite
            ? ("fts CROSS JOIN \"Products\" ON \"Id\" = fts.rowid WHERE fts MATCH {0}",
                "-bm25(fts, 2, 1)",
                string.Join(" OR ", text.Split(' ').Select(word => $"\"{word}\"")))
            : ("\"Products\" WHERE words @@ to_tsquery('simple', {0})",
                "ts_rank(words, to_tsquery('simple', {0}))",
                text.Replace(" ", " | ", StringComparison.Ordinal));
        var degree = isSqlite ? "max(0, min(1, (\"Rating\" - 3) / 1.5))" : "GREATEST(0, LEAST(1, (\"Rating\" - 3) / 1.5))";
        var ticked = category is null ? "1 = 1" : "\"Category\" = {1}";
        var page = $"""
            WITH scored AS MATERIALIZED (
                SELECT "Id", "Brand", {score} * (0.7 + 0.3 * {degree}) AS score
                FROM {matches} AND "InStock" AND {ticked})
            SELECT p."Id", "Name", "Description", "Brand", "Category", "Colour", "Price", "Rating", "InStock" FROM (
                SELECT "Id", score FROM (
                    SELECT "Id", score, ROW_NUMBER() OVER (PARTITION BY "Brand" ORDER BY score DESC, "Id") AS place
                    FROM scored) AS placed
                WHERE place <= 3 ORDER BY score DESC, "Id" LIMIT 20) AS best
            JOIN "Products" AS p ON p."Id" = best."Id" ORDER BY score DESC, p."Id"
            """;
        var counts = $"""
            WITH found AS {(readsOnce ? "" : "NOT")} MATERIALIZED (
                SELECT "Brand", "Category", "Colour",
                    CASE WHEN "Price" < 50 THEN '..50' WHEN "Price" < 100 THEN '50..100'
                        WHEN "Price" < 250 THEN '100..250' ELSE '250..' END AS band
                FROM {matches} AND "InStock")
            SELECT 'Brand=' || "Brand" AS "Term", count(*) AS "Count" FROM found WHERE {ticked} GROUP BY "Brand"
            UNION ALL SELECT 'Category=' || "Category", count(*) FROM found GROUP BY "Category"
            UNION ALL SELECT 'Colour=' || "Colour", count(*) FROM found WHERE {ticked} GROUP BY "Colour"
            UNION ALL SELECT 'Price=' || band, count(*) FROM found WHERE {ticked} GROUP BY band
            """;
        return (
            await db.Products.FromSqlRaw(page, words, category ?? "").ToListAsync(),
            await db.Database.SqlQueryRaw<FacetLine>(counts, words, category ?? "").ToListAsync());
    }
}

public sealed record FacetLine(string Term, long Count);
