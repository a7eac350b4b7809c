using System.Diagnostics;
using Diversify.Linq.Benchmarks.Searching;

namespace Diversify.Linq.Benchmarks.Memory;

/// <summary>64 callers who ask for whole pages, each on a new context, while 100 rows a second are renamed one by one.</summary>
public static class Crowd
{
    private const int Callers = 64;
    private const int WritesPerSecond = 100;
    private const string Suffix = " renamed";

    /// <summary>Each text is asked for so many times.</summary>
    public static async Task PrintAsync(string name, Func<Shop> open, int pages)
    {
        await using var db = open();
        await db.Database.ExecuteSqlRawAsync(db.Database.IsSqlite() ? "PRAGMA journal_mode = WAL" : "SELECT 1");
        using var stop = new CancellationTokenSource();
        var writer = Task.Factory.StartNew(() => Write(open, stop.Token), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var rate = await RateAsync(
            async text =>
            {
                await using var own = open();
                await PageSuite.AskAsync(own, text, Product.Fields);
            },
            pages);
        await stop.CancelAsync();
        var (written, writeRate) = await writer;
        Console.WriteLine($"{name}, with {Callers} callers and {writeRate:F0} writes a second: {rate:F1} pages a second.");
        await db.Products.Where(p => written.Contains(p.Id)).ExecuteUpdateAsync(set => set.SetProperty(p => p.Name, p => p.Name.Replace(Suffix, "")));
        await db.Database.EnsureSearchIndexesAsync();
    }

    public static async Task<double> RateAsync(Func<string, Task> ask, int pages)
    {
        ThreadPool.SetMinThreads(Callers + 8, Callers + 8);
        var (texts, clock) = (Queries.Whole(draws: 1), Stopwatch.StartNew());
        await Parallel.ForAsync(
            0, pages * texts.Count, new ParallelOptions { MaxDegreeOfParallelism = Callers }, async (page, _) => await ask(texts[page % texts.Count]));
        return pages * texts.Count / clock.Elapsed.TotalSeconds;
    }

    private static (List<int> Ids, double Rate) Write(Func<Shop> open, CancellationToken stop)
    {
        using var db = open();
        db.Database.OpenConnection();
        db.Database.ExecuteSqlRaw(db.Database.IsSqlite() ? "PRAGMA synchronous = OFF" : "SELECT 1");
        var (random, rows, written, clock) = (new Random(8), db.Products.Max(p => p.Id), new List<int>(), Stopwatch.StartNew());
        while (!stop.WaitHandle.WaitOne(Math.Max(0, (written.Count * 1_000 / WritesPerSecond) - (int)clock.ElapsedMilliseconds)))
        {
            var id = random.Next(rows) + 1;
            db.Products.AsTracking().Single(p => p.Id == id).Name += Suffix;
            db.SaveChanges();
            db.ChangeTracker.Clear();
            written.Add(id);
        }

        return (written, written.Count / clock.Elapsed.TotalSeconds);
    }
}
