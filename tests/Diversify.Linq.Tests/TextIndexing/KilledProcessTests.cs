using System.Diagnostics;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Diversify.Linq.Tests.TextIndexing;

/// <summary>The test starts itself as a child, which a trigger kills at the end of its last batch.</summary>
public class KilledProcessTests
{
    private const string Variable = "DIVERSIFY_TEST_VICTIM";
    private const string Dying = "The child is in a batch.";

    [Fact]
    public async Task A_process_killed_while_it_builds_or_refreshes_loses_nothing()
    {
        if (Environment.GetEnvironmentVariable(Variable) is { } address)
        {
            await BeKilledAsync(address);
        }

        foreach (var store in ChosenStores.Some(Store.Sqlite, Store.PostgreSql))
        {
            using var notes = new Notebook(store);
            KillAChild(store, notes);
            await notes.AssertKeepsUpAsync();

            notes.Run("""UPDATE "Notes" SET "Name" = "Body", "Body" = "Name" || ' again'""");
            KillAChild(store, notes);
            await notes.AssertKeepsUpAsync();
        }
    }

    private static void KillAChild(Store store, Notebook notes)
    {
        var (rows, key) = (notes.Part("rows"), store == Store.Sqlite ? "id" : "key");
        var when = $"WHEN (new.{key} = {Note.Enough})";
        notes.Run(store == Store.Sqlite
            ? $"CREATE TRIGGER trap AFTER INSERT ON {rows} {when} BEGIN SELECT die(); END"
            : $"""
                CREATE FUNCTION trap() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE NOTICE 'die'; RETURN NULL; END $$;
                CREATE TRIGGER trap AFTER INSERT ON {rows} FOR EACH ROW {when} EXECUTE FUNCTION trap()
                """);
        var marker = Path.GetTempFileName();

        var child = Command.Run(
            "dotnet",
            [typeof(Note).Assembly.Location, "-class", typeof(KilledProcessTests).FullName!],
            AppContext.BaseDirectory,
            new Dictionary<string, string?> { [Variable] = $"{store}\n{marker}\n{notes.Address}" });

        var lastWords = File.ReadAllText(marker);
        File.Delete(marker);
        Assert.True(lastWords == Dying, child.Output);
        Assert.InRange(notes.PendingRows, 1, Note.Enough - 1);
        notes.Run(store == Store.Sqlite ? "DROP TRIGGER trap" : "DROP FUNCTION trap() CASCADE");
    }

    private static async Task BeKilledAsync(string orders)
    {
        var parts = orders.Split('\n');
        await using var db = Notebook.Open(Enum.Parse<Store>(parts[0]), parts[2]);
        if (db.Database.GetDbConnection() is SqliteConnection sqlite)
        {
            sqlite.CreateFunction("die", Die);
        }
        else
        {
            ((NpgsqlConnection)db.Database.GetDbConnection()).Notice += (_, _) => Die();
        }

        await db.Database.EnsureSearchIndexesAsync();
        Assert.Fail("The child was not killed.");

        int Die()
        {
            File.WriteAllText(parts[1], Dying);
            Process.GetCurrentProcess().Kill();
            Thread.Sleep(Timeout.Infinite);
            return 0;
        }
    }
}
