namespace Diversify.Linq.Tests;

public class TestDatabaseTests
{
    [Theory, ClassData(typeof(Databases))]
    public void The_log_sees_each_statement_and_row(Store store)
    {
        var log = new SqlLog();
        using var db = new TestDatabase(store).Seed<NoteContext>([new Note { Id = 1 }, new Note { Id = 2 }]).Open<NoteContext>(log);

        Assert.Equal([1, 2], db.Notes.OrderBy(note => note.Id).Select(note => note.Id).ToList());
        Assert.Single(log.Statements);
        Assert.Equal(3, log.Reads);
    }

    [Theory, ClassData(typeof(Providers))]
    public void Each_database_keeps_its_own_rows(Store store)
    {
        var first = new TestDatabase(store).Seed<NoteContext>([new Note { Id = 1 }]);
        var second = new TestDatabase(store).Seed<NoteContext>([new Note { Id = 2 }]);
        using var one = first.Open<NoteContext>(useDiversify: false);
        using var two = second.Open<NoteContext>();

        Assert.Equal((1, 2), (one.Notes.Single().Id, two.Notes.Single().Id));
    }

    public class Note
    {
        public int Id { get; set; }
    }

    public class NoteContext(DbContextOptions<NoteContext> options) : DbContext(options)
    {
        public DbSet<Note> Notes => Set<Note>();
    }
}
