using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata.Builders;
using Microsoft.EntityFrameworkCore.Migrations;
using static Diversify.Linq.Tests.TextIndexing.Releases;

namespace Diversify.Linq.Tests.TextIndexing;

public class MigrationTests
{
    [Theory, InlineData(Store.Sqlite, false), InlineData(Store.PostgreSql, true)]
    public async Task Migrations_add_change_and_remove_the_index_up_and_down(Store store, bool diversifyFirst)
    {
        var project = new MigrationProject(store, diversifyFirst);
        await using var plain = project.Add("Plain", model => Notes(model));
        await plain.Database.MigrateAsync();
        plain.AddRange(Note.Many(Note.Enough));
        await plain.SaveChangesAsync();

        await using var indexed = project.Add("Indexed", model => Notes(model).HasTextIndex(n => n.Name));
        await indexed.Database.MigrateAsync();
        await AssertServesAsync(indexed, TextSearch.For<Note>().Field(n => n.Name));

        await using var renamed = project.Add("Renamed", model => Notes(model).ToTable("Memos")
            .HasTextIndex(n => new { n.Name, n.Body }).Property(n => n.Name).HasColumnName("Title"));
        await renamed.Database.MigrateAsync();
        await AssertServesRenamedAsync(renamed, Note.Fields);
        Assert.DoesNotContain(OurObjects(renamed), name => name.Contains("Notes", StringComparison.Ordinal));

        await using var removed = project.Add("Removed", model => Notes(model));
        await removed.Database.MigrateAsync();
        Assert.Empty(OurObjects(removed));

        await removed.Database.MigrateAsync("Renamed");
        await AssertServesRenamedAsync(renamed, Note.Fields);
        await removed.Database.MigrateAsync("Indexed");
        await AssertServesRenamedAsync(indexed, TextSearch.For<Note>().Field(n => n.Name));
        await removed.Database.MigrateAsync("Plain");
        Assert.Empty(OurObjects(plain));
    }

    [Fact]
    public async Task The_index_survives_a_migration_that_rebuilds_a_SQLite_table()
    {
        var project = new MigrationProject(Store.Sqlite, diversifyFirst: true);
        await using var before = project.Add("Wide", model => Indexed(model).Property<int>("Spare"));
        await before.Database.MigrateAsync();
        before.AddRange(Note.Many(Note.Enough));
        await before.SaveChangesAsync();
        await before.Database.EnsureSearchIndexesAsync();

        await using var after = project.Add("Narrow", model => Indexed(model));
        await after.Database.MigrateAsync();
        await after.Set<Note>().Where(n => n.Number == 1).ExecuteUpdateAsync(n => n.SetProperty(x => x.Name, "fresh"));

        await Answers.AreStreamedAsync(after.Set<Note>(), Note.Fields);
        await after.Database.EnsureSearchIndexesAsync();
        await AssertServesAsync(after, Note.Fields);
    }

    [Fact]
    public async Task An_idempotent_script_runs_twice_and_leaves_a_large_table_to_be_built()
    {
        var project = new MigrationProject(Store.PostgreSql);
        await using var plain = project.Add("Plain", model => Notes(model));
        await plain.Database.MigrateAsync();
        await plain.Database.ExecuteSqlRawAsync("""
            INSERT INTO "Notes" ("Number", "Name") SELECT i, 'w0' || i FROM generate_series(1, 10001) AS i
            """);
        await using var db = project.Add("Indexed", model => Indexed(model));
        var script = db.GetService<IMigrator>().GenerateScript(options: MigrationsSqlGenerationOptions.Idempotent);

        await db.Database.OpenConnectionAsync();
        Notebook.Run(db.Database.GetDbConnection(), script);
        await Answers.AreStreamedAsync(db.Set<Note>(), Note.Fields);
        await db.Database.EnsureSearchIndexesAsync();
        Notebook.Run(db.Database.GetDbConnection(), script);

        await Answers.ComeFromTheIndexAsync(db.Set<Note>(), Note.Fields);
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task A_snapshot_of_every_mapping_has_no_pending_changes(Store store)
    {
        await using var db = new MigrationProject(store).Add("All", MappedContext.Map);

        Assert.False(db.Database.HasPendingModelChanges());
        await db.Database.MigrateAsync();
        Assert.NotEmpty(OurObjects(db));
        await db.Database.MigrateAsync(Migration.InitialDatabase);
        Assert.Empty(OurObjects(db));
    }

    private static EntityTypeBuilder<Note> Indexed(ModelBuilder model) =>
        Notes(model).HasTextIndex(n => new { n.Name, n.Body });

    /// <summary>EF renames a SQLite table's primary key by rebuilding the table, which drops its triggers.</summary>
    private static async Task AssertServesRenamedAsync(DbContext db, TextSearch<Note> fields)
    {
        if (db.Database.IsSqlite())
        {
            await Answers.AreStreamedAsync(db.Set<Note>(), fields);
            await db.Database.EnsureSearchIndexesAsync();
        }

        await AssertServesAsync(db, fields);
    }

    /// <summary>With no call after the migration, and through a write and a refresh.</summary>
    private static async Task AssertServesAsync(DbContext db, TextSearch<Note> fields)
    {
        await Answers.ComeFromTheIndexAsync(db.Set<Note>(), fields);
        await db.Database.EnsureSearchIndexesAsync();
        db.Add(new Note { Number = await db.Set<Note>().CountAsync() + 1, Name = "fresh" });
        await db.SaveChangesAsync();
        await Answers.ComeFromTheIndexAsync(db.Set<Note>(), fields);
    }
}
