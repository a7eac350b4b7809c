using Diversify.Linq.Tests.TextIndexing;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;
using Microsoft.Extensions.DependencyInjection;

namespace Diversify.Linq.Tests.Operating;

public class DeployTests
{
    [Theory, ClassData(typeof(IndexingStores))]
    public async Task A_release_that_comes_before_its_migration_is_refused_by_name_and_changes_nothing(Store store)
    {
        await using var old = Releases.Open(store, Releases.Old);
        await using var early = Releases.Open(store, Releases.New, old.Database.GetConnectionString());
        await old.Database.EnsureCreatedAsync();
        old.AddRange(Note.Many(Note.Enough));
        await old.SaveChangesAsync();
        var before = Releases.OurObjects(old);

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => early.Database.EnsureSearchIndexesAsync());

        Assert.Contains("Notes.Body", error.Message, StringComparison.Ordinal);
        Assert.Equal(before, Releases.OurObjects(old));
        Assert.Equal(SearchIndexState.Blocked, (await early.Database.GetSearchIndexStatusAsync())[0].State);
        Assert.Equal(1, await old.Set<Note>().Where(n => n.Number == 7).ExecuteUpdateAsync(set => set.SetProperty(n => n.Name, "fresh")));
        Releases.Migrate(old, early);
        await Answers.ComeFromTheIndexAsync(early.Set<Note>(), Note.Fields);
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task Two_releases_each_keep_an_index_until_one_removes_the_others(Store store)
    {
        using var notes = await Notebook.BuiltAsync(store);
        await using var old = Releases.Open(store, Releases.Old, notes.Address);
        await Answers.AreStreamedAsync(old.Set<Note>(), Releases.NameOnly);
        await old.Database.EnsureSearchIndexesAsync();
        notes.Write();

        var rows = new List<long>();
        foreach (var db in (DbContext[])[notes.Db, old, notes.Db, old])
        {
            await db.Database.EnsureSearchIndexesAsync(new Listener(report => rows.AddRange(report.RowsDone > 0 ? [report.RowsDone] : [])));
            await notes.AssertIndexedAsync();
            await Answers.ComeFromTheIndexAsync(old.Set<Note>(), Releases.NameOnly);
        }

        Assert.Equal([3, 3], rows);
        var status = await notes.Db.Database.GetSearchIndexStatusAsync();
        Assert.Equal([SearchIndexState.Serving, SearchIndexState.Undeclared], status.Select(index => index.State));
        Assert.Equal([status[1].Name], await notes.Db.Database.DropUnusedSearchIndexesAsync());
        Assert.All(Releases.OurObjects(old), name => Assert.Contains(status[0].Name[^8..], name, StringComparison.Ordinal));
        notes.Run("""UPDATE "Notes" SET "Name" = 'fresh' WHERE "Number" = 9""");
        await notes.AssertKeepsUpAsync();
    }

