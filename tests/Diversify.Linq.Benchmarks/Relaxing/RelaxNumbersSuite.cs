using System.Diagnostics;
using System.Linq.Expressions;
using Diversify.Linq.Benchmarks.Workload;

namespace Diversify.Linq.Benchmarks.Relaxing;

/// <summary>Wishes of prices, sizes and dates on the workload's homes, beside just loading that table.</summary>
public sealed class RelaxNumbersSuite : ISuite
{
    private static readonly Similarity<Home> Alike = Similarity.For<Home>()
        .Number(h => h.Price, 300_000).Number(h => h.Area, 1000).Number(h => h.YearBuilt, 40).Category(h => h.Zip);

    public string Name => "relax-numbers";

    public async Task RunAsync(bool quick)
    {
        var settings = new Settings(quick);
        var folder = settings.Folder ?? Path.Combine(Path.GetTempPath(), $"diversify-relax-{Guid.NewGuid():N}");
        Console.WriteLine("| Database | Load, ms | Relax, ms | Speed-up | Worst wish | Most rows read |\n|---|--:|--:|--:|--:|--:|");
        foreach (var engine in settings.Engines)
        {
            using var market = new Market(engine, settings.Rows, folder);
            await using var db = market.Open();
            List<Home> homes = [];
            var load = Median(() => homes = [.. db.Homes.AsNoTracking().OrderBy(h => h.Id)]);
            var draw = new Draw(seed: 16);
            var wishes = Enumerable.Range(0, settings.Points).SelectMany(_ => Wishes(draw.Home())).ToList();
            var expected = wishes.ConvertAll(wish => Ids(homes.AsQueryable(), wish));
            homes = [];

            var (times, mostRead) = (new List<double>(), 0L);
            foreach (var (wish, ids) in wishes.Zip(expected))
            {
                if (!Ids(db.Homes, wish).SequenceEqual(ids))
                {
                    throw new InvalidDataException($"{engine} and a list disagree on {wish}.");
                }

                times.Add(Median(() => Ids(db.Homes, wish)));
                var report = await db.Homes.Relax(wish, 10, Alike).ExplainAsync();
                mostRead = Math.Max(mostRead, report.RowsRead);
                Console.Write(settings.Explains ? $"{times[^1]:0} ms: {Steps(report)}\n" : "");
            }

            var mean = Math.Exp(times.Average(Math.Log));
            Console.WriteLine($"| {engine} | {load:N0} | {mean:N0} | {load / mean:0.0}× | {load / times.Max():0.0}× | {mostRead:N0} |");
        }

        if (settings.Folder is null)
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>Each asks for more than a real home offers, so that few rows or none meet it.</summary>
    private static Expression<Func<Home, bool>>[] Wishes(Home like)
    {
        var (zip, price, area, bedrooms) = (like.Zip, like.Price / 3, like.Area * 2, like.Bedrooms + 2);
        var since = like.Listed.AddDays(400);
        return
        [
            h => h.Price <= price && h.Area >= area && h.Zip == zip,
            h => h.Price <= price && h.Bedrooms >= bedrooms && h.YearBuilt >= 2000 && h.Grade >= 9 && h.Bathrooms >= 3,
            h => h.Zip == zip && h.Price <= price && h.Area >= area && h.Waterfront && h.YearBuilt >= 2000,
            h => h.Price <= 50_000 && h.Bedrooms >= 2,
            h => h.Listed >= since && h.Price <= price && h.Area >= area && h.Condition >= 4,
        ];
    }

    private static string Steps(Explanation<Relaxed<Home>> report) => string.Join(
        "; ", report.Statements.Select(step => $"{step.RowsRead:N0} rows in {step.Elapsed.TotalMilliseconds:0} ms"));

    private static int[] Ids(IQueryable<Home> homes, Expression<Func<Home, bool>> wish) =>
        [.. homes.Relax(wish, 10, Alike).AsEnumerable().Select(row => row.Item.Id)];

    private static double Median(Action work) => Enumerable.Range(0, 3).Select(_ =>
    {
        var started = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }).Order().ElementAt(1);
}
