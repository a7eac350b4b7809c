using Diversify.Linq.Tests.TextIndexing;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Tests.Operating;

/// <summary>Schemas, tables and columns that EF would not make, or that an administrator has changed.</summary>
public class SchemaTests
{
    private const string Partitions = """
        ALTER TABLE "Notes" RENAME TO loaded; CREATE SCHEMA "else.where";
        CREATE TABLE "Notes" (LIKE loaded INCLUDING ALL) PARTITION BY RANGE ("Number");
        CREATE TABLE low PARTITION OF "Notes" FOR VALUES FROM (-9) TO (9);
        CREATE TABLE "else.where".high PARTITION OF "Notes" FOR VALUES FROM (9) TO (5000);
        INSERT INTO "Notes" SELECT * FROM loaded
        """;

    [Fact]
    public async Task After_a_schema_is_renamed_writes_work_and_the_same_index_finds_them()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);
        notes.Run("""ALTER SCHEMA public RENAME TO "re named"; CREATE SCHEMA public; SET search_path = "re named" """);

        notes.Write();

        await using var renamed = Releases.Open(Store.PostgreSql, model => Releases.New(model.HasDefaultSchema("re named")), notes.Address);
        await Answers.ComeFromTheIndexAsync(renamed.Set<Note>(), Note.Fields);
        Assert.Equal(3, (await renamed.Database.GetSearchIndexStatusAsync()).Single().RowsBehind);
    }

    [Fact]
    public async Task A_table_that_is_moved_to_another_schema_and_back_misses_no_write()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);
        notes.Run("""CREATE SCHEMA away; ALTER TABLE "Notes" SET SCHEMA away; SET search_path = away""");
        notes.Write();
        notes.Run("""ALTER TABLE "Notes" SET SCHEMA public""");
        await notes.AssertKeepsUpAsync();

        notes.Run("""ALTER TABLE public."Notes" SET SCHEMA away""");
        await using var moved = notes.Open(";Search Path=away,public");
        await moved.Database.EnsureSearchIndexesAsync();
        await Answers.ComeFromTheIndexAsync(moved.Notes, Note.Fields);
    }

    [Fact]
    public async Task A_tenants_index_is_made_and_dropped_in_its_own_schema()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);
        notes.Run("CREATE SCHEMA tenant; CREATE SCHEMA empty");
        await using var tenant = Releases.Open(Store.PostgreSql, Releases.New, notes.Address + ";Search Path=tenant,public");
        await using var plain = Releases.Open(Store.PostgreSql, Releases.Plain, tenant.Database.GetConnectionString());
        await using var passing = notes.Open(";Search Path=empty,public");

        await tenant.GetService<IRelationalDatabaseCreator>().CreateTablesAsync();
        tenant.AddRange(Note.Many(2 * Note.Enough));
        await tenant.SaveChangesAsync();
        await tenant.Database.EnsureSearchIndexesAsync();
        await passing.Database.EnsureSearchIndexesAsync();

        await Answers.ComeFromTheIndexAsync(tenant.Set<Note>(), Note.Fields);
        Releases.Migrate(tenant, plain);
        Releases.Migrate(plain, tenant);
        Assert.Single(await plain.Database.DropUnusedSearchIndexesAsync());
        Assert.Equal((true, 0), (notes.Status.IsServing, notes.PendingRows));
        Assert.Equal(0L, notes.Run("SELECT count(*) FROM pg_class WHERE relnamespace = 'empty'::regnamespace"));
        await Answers.ComeFromTheIndexAsync(passing.Notes, Note.Fields);
    }

    [Theory]
    [InlineData("""ALTER TABLE low DISABLE TRIGGER ALL; UPDATE "Notes" SET "Name" = 'fresh' WHERE "Number" = 1""")]
    [InlineData("TRUNCATE low")]
    [InlineData("""ALTER TABLE "Notes" DETACH PARTITION low""")]
    [InlineData("""
        CREATE TABLE late (LIKE "Notes"); INSERT INTO late VALUES (6000, 'fresh');
        ALTER TABLE "Notes" ATTACH PARTITION late DEFAULT
        """)]
    public async Task What_happens_to_a_partition_is_noticed(string change)
    {
        using var notes = new Notebook(Store.PostgreSql);
        notes.Run(Partitions);
        await notes.EnsureAsync();
        notes.Write();
        await notes.AssertKeepsUpAsync();

        notes.Run(change);

        await notes.AssertNeedsRepairAsync();
    }

    [Theory]
    [InlineData("""CREATE TABLE heir () INHERITS ("Notes"); INSERT INTO heir VALUES (6000, 'fresh')""", "heir, which inherits")]
    [InlineData(
        """ALTER TABLE "Notes" DROP "Body", ADD "Body" text GENERATED ALWAYS AS ("Name" || ' fresh') VIRTUAL""",
        "Notes.Body, since triggers do not see a virtual")]
    [InlineData($"""
        {Partitions}; ALTER TABLE "Notes" DROP CONSTRAINT "Notes_pkey"; CREATE EXTENSION postgres_fdw;
        CREATE SERVER shard FOREIGN DATA WRAPPER postgres_fdw OPTIONS (host '127.0.0.1', port '@port', dbname '@database');
        CREATE USER MAPPING FOR postgres SERVER shard; CREATE TABLE remote AS SELECT 6000 AS "Number", 'fresh' AS "Name", '' AS "Body";
        CREATE FOREIGN TABLE far PARTITION OF "Notes" DEFAULT SERVER shard OPTIONS (table_name 'remote')
        """, "far, which is a view or a foreign table")]
    public async Task What_cannot_be_watched_is_named_and_streamed(string change, string named)
    {
        var (server, name) = (PostgresServer.WithPgvector, $"t{Guid.NewGuid():N}");
        using var notes = new Notebook(Store.PostgreSql, address: server.ConnectionString(name));
        await notes.EnsureAsync();

        notes.Run(change.Replace("@port", $"{server.Port}", StringComparison.Ordinal).Replace("@database", name, StringComparison.Ordinal));

        Assert.Contains(named, (await Assert.ThrowsAsync<InvalidOperationException>(notes.EnsureAsync)).Message, StringComparison.Ordinal);
        Assert.Contains(named, notes.Status.Problem, StringComparison.Ordinal);
        await Answers.AreStreamedAsync(notes.Db.Notes, Note.Fields, named);
    }

    [Theory, InlineData("serial"), InlineData("bigserial"), InlineData("smallserial")]
    public async Task A_serial_key_works_and_keeps_its_last_value(string type)
    {
        await using var db = Releases.Open(Store.PostgreSql, model =>
            Releases.Notes(model).HasTextIndex(n => new { n.Name, n.Body }).Property(n => n.Number).HasColumnType(type));
        await db.Database.EnsureCreatedAsync();
        await db.Database.OpenConnectionAsync();
        await db.Database.ExecuteSqlRawAsync("""
            SELECT setval('"Notes_Number_seq"', 100); INSERT INTO "Notes" ("Name") SELECT 'w00' || i FROM generate_series(1, 700) AS i
            """);

        Assert.Equal(800L, Notebook.Run(db.Database.GetDbConnection(), "SELECT lastval()"));
        await AssertKeepsUpAsync(db);
    }

    [Fact]
    public async Task A_LATIN1_database_holds_words_that_fold_to_other_letters()
    {
        var (server, name) = (PostgresServer.Shared, $"t{Guid.NewGuid():N}");
        server.Client("psql", "postgres", "-c", $"CREATE DATABASE {name} TEMPLATE template0 ENCODING LATIN1").EnsureSuccess();
        using var notes = new Notebook(Store.PostgreSql, address: server.ConnectionString(name));

        foreach (var number in (int[])[1, 2])
        {
            notes.Run($"""UPDATE "Notes" SET "Name" = '5 µm µmètre' WHERE "Number" = {number}""");
            await notes.AssertKeepsUpAsync();
        }

        Assert.Equal([1, 2], await ConcurrencyTests.FoundAsync(notes.Db, "µm 東京"));
        Assert.Equal(2, await notes.Db.Notes.Search("µmèt", Note.Fields).CountAsync());
    }

    [Fact]
    public async Task A_table_in_an_attached_SQLite_database_has_its_index_there()
    {
        using var notes = new Notebook(Store.Sqlite);
        await using var db = Releases.Open(Store.Sqlite, Releases.New, "Data Source=:memory:");
        await db.Database.OpenConnectionAsync();
        Notebook.Run(db.Database.GetDbConnection(), $"ATTACH '{notes.Db.Database.GetDbConnection().DataSource}' AS \"the shop\"");
        await AssertKeepsUpAsync(db);

        notes.Run($"DROP TRIGGER {notes.Hooks}_insert0; DROP TABLE {notes.State}");
        await db.Database.EnsureSearchIndexesAsync();
        notes.Write();

        await AssertKeepsUpAsync(db);
        await notes.AssertIndexedAsync();
        Assert.Empty(Releases.OurObjects(db));
    }

    private static async Task AssertKeepsUpAsync(DbContext db)
    {
        await Answers.ComeFromTheIndexAsync(db.Set<Note>(), Note.Fields);
        await db.Database.EnsureSearchIndexesAsync();
        await Answers.ComeFromTheIndexAsync(db.Set<Note>(), Note.Fields);
    }
}
