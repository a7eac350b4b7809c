namespace Diversify.Linq.Benchmarks.Searching;

public sealed record Article(int Id, string Title, string Text);

/// <summary>A test collection: documents, and queries with the ids that its makers judged relevant.</summary>
public sealed record Judged(string Name, List<Article> Articles, List<(string Text, HashSet<int> Relevant)> Queries)
{
    public const string Credits =
        "Cranfield is from the Cranfield experiments, and Products from the Abt-Buy benchmark. "
        + "The misspellings are TOEFL-Spell's (Flor, Fried and Rozovskaya, 2019; CC BY-SA 4.0).";

    public static Judged Read(string name)
    {
        var articles = Lines($"{name}_documents").Select(cells => new Article(Number(cells[0]), cells[1], cells[2]));
        var queries = Lines($"{name}_queries")
            .Select(cells => (cells[0], cells[1].Split(' ').Select(Number).ToHashSet()));
        return new(name, [.. articles], [.. queries]);
    }

    public static List<(string Wrong, string Right)> Misspellings() =>
        [.. Lines("misspellings").Select(cells => (cells[0], cells[1]))];

    /// <summary>The mean nDCG@10, where a document is relevant or not.</summary>
    public double Ndcg(Func<string, IEnumerable<int>> topTen) => Queries.Average(query =>
        Gain(topTen(query.Text).Select(query.Relevant.Contains)) / Gain(query.Relevant.Select(_ => true)));

    private static double Gain(IEnumerable<bool> hits) =>
        hits.Take(10).Select((isRelevant, rank) => isRelevant ? 1 / Math.Log2(rank + 2) : 0).Sum();

    private static int Number(string text) => int.Parse(text, provider: null);

    private static IEnumerable<string[]> Lines(string name) =>
        File.ReadLines(DataFiles.Shared($"judged/{name}.tsv")).Skip(1).Select(line => line.Split('\t'));
}
