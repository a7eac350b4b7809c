using System.Diagnostics;

namespace Diversify.Linq.Benchmarks.Exploring;

/// <summary>
/// One step of Explore beside plain EF: a GROUP BY for each category, and a COUNT for each named term.
/// </summary>
public sealed class ExploreSuite : ISuite
{
    private readonly List<string> _memory = [];

    public string Name => "explore";

    public async Task RunAsync(bool quick)
    {
        var rows = quick ? 100_000 : 1_000_000;
        Console.WriteLine(
            "| Terms | Database | From rows | Plain EF | `QueryAsync` | `CountTermsAsync` | `RefineAsync` |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|");
        await MeasureAsync<MushroomSheet>(Workload.Mushroom(), repeats: 9, traceMemory: false);
        await MeasureAsync<CatalogueSheet>(Workload.Catalogue(rows), repeats: 3, traceMemory: true);
        await MeasureAsync<CatalogueSheet>(Workload.Independent(rows), repeats: 3, traceMemory: false);
        await MeasureAsync<IndexedSheet>(Workload.Independent(rows), repeats: 3, traceMemory: false);
        await MeasureAsync<FlagSheet>(Workload.Flags(rows), repeats: 3, traceMemory: true);

        Console.WriteLine("\n| Terms | From rows | Rows read by `RefineAsync` | Allocated |\n|---|--:|--:|--:|");
        _memory.ForEach(Console.WriteLine);
    }

    private static async Task<Dictionary<string, int>> CountEachAsync(
        IQueryable<Line> lines, Workload workload, string[] asked)
    {
        lines = asked.Aggregate(lines, (soFar, term) => soFar.Where(workload.Conditions[term]));
        var counts = new Dictionary<string, int>();
        foreach (var term in workload.Named)
        {
            counts[term] = await lines.CountAsync(workload.Conditions[term]);
        }

        foreach (var column in workload.Categories)
        {
            var groups = lines.GroupBy(Line.Column(column)).Select(group => new { group.Key, Rows = group.Count() });
            (await groups.ToListAsync()).ForEach(group => counts[$"c{column}={group.Key}"] = group.Rows);
        }

        return counts;
    }

    /// <summary>The median time of each side. They take turns, after a round that is not timed.</summary>
    private static async Task<double[]> MediansAsync(int repeats, params Func<Task>[] sides)
    {
        var times = Array.ConvertAll(sides, _ => new List<double>());
        for (var round = 0; round <= repeats; round++)
        {
            foreach (var (side, run) in sides.Index())
            {
                var started = Stopwatch.GetTimestamp();
                await run();
                times[side].Add(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            }
        }

        return Array.ConvertAll(times, runs => runs.Skip(1).Order().ElementAt(repeats / 2));
    }

    private async Task MeasureAsync<TSheet>(
        (IEnumerable<Line> Lines, Workload[] Workloads) data, int repeats, bool traceMemory)
        where TSheet : Sheet
    {
        foreach (var engine in ChosenStores.Some(Enum.GetValues<Engine>()))
        {
            var engineName = engine == Engine.Sqlite ? "SQLite" : "PostgreSQL";
            using var database = new BenchmarkDatabase<TSheet>(engine);
            database.Load(data.Lines);
            using var db = database.Open();
            await db.Database.OpenConnectionAsync();
            foreach (var (workload, asked) in data.Workloads.SelectMany(workload => new[] { (workload, []), (workload, workload.Narrowed) }))
            {
                var here = await db.Set<Line>().Explore(workload.Vocabulary).QueryAsync(asked);
                Dictionary<string, int> expected = [];
                IReadOnlyDictionary<string, int> counts = expected;
                IReadOnlyList<Move<Line>> moves = [];
                var times = await MediansAsync(
                    repeats,
                    async () => expected = await CountEachAsync(db.Set<Line>(), workload, asked),
                    async () => here = await db.Set<Line>().Explore(workload.Vocabulary).QueryAsync(asked),
                    async () => counts = await here.CountTermsAsync(),
                    async () => moves = await here.RefineAsync());
                if (!expected.Where(count => count.Value > 0).ToHashSet().SetEquals(counts)
                    || moves.Count == 0
                    || moves.Any(move => move.ChangedTerms.Any(term => expected[term] != move.Target.Count)))
                {
                    throw new InvalidOperationException($"{workload.Name}: Explore and the count queries disagree.");
                }

                var name = workload.Name + (db is IndexedSheet ? ", indexed" : "");
                var steps = string.Join(" | ", times[2..].Select(time => $"{time:N1} ms ({times[0] / time:F1}×)"));
                Console.WriteLine(
                    $"| {name} | {engineName} | {here.Count:N0} | {times[0]:N1} ms | {times[1]:N1} ms | {steps} |");
                if (traceMemory && engine == Engine.PostgreSql && asked.Length == 0)
                {
                    await TraceMemoryAsync(db, workload, here.Count / 10);
                    await TraceMemoryAsync(db, workload, here.Count);
                }
            }
        }
    }

    private async Task TraceMemoryAsync(Sheet db, Workload workload, int rows)
    {
        var here = await db.Set<Line>().Where(line => line.Id <= rows).Explore(workload.Vocabulary).QueryAsync([]);
        await here.RefineAsync();
        object? read = null;
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Diversify.Linq",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = span => read = span.GetTagItem("diversify.rows_read"),
        };
        ActivitySource.AddActivityListener(listener);
        var before = GC.GetTotalAllocatedBytes(precise: true);
        await here.RefineAsync();
        _memory.Add($"| {workload.Name} | {rows:N0} | {read:N0} | {(GC.GetTotalAllocatedBytes(precise: true) - before) / 1e6:F1} MB |");
    }
}
