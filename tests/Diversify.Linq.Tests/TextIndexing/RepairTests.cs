namespace Diversify.Linq.Tests.TextIndexing;

public class RepairTests
{
    private const string SwapsColumns = """
        ALTER TABLE "Notes" RENAME COLUMN "Body" TO "Old";
        ALTER TABLE "Notes" ADD COLUMN "Body" text
        """;

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task A_missing_index_is_an_error_that_names_the_call(Store store)
    {
        using var notes = new Notebook(store);
        await using var undeclared = new EvolvingContext(Releases.Options(store, notes.Address), Releases.Plain);
        Assert.Equal([notes.Status.Name], await undeclared.Database.DropUnusedSearchIndexesAsync());
        Assert.Equal(SearchIndexState.Missing, notes.Status.State);

        var error = await Assert.ThrowsAsync<InvalidOperationException>(notes.AssertIndexedAsync);

        Assert.Contains("EnsureSearchIndexesAsync", error.Message, StringComparison.Ordinal);
        await notes.EnsureAsync();
        await notes.AssertIndexedAsync();
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task A_damaged_index_streams_and_warns_until_it_is_repaired(Store store)
    {
        using var notes = await Notebook.BuiltAsync(store);
        string[] ofThisDatabase = store == Store.Sqlite
            ? [$"DROP TRIGGER {notes.Hooks}_update0", $"DROP TABLE {notes.Part("tokens")}", $"DELETE FROM {notes.Part("tokens")}"]
            :
            [
                $"DROP INDEX {notes.Part("tokens")}",
                $"""
                ALTER TABLE "Notes" DISABLE TRIGGER ALL; UPDATE "Notes" SET "Name" = 'fresh' WHERE "Number" = 2;
                ALTER TABLE "Notes" ENABLE ALWAYS TRIGGER "{notes.Hooks}_changes0", ENABLE ALWAYS TRIGGER "{notes.Hooks}_emptied0"
                """,
                $"""
                ALTER TABLE {notes.Log} RENAME TO away; UPDATE "Notes" SET "Name" = 'fresh' WHERE "Number" = 3;
                ALTER TABLE away RENAME TO {notes.Log}
                """,
                """ALTER TABLE "Notes" ALTER "Name" TYPE text USING replace("Name", 'w012', 'fresh')""",
                """
                ALTER TABLE "Notes" DISABLE TRIGGER ALL; UPDATE "Notes" SET "Name" = 'fresh' WHERE "Number" = 1;
                ALTER TABLE "Notes" ENABLE TRIGGER ALL
                """,
            ];
        string[] damages =
        [
            $"UPDATE {notes.State} SET stamp = 'of another database'",
            $"DELETE FROM {notes.Log}",
            $"DELETE FROM {notes.Part("rows")}",
            $"DELETE FROM {notes.Part("words")}",
            $"ALTER TABLE {notes.State} DROP COLUMN totals",
            $"DELETE FROM {notes.State}",
            $"DROP TABLE {notes.Log}",
            $"DROP TABLE {notes.Part("words")}",
            $"INSERT INTO {notes.Log} (k0) VALUES (NULL)",
            SwapsColumns,
            .. ofThisDatabase,
        ];

        foreach (var damage in damages)
        {
            notes.Run(damage);
            await notes.AssertNeedsRepairAsync();
        }
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task An_index_that_is_far_behind_streams_until_it_is_refreshed(Store store)
    {
        using var notes = await Notebook.BuiltAsync(store);

        notes.Run($"""
            INSERT INTO {notes.Log} (source, k0) SELECT 0, 7 FROM "Notes" AS a, "Notes" AS b LIMIT 50001
            """);

        await notes.AssertNeedsRepairAsync();
        Assert.Equal(0, notes.PendingRows);
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task Writers_go_on_while_a_column_has_another_name(Store store)
    {
        using var notes = await Notebook.BuiltAsync(store);

        notes.Run("""ALTER TABLE "Notes" RENAME COLUMN "Body" TO "Text" """);
        notes.Run("""UPDATE "Notes" SET "Text" = 'fresh' WHERE "Number" = 1""");
        notes.Run("""ALTER TABLE "Notes" RENAME COLUMN "Text" TO "Body" """);

        await (store == Store.Sqlite ? notes.AssertKeepsUpAsync() : notes.AssertNeedsRepairAsync());
    }

    [Fact]
    public async Task Truncating_the_table_empties_the_index()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);

        notes.Run("""
            CREATE TABLE kept AS SELECT * FROM "Notes" WHERE "Number" <> 7;
            TRUNCATE "Notes";
            INSERT INTO "Notes" SELECT * FROM kept
            """);

        await notes.AssertNeedsRepairAsync();
    }

    [Fact]
    public async Task Replacing_a_row_is_a_write_on_SQLite()
    {
        using var notes = await Notebook.BuiltAsync(Store.Sqlite);

        notes.Run("INSERT OR REPLACE INTO Notes (Number, Name) VALUES (7, 'fresh')");

        await notes.AssertKeepsUpAsync();
    }

    [Fact]
    public async Task A_row_that_REPLACE_deletes_for_another_key_is_never_returned()
    {
        using var notes = await Notebook.BuiltAsync(Store.Sqlite);

        notes.Run("""
            CREATE UNIQUE INDEX one ON Notes (Name) WHERE Number IN (7, -1);
            INSERT OR REPLACE INTO Notes (Number, Name) SELECT -1, Name FROM Notes WHERE Number = 7
            """);

        var found = await notes.Db.Notes.Search("w007", Note.Fields).Select(row => row.Item.Number).ToListAsync();
        Assert.Contains(-1, found);
        Assert.DoesNotContain(7, found);
    }

    [Fact]
    public async Task The_index_survives_a_VACUUM_that_renumbers_row_ids()
    {
        var rows = Note.Many(2 * Note.Enough)
            .Select(n => new KeyTests.Keyed<string> { Id = $"{n.Number}", Number = n.Number, Name = n.Name });
        await using var db = new TestDatabase(Store.Sqlite).Seed<KeyTests.KeysContext>(rows)
            .Open<KeyTests.KeysContext>();
        var table = db.Set<KeyTests.Keyed<string>>();
        await db.Database.EnsureSearchIndexesAsync();
        await table.Where(row => row.Number % 2 == 0).ExecuteDeleteAsync();
        await db.Database.EnsureSearchIndexesAsync();

        await db.Database.ExecuteSqlRawAsync("VACUUM");

        await Answers.ComeFromTheIndexAsync(table, TextSearch.For<KeyTests.Keyed<string>>().Field(row => row.Name));
    }
}
