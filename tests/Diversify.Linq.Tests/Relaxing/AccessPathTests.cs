using Diversify.Linq.Tests.Exploring;

namespace Diversify.Linq.Tests.Relaxing;

/// <summary>On a table that is large enough for a sample, with an index on each column of the wish.</summary>
public class AccessPathTests
{
    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task A_scan_is_not_bet_against_the_sample(Store store)
    {
        using var library = Indexed(store);
        library.Db.Database.ExecuteSql($"DROP INDEX by_shelf; DROP INDEX by_bits; DROP INDEX by_pages");
        static IQueryable<Relaxed<Document>> Relax(IQueryable<Document> rows) => rows.Relax(
            d => d.Shelf < 15 && d.Shelf > 25 && d.Pages < 15 && d.Pages > 25 && d.Bits < 15 && d.Bits > 25, 5);
        var expected = Relax(library.Documents.AsNoTracking().OrderBy(d => d.Id).ToList().AsQueryable()).ToList();

        var explanation = await Relax(library.Documents).ExplainAsync();

        Assert.Equal(expected.Select(row => row.Item.Id), Relax(library.Documents).ToList().Select(row => row.Item.Id));
        Assert.Single(explanation.Statements, statement => statement.Purpose == "read the nearest misses");
    }

    [Fact]
    public async Task Sqlite_scans_where_an_index_for_each_condition_would_fetch_most_rows()
    {
        using var library = Indexed(Store.Sqlite);
        var query = library.Documents.Relax(d => d.Shelf > 2 && d.Shelf < 39 && d.Pages > 2 && d.Pages < 45, 5);

        var sql = (await query.ExplainAsync()).Statements[0].Sql;

        using var command = library.Db.Database.GetDbConnection().CreateCommand();
        command.CommandText = "EXPLAIN QUERY PLAN " + System.Text.RegularExpressions.Regex.Replace(
            sql[sql.IndexOf("SELECT", StringComparison.Ordinal)..], @"@\w+", "3");
        using var plan = command.ExecuteReader();
        Assert.True(plan.Read());
        Assert.StartsWith("SCAN", plan.GetString(3));
    }

    private static Library Indexed(Store store)
    {
        var library = new Library(store, []);
        library.Db.Database.ExecuteSql($"""
            WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 9000)
            INSERT INTO "Documents" ("Id", "Shelf", "Format", "Bits", "Pages")
            SELECT i, i % 41, 'Book', i % 43, i % 47 FROM n;
            CREATE INDEX by_shelf ON "Documents" ("Shelf");
            CREATE INDEX by_bits ON "Documents" ("Bits");
            CREATE INDEX by_pages ON "Documents" ("Pages");
            ANALYZE
            """);
        return library;
    }
}
