namespace Diversify.Linq.Tests.TextIndexing;

public interface INumbered
{
    int Number { get; }
}

public class Note : INumbered
{
    /// <summary>Enough rows that the planner prefers the index to reading them all.</summary>
    public const int Enough = 700;

    public static readonly TextSearch<Note> Fields = TextSearch.For<Note>().Field(n => n.Name, 2).Field(n => n.Body);

    public int Number { get; set; }

    public string Name { get; set; } = "";

    public string? Body { get; set; }

    /// <summary>A word such as "w007", which every 233rd row has, and some common ones.</summary>
    public static string TextOf(int number) => $"w{number % 233:000} c{number % 7}{(number % 2 == 0 ? " even" : "")}";

    public static IEnumerable<Note> Many(int count) => Enumerable.Range(1, count)
        .Select(number => new Note { Number = number, Name = TextOf(number), Body = TextOf(3 * number) });
}

public class NotesContext(DbContextOptions options) : DbContext(options)
{
    public DbSet<Note> Notes => Set<Note>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var note = modelBuilder.Entity<Note>().HasTextIndex(n => new { n.Name, n.Body });
        note.HasKey(n => n.Number);
        note.Property(n => n.Number).ValueGeneratedNever();
    }
}

public sealed class IndexingStores() : TheoryData<Store>(Store.Sqlite, Store.PostgreSql);

internal sealed class Listener(Action<SearchIndexProgress> onReport) : IProgress<SearchIndexProgress>
{
    public void Report(SearchIndexProgress value) => onReport(value);
}
