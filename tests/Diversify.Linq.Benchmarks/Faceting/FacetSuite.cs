using System.Diagnostics;

namespace Diversify.Linq.Benchmarks.Faceting;

/// <summary>Facet counts beside one GROUP BY for each facet. The two take turns, and each keeps its best time.</summary>
public sealed class FacetSuite : ISuite
{
    private const int Repeats = 5;

    public string Name => "facets";

    public async Task RunAsync(bool quick)
    {
        Console.WriteLine("| Count | Database | Plain EF | Diversify | Speed-up |\n|---|---|--:|--:|--:|");
        foreach (var engine in Enum.GetValues<Engine>())
        {
            using var database = new BenchmarkDatabase<ArticlesDb>(engine);
            using var db = database.Open();
            await db.Database.OpenConnectionAsync();
            await db.FillAsync(quick ? 100_000 : 1_000_000);
            foreach (var (name, plain, ours) in FacetCases.Of(db))
            {
                if (!(await plain()).SequenceEqual(await ours()))
                {
                    throw new InvalidOperationException($"{name}: the counts differ from those of plain EF.");
                }

                var (theirs, own) = (double.PositiveInfinity, double.PositiveInfinity);
                for (var round = 0; round < Repeats; round++)
                {
                    (theirs, own) = (Math.Min(theirs, await TimeAsync(plain)), Math.Min(own, await TimeAsync(ours)));
                }

                Console.WriteLine($"| {name} | {engine} | {theirs:N1} ms | {own:N1} ms | {theirs / own:F1}× |");
            }
        }
    }

    private static async Task<double> TimeAsync(Func<Task> count)
    {
        var started = Stopwatch.GetTimestamp();
        await count();
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }
}