    [Fact]
    public async Task It_gives_way_to_a_transaction_that_searches_and_then_writes()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);
        await using var user = notes.Open();
        await using var reader = notes.Connect(";Options=-c lock_timeout=1000");
        await using var transaction = await user.Database.BeginTransactionAsync();
        await Answers.ComeFromTheIndexAsync(user.Notes, Note.Fields);
        notes.Run($"""ALTER TABLE "Notes" DISABLE TRIGGER "{notes.Hooks}_emptied0" """);

        var repair = notes.EnsureAsync();
        while (notes.Run("SELECT 1 FROM pg_locks WHERE NOT granted AND relation = '\"Notes\"'::regclass") is null)
        {
            Assert.False(repair.IsCompleted);
        }

        Assert.Equal((long)Note.Enough, Notebook.Run(reader, """SELECT count(*) FROM "Notes" """));
        user.Add(new Note { Number = -1, Name = "fresh" });
        await user.SaveChangesAsync();
        await transaction.CommitAsync();
        await repair;
        await notes.AssertIndexedAsync();
    }

    [Fact]
    public async Task A_lock_that_stays_defers_it_with_a_warning_and_searches_stream()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);
        await using (var plain = Releases.Open(Store.PostgreSql, Releases.Plain, notes.Address))
        {
            await plain.Database.DropUnusedSearchIndexesAsync();
        }

        await using var writer = notes.Connect();
        Notebook.Run(writer, """BEGIN; UPDATE "Notes" SET "Name" = 'fresh' WHERE "Number" = 1""");

        await notes.EnsureAsync();

        Assert.Contains("left for the next", Assert.Single(notes.Warnings), StringComparison.Ordinal);
        Notebook.Run(writer, "COMMIT");
        await notes.AssertNeedsRepairAsync();
    }

    [Fact]
    public async Task In_the_callers_transaction_it_leaves_the_lock_timeout_as_it_was()
    {
        using var notes = new Notebook(Store.PostgreSql);
        await using var transaction = await notes.Db.Database.BeginTransactionAsync();
        await notes.Db.Database.ExecuteSqlRawAsync("SET LOCAL lock_timeout = '7s'; SET LOCAL search_path = nowhere, public");
        notes.Run($"DROP TABLE {notes.State}");

        await notes.EnsureAsync();

        var settings = notes.Db.Database.SqlQueryRaw<string>("SELECT current_setting('lock_timeout') || ' ' || current_setting('search_path')");
        Assert.Equal(["7s nowhere, public"], settings.ToList());
    }

    [Theory, InlineData("before", true), InlineData("after", false), InlineData("own services", true), InlineData("bare services", false)]
    public async Task An_applications_own_differ_or_services_make_the_index_or_the_error_says_why(string setUp, bool isInMigrations)
    {
        var options = new DbContextOptionsBuilder().UseSqlite(Releases.NewAddress(Store.Sqlite)).AmongMany();
        var services = new ServiceCollection().AddEntityFrameworkSqlite();
        _ = setUp switch
        {
            "before" => options.ReplaceService<IMigrationsModelDiffer, OwnDiffer>().UseDiversify(),
            "after" => options.UseDiversify().ReplaceService<IMigrationsModelDiffer, OwnDiffer>(),
            "own services" => options.UseDiversify().UseInternalServiceProvider(services.AddEntityFrameworkDiversify().BuildServiceProvider()),
            _ => options.UseDiversify().UseInternalServiceProvider(services.BuildServiceProvider()),
        };
        _ = setUp is "before" or "after" ? options.EnableServiceProviderCaching(false) : options;
        await using var db = new NotesContext(options.Options);
        Task SearchAsync() => db.Notes.Search("a", Note.Fields).ToListAsync();

        Releases.Migrate(from: null, db);

        var error = await Record.ExceptionAsync(SearchAsync);
        Assert.Matches(isInMigrations ? "^$" : setUp == "after" ? "after the ReplaceService" : "AddEntityFrameworkDiversify", error?.Message ?? "");
        Assert.Equal(setUp is "before" or "after", db.Database.GenerateCreateScript().Contains(OwnDiffer.Mark, StringComparison.Ordinal));
        Assert.Equal(isInMigrations, db.Database.GenerateCreateScript().Contains("CREATE TRIGGER", StringComparison.Ordinal));
        await db.Database.EnsureSearchIndexesAsync();
        await SearchAsync();
    }

    private sealed class OwnDiffer : IMigrationsModelDiffer
    {
        public const string Mark = "CREATE TABLE Notes (Number INTEGER PRIMARY KEY, Name, Body)";

        public bool HasDifferences(IRelationalModel? source, IRelationalModel? target) => true;

        public IReadOnlyList<MigrationOperation> GetDifferences(IRelationalModel? source, IRelationalModel? target) =>
            [new SqlOperation { Sql = Mark }];
    }
}
