namespace Manual.Indexing;

public class Article
{
    public int Id { get; set; }

    public string Title { get; set; } = "";

    public string? Body { get; set; }
}

public class Newsroom(DbContextOptions<Newsroom> options) : DbContext(options)
{
    // begin-snippet: text-index-declare
    protected override void OnModelCreating(ModelBuilder modelBuilder) =>
        modelBuilder.Entity<Article>().HasTextIndex(a => new { a.Title, a.Body });
    // end-snippet
}
