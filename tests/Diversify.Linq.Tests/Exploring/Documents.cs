namespace Diversify.Linq.Tests.Exploring;

public class Document
{
    public int Id { get; set; }

    /// <summary>Lets one database hold many small contexts.</summary>
    public int Shelf { get; set; }

    public long Bits { get; set; }

    public int? Pages { get; set; }

    public string? Color { get; set; }

    public Format Format { get; set; }

    public List<string>? Words { get; set; } = [];

    public List<Label> Labels { get; set; } = [];
}

public class Label
{
    public int Id { get; set; }

    public string? Name { get; set; }

    public List<Document> Documents { get; set; } = [];
}

public enum Format
{
    Book,
    Map,
    Film,
    Scroll,
}

public class DocumentContext(DbContextOptions<DocumentContext> options) : DbContext(options)
{
    public DbSet<Document> Documents => Set<Document>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Document>().Property(document => document.Id).ValueGeneratedNever();
        modelBuilder.Entity<Document>().Property(document => document.Format).HasConversion<string>();
        modelBuilder.Entity<Label>().Property(label => label.Id).ValueGeneratedNever();
    }
}

/// <summary>Documents in a list or in a new database.</summary>
public sealed class Library : IDisposable
{
    private readonly DocumentContext? _db;

    public Library(Store store, IReadOnlyList<Document> documents)
    {
        foreach (var (index, label) in documents.SelectMany(document => document.Labels).Distinct().Index())
        {
            label.Id = index + 1;
        }

        Database = store == Store.List ? null : new TestDatabase(store).Seed<DocumentContext>(documents);
        _db = Database?.Open<DocumentContext>(Log);

        // DuckDB is slow to open.
        if (_db?.Database.IsRelational() == true)
        {
            _db.Database.OpenConnection();
        }

        Documents = _db?.Documents ?? documents.AsQueryable();
    }

    public SqlLog Log { get; } = new();

    public TestDatabase? Database { get; }

    public DocumentContext Db => _db!;

    public IQueryable<Document> Documents { get; }

    /// <summary>Documents numbered from 1, with one label for each name.</summary>
    public static List<Document> Labelled(IEnumerable<IEnumerable<string>> rows)
    {
        var labels = new Dictionary<string, Label>();
        Label LabelNamed(string name) => labels.TryGetValue(name, out var label) ? label : labels[name] = new() { Name = name };
        return [.. rows.Select((names, i) => new Document { Id = i + 1, Words = [.. names], Labels = [.. names.Select(LabelNamed)] })];
    }

    public void Dispose() => _db?.Dispose();
}
