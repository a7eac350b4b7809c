using Diversify.Linq.Tests.TextIndexing;
using Respawn;

namespace Diversify.Linq.Tests.Operating;

/// <summary>Dumps, replicas and resets.</summary>
public class CopyTests
{
    private const string VirtualTables = "SELECT ifnull(group_concat(name), '') FROM sqlite_master WHERE sql LIKE 'CREATE VIRTUAL%'";

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task After_Respawn_writes_work_and_the_index_is_repaired(Store store)
    {
        using var notes = await Notebook.BuiltAsync(store);
        for (var round = 0; round < 3; round++)
        {
            // Each reset is on a new connection, and the second finds what the first has left.
            await ResetAsync(store, notes.Connect());
            await ResetAsync(store, notes.Connect());
            notes.Db.ChangeTracker.Clear();
            notes.Db.AddRange(Note.Many(Note.Enough + round));
            await notes.Db.SaveChangesAsync();

            await notes.AssertNeedsRepairAsync();
            notes.Write();
            await notes.AssertKeepsUpAsync();
        }
    }

    [Fact]
    public async Task Respawn_empties_every_SQLite_table_on_a_connection_that_has_searched()
    {
        using var notes = await Notebook.BuiltAsync(Store.Sqlite);
        await notes.Db.Database.OpenConnectionAsync();
        await notes.AssertIndexedAsync();
        var connection = notes.Db.Database.GetDbConnection();

        await (await Respawner.CreateAsync(connection, new() { DbAdapter = DbAdapter.Sqlite })).ResetAsync(connection);

        notes.Db.AddRange(Note.Many(Note.Enough));
        await notes.Db.SaveChangesAsync();
        await notes.AssertNeedsRepairAsync();
    }

    [Fact]
    public async Task A_clean_up_that_empties_SQLites_tables_in_their_own_order_works_again_and_again()
    {
        using var notes = await Notebook.BuiltAsync(Store.Sqlite);
        var tables = notes.Db.Database.SqlQueryRaw<string>("SELECT name FROM sqlite_master WHERE type = 'table'").ToList();
        for (var round = 0; round < 2; round++)
        {
            using var connection = notes.Connect();
            tables.ForEach(table => Notebook.Run(connection, $"DELETE FROM {table}"));
        }

        await using var db = notes.Open(";Pooling=false");
        db.AddRange(Note.Many(Note.Enough));
        await db.SaveChangesAsync();
        await db.Database.EnsureSearchIndexesAsync();
        await notes.AssertIndexedAsync();
    }

    [Fact]
    public async Task A_migration_removes_a_SQLite_index_that_Respawn_has_emptied()
    {
        using var notes = await Notebook.BuiltAsync(Store.Sqlite);
        await ResetAsync(Store.Sqlite, notes.Connect());
        await using var indexed = Releases.Open(Store.Sqlite, Releases.New, notes.Address + ";Pooling=false");
        await using var plain = Releases.Open(Store.Sqlite, Releases.Plain, notes.Address + ";Pooling=false");

        Releases.Migrate(indexed, plain);

        Assert.Empty(Releases.OurObjects(plain));
    }

    [Theory, InlineData("--data-only", true), InlineData("--data-only --inserts", true)]
    [InlineData("--data-only --disable-triggers", false), InlineData("--clean", false)]
    public async Task A_dump_is_restored_into_a_migrated_database_and_searched_rightly(string options, bool servesAtOnce)
    {
        using var source = await Notebook.BuiltAsync(Store.PostgreSql);
        using var target = new Notebook(Store.PostgreSql, rows: 0);
        source.Write();
        var file = Path.GetTempFileName();

        PostgresServer.Shared.Client("pg_dump", NameOf(source), ["-f", file, .. options.Split(' ')]).EnsureSuccess();
        PostgresServer.Shared.Client("psql", NameOf(target), "-v", "ON_ERROR_STOP=1", "-1", "-f", file).EnsureSuccess();
        File.Delete(file);

        await (servesAtOnce ? target.AssertKeepsUpAsync() : target.AssertNeedsRepairAsync());
        Assert.Equal((long)Note.Enough, target.Run($"SELECT count(*) FROM {target.Part("rows")}"));
        target.Run("""UPDATE "Notes" SET "Name" = 'fresh' WHERE "Number" = 9""");
        await target.AssertKeepsUpAsync();
    }

    [Fact]
    public async Task Logical_replication_of_all_tables_runs_while_both_servers_search_and_refresh()
    {
        using var first = new PostgresServer("wal_level = logical");
        using var second = new PostgresServer("wal_retrieve_retry_interval = 100ms");
        using var publisher = new Notebook(Store.PostgreSql, address: first.ConnectionString("shop"));
        using var subscriber = new Notebook(Store.PostgreSql, rows: 0, second.ConnectionString("shop"));
        await publisher.EnsureAsync();
        publisher.Run("CREATE PUBLICATION everything FOR ALL TABLES");
        subscriber.Run(
            $"CREATE SUBSCRIPTION everything CONNECTION 'host=127.0.0.1 port={first.Port} user=postgres dbname=shop' PUBLICATION everything");
        await UntilAsync(subscriber, "SELECT bool_and(srsubstate = 'r') FROM pg_subscription_rel");

        string[] changes =
        [
            """UPDATE "Notes" SET "Name" = 'fresh' WHERE "Number" % 99 = 0""",
            """DELETE FROM "Notes" WHERE "Number" = 7; INSERT INTO "Notes" VALUES (-1, 'w011')""",
            $"DELETE FROM {publisher.State}",
            """CREATE TEMP TABLE kept AS TABLE "Notes"; TRUNCATE "Notes"; INSERT INTO "Notes" TABLE kept""",
            """UPDATE "Notes" SET "Body" = 'w007' WHERE "Number" % 98 = 0""",
        ];
        foreach (var (round, change) in changes.Index())
        {
            publisher.Run(change);
            await publisher.EnsureAsync();
            publisher.Run($"""UPDATE "Notes" SET "Name" = 'round{round}' WHERE "Number" = 1""");
            await UntilAsync(subscriber, $"""SELECT "Name" = 'round{round}' FROM "Notes" WHERE "Number" = 1""");

            await publisher.AssertIndexedAsync();
            await (change.Contains("TRUNCATE", StringComparison.Ordinal) ? subscriber.AssertNeedsRepairAsync() : subscriber.AssertKeepsUpAsync());
        }

        Assert.Equal(0L, subscriber.Run("SELECT apply_error_count + sync_error_count FROM pg_stat_subscription_stats"));
    }

    internal static async Task ResetAsync(Store store, System.Data.Common.DbConnection connection)
    {
        await using var closing = connection;
        var options = store == Store.PostgreSql ? new RespawnerOptions { DbAdapter = DbAdapter.Postgres, WithReseed = true } : new()
        {
            // Respawn takes a virtual table after the tables that hold it, when a new connection can no longer open it.
            DbAdapter = DbAdapter.Sqlite,
            TablesToIgnore = [.. ((string?)Notebook.Run(connection, VirtualTables) ?? "").Split(',').Select(name => new Respawn.Graph.Table(name))],
        };
        await (await Respawner.CreateAsync(connection, options)).ResetAsync(connection);
    }

    private static string NameOf(Notebook notes) => notes.Db.Database.GetDbConnection().Database;

    private static async Task UntilAsync(Notebook notes, string test)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(90));
        while (notes.Run(test) is not true)
        {
            await Task.Delay(20, patience.Token);
        }
    }
}
