namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>A document. For electronics, its text is the model number.</summary>
public sealed record Article(int Id, string Title, string Text, string Brand);

public sealed class Library(DbContextOptions options) : DbContext(options)
{
    public DbSet<Article> Articles => Set<Article>();

    protected override void OnModelCreating(ModelBuilder modelBuilder) =>
        modelBuilder.Entity<Article>().HasTextIndex(a => new { a.Title, a.Text, a.Brand });
}

/// <summary>A test collection: documents, and queries with the ids that its makers judged relevant.</summary>
public sealed record Judged(List<Article> Articles, List<(string Text, HashSet<int> Relevant)> Queries)
{
    public const string Credits =
        "Cranfield is from the Cranfield experiments, Products from the Abt-Buy benchmark, and Electronics from the Walmart-Amazon one. "
        + "The misspellings are TOEFL-Spell's (Flor, Fried and Rozovskaya, 2019; CC BY-SA 4.0).";

    public static Judged Read(string name, int queryColumn = 0)
    {
        var articles =
            Lines($"{name}_documents").Select(cells => new Article(Number(cells[0]), cells[1], cells[2], cells.ElementAtOrDefault(3) ?? ""));
        var queries = Lines($"{name}_queries").Select(cells => (cells[queryColumn], cells[^1].Split(' ').Select(Number).ToHashSet()));
        return new([.. articles], [.. queries.Where(query => query.Item1.Length > 0)]);
    }

    public static List<(string Wrong, string Right)> Misspellings() =>
        [.. Lines("misspellings").Select(cells => (cells[0], cells[1]))];

    /// <summary>Each query's nDCG@10, where a document is relevant or not.</summary>
    public List<double> Ndcg(Func<string, IEnumerable<int>> topTen) => Queries.ConvertAll(query =>
        Gain(topTen(query.Text).Select(query.Relevant.Contains)) / Gain(query.Relevant.Select(_ => true)));

    private static double Gain(IEnumerable<bool> hits) =>
        hits.Take(10).Select((isRelevant, rank) => isRelevant ? 1 / Math.Log2(rank + 2) : 0).Sum();

    private static int Number(string text) => int.Parse(text, provider: null);

    private static IEnumerable<string[]> Lines(string name) =>
        File.ReadLines(DataFiles.Shared($"judged/{name}.tsv")).Skip(1).Select(line => line.Split('\t'));
}
