namespace Diversify.Linq.Tests.Faceting;

public class ManyMatchesTests
{
    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task Many_matches_are_joined_plainly_until_a_write_is_pending(Store store)
    {
        var log = new SqlLog();
        await using var db = new TestDatabase(store).Seed<NotesDb>([]).Open<NotesDb>(log);
        await db.Database.ExecuteSqlRawAsync("""
            WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 72000)
            INSERT INTO "Notes" ("Id", "Text", "Shelf") SELECT i, CASE WHEN i % 4 = 0 THEN 'lamp' ELSE 'kettle' END, i % 2 FROM n
            """);
        await db.Database.EnsureSearchIndexesAsync();
        async Task<List<int>> CountsAsync() => [.. (await db.Notes
            .Search("kettle", TextSearch.For<Note>().Field(note => note.Text))
            .CountFacetsAsync(Vocabulary.For<Note>().Category(note => note.Shelf), []))
            .Facets["Shelf"].Select(shelf => shelf.Count)];

        Assert.Equal([36_000, 18_000], await CountsAsync());
        Assert.DoesNotContain(log.Statements, sql => sql.Contains("m.key NOT IN"));

        await db.Notes.Where(note => note.Id <= 4).ExecuteUpdateAsync(set => set.SetProperty(note => note.Text, note => note.Id == 4 ? "kettle" : "lamp"));

        Assert.Equal([35_998, 18_000], await CountsAsync());
        Assert.Contains(log.Statements, sql => sql.Contains("m.key NOT IN"));
    }

    public sealed record Note(int Id, string Text, int Shelf);

    public sealed class NotesDb(DbContextOptions<NotesDb> options) : DbContext(options)
    {
        public DbSet<Note> Notes => Set<Note>();

        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Note>().HasTextIndex(note => note.Text);
    }
}
