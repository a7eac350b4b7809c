using Row = Diversify.Linq.Benchmarks.Selecting.LabelledQuery.Row;

namespace Diversify.Linq.Benchmarks.Selecting;

/// <summary>How many of an ambiguous query's meanings each strategy shows, and how well it stays on topic.</summary>
public sealed class MeaningsSuite : ISuite
{
    private const int K = 10;

    private static readonly Similarity<Row> ByText = Similarity.For<Row>().Text(row => row.Text);
    private static readonly Similarity<Row> ByTopic = Similarity.For<Row>().Topic(row => row.Text);
    private static readonly Similarity<Row> ByVector = Similarity.For<Row>().Vector(row => row.Vector);
    private static readonly Strategy Plain = Strategy.Mmr(diversity: 0);

    public string Name => "meanings";

    public Task RunAsync(bool quick)
    {
        var web = LabelledQuery.WebResults()[quick ? ..4 : ..];
        var digits = LabelledQuery.Digits(quick ? 4 : 200);
        Console.WriteLine($"Share of meanings shown / share of rows on topic, k {K} of 100.");
        Lineup.PrintHeader("Strategy", "Web results, Text", "Web results, Topic", "Digits", "Digits, diversity 0.8");
        foreach (var ((name, strategy), (_, strong)) in Lineup.WithTopK(0.5).Zip(Lineup.WithTopK(0.8)))
        {
            Lineup.PrintRow(
                name,
                Cell(web, new(strategy, ByText)),
                Cell(web, new(strategy, ByTopic)),
                Cell(digits, new(strategy, ByVector)),
                $"{strong}" == $"{strategy}" ? "" : Cell(digits, new(strong, ByVector)));
        }

        var (plain, best) = (new Setting(Plain, ByTopic), new Setting(Strategy.Representative(), ByTopic));
        var gains = Array.ConvertAll(web, query => best.Judge(query).Meanings - plain.Judge(query).Meanings);
        var error = Math.Sqrt(gains.Sum(gain => Math.Pow(gain - gains.Average(), 2)) / (web.Length - 1) / web.Length);
        Console.WriteLine($"\nRepresentative with Topic gains {gains.Average():0.000}, standard error {error:0.000}.");
        PrintTuned(web);
        return Task.CompletedTask;
    }

    /// <summary>Chooses settings on every other query, and judges them on the rest.</summary>
    private static void PrintTuned(LabelledQuery[] queries)
    {
        LabelledQuery[] tuning = [.. queries.Where((_, i) => i % 2 == 0)], held = [.. queries.Except(tuning)];
        double[] diversities = [0.3, 0.5, 0.7, 0.9, 1];
        int[] pools = [20, 30, 50, 100];
        var tried = (
            from diversity in diversities
            from pool in pools
            from alike in new[] { ByTopic, ByTopic.Text(row => row.Text) }
            let setting = new Setting(Strategy.Representative(diversity), alike, pool)
            select (Setting: setting, Result: Mean(tuning, setting))).ToList();
        var plain = new Setting(Plain, ByTopic);
        var floor = Mean(tuning, plain).OnTopic;
        Setting[] settings =
        [
            plain,
            new(Strategy.Representative(), ByTopic),
            tried.MaxBy(entry => entry.Result.Meanings).Setting,
            tried.MaxBy(entry => (Math.Min(entry.Result.OnTopic, floor), entry.Result.Meanings)).Setting,
        ];

        Console.WriteLine($"\nPlain, default, then of {tried.Count} settings: most meanings, least loss on topic.");
        Lineup.PrintHeader("Setting", "Tuning half", "Other half");
        foreach (var setting in settings)
        {
            var name = $"{setting.Strategy}, {setting.Alike}, pool {setting.Pool}";
            Lineup.PrintRow(name, Cell(tuning, setting), Cell(held, setting));
        }
    }

    private static (double Meanings, double OnTopic) Mean(LabelledQuery[] queries, Setting setting)
    {
        var results = Array.ConvertAll(queries, setting.Judge);
        return (results.Average(result => result.Meanings), results.Average(result => result.OnTopic));
    }

    private static string Cell(LabelledQuery[] queries, Setting setting)
    {
        var (meanings, onTopic) = Mean(queries, setting);
        return $"{meanings:0.000} / {onTopic:0.000}";
    }

    private sealed record Setting(Strategy Strategy, Similarity<Row> Alike, int Pool = 100)
    {
        public (double Meanings, double OnTopic) Judge(LabelledQuery query) =>
            query.Judge(query.Rows.Take(Pool).Diversify(K, Strategy, Alike));
    }
}
