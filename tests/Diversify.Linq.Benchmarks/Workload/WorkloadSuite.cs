namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>
/// A listings site's queries against plain EF, on two tables grown from real ones, and a shop's on a generated,
/// normalised catalogue. To add a query, add a <see cref="Shape"/> to one of the lists.
/// Environment variables, where lists are separated by commas:
/// <list type="bullet">
/// <item><c>WORKLOAD_ROWS</c>: rows in each table; 1000000, or 50000 with <c>--quick</c>.</item>
/// <item><c>WORKLOAD_DATABASES</c>: <c>sqlite</c>, <c>postgresql</c>.</item>
/// <item><c>WORKLOAD_SHAPES</c>: only the shapes whose names contain one of these texts.</item>
/// <item><c>WORKLOAD_PHASES</c>: <c>indexed</c> (single-column indexes), <c>advised</c> (with those that
/// <c>ExplainAsync</c> advises), <c>first</c> (single-column indexes that the library has not seen),
/// <c>memory</c> (single-column indexes, and memory indexes for our side).</item>
/// <item><c>WORKLOAD_POINTS</c>: queries of each shape; 5.</item>
/// <item><c>WORKLOAD_WARM_MS</c>: how long each shape is warmed; 300, or 50 with <c>--quick</c>. The runtime is
/// first warmed for thirty times as long.</item>
/// <item><c>WORKLOAD_FOLDER</c>: keeps the loaded databases between runs. Empty it after changing <see cref="Draw"/>
/// or <see cref="Stock"/>. Under root, the user postgres must be able to reach it.</item>
/// <item><c>WORKLOAD_COMPARE_WITH</c>: another checkout, built in Release, whose library runs the warm queries too.</item>
/// <item><c>WORKLOAD_EXPLAIN=1</c>: prints every query's statements after the table; <c>sql</c> adds their text.</item>
/// <item><c>WORKLOAD_REUSE_BASELINES=1</c>: for tuning, takes plain EF's times and answers from that folder.</item>
/// </list>
/// </summary>
public sealed class WorkloadSuite : ISuite
{
    // The library looks at the catalogue again within this time.
    private static readonly TimeSpan NoticeTime = TimeSpan.FromSeconds(0.5);

    public string Name => "workload";

    public async Task RunAsync(bool quick)
    {
        var settings = new Settings(quick);
        List<Shape> shapes = [.. Shape.All
            .Where(shape => settings.ShapeNames is []
                || settings.ShapeNames.Any(part => shape.Name.Contains(part, StringComparison.OrdinalIgnoreCase)))];
        if (shapes.Count == 0)
        {
            throw new InvalidOperationException("WORKLOAD_SHAPES matches no shape. Give parts of their names.");
        }

        var other = settings.OtherRelease is null ? null : new OtherRelease(settings.OtherRelease);
        var folder = settings.Folder ?? Path.Combine(Path.GetTempPath(), $"diversify-workload-{Guid.NewGuid():N}");
        try
        {
            foreach (var engine in settings.Engines)
            {
                using var market = new Market(engine, settings.Rows, folder);
                if (shapes.Exists(shape => shape.Searches))
                {
                    var text = market.LoadText();
                    await (settings.Phases is [Phase.Memory] ? Task.CompletedTask : SearchShapes.IndexAsync(engine, text));
                    await (other?.IndexAsync(market) ?? Task.CompletedTask);
                }

                foreach (var phase in settings.Phases)
                {
                    Console.WriteLine($"### {engine}, {settings.Rows:N0} rows, {Title(phase)}\n");
                    await RunAsync(market, phase, shapes, settings, phase is Phase.First or Phase.Memory ? null : other);
                }
            }
        }
        finally
        {
            if (settings.Folder is null && Directory.Exists(folder))
            {
                Directory.Delete(folder, recursive: true);
            }
        }
    }

    private static string Title(Phase phase) => phase switch
    {
        Phase.Indexed => "single-column indexes",
        Phase.Advised => "advised indexes",
        Phase.Memory => "memory indexes",
        _ => "first query",
    };

    private static async Task RunAsync(Market market, Phase phase, List<Shape> shapes, Settings settings, OtherRelease? other)
    {
        market.InMemory = phase == Phase.Memory;
        foreach (var shape in shapes.Where(_ => market.InMemory).DistinctBy(shape => shape.Searches))
        {
            await using var db = market.Open(shape);
            await db.Database.EnsureSearchIndexesAsync();
        }

        var indexes = phase == Phase.Advised ? await FollowAdviceAsync(market, shapes, settings) : "";
        var (contest, board) = (new Contest(market, settings, other), new Scoreboard(compares: other is not null));
        var wrong = new List<string>();
        if (phase == settings.Phases[0])
        {
            contest.WarmRuntime();
        }

        (market.InMemory ? shapes : []).ForEach(contest.Rehearse);

        foreach (var shape in shapes)
        {
            try
            {
                board.Add(shape.Name, phase == Phase.First ? contest.First(shape) : contest.Warm(shape, indexes));
            }
            catch (InvalidDataException difference)
            {
                wrong.Add(difference.Message);
            }
        }

        contest.SaveBaselines();
        board.Close(factor: phase == Phase.First ? 2 : 1.25, extraMs: phase == Phase.First ? 0 : 1);
        Console.WriteLine(
            contest.Reused == 0 ? "" : $"For tuning only: {contest.Reused} baselines are from an earlier run.\n");
        if (settings.Explains && phase != Phase.First)
        {
            await PrintPlansAsync(market, shapes, settings);
        }

        if (market.DropAdvisedIndexes())
        {
            await Task.Delay(NoticeTime);
        }

        if (wrong.Count > 0)
        {
            throw new InvalidDataException($"The answers differ.\n{string.Join("\n\n", wrong)}");
        }
    }

    /// <summary>Creates, for each shape, the index that most of its queries advise.</summary>
    private static async Task<string> FollowAdviceAsync(Market market, List<Shape> shapes, Settings settings)
    {
        var chosen = new List<string>();
        foreach (var shape in shapes)
        {
            var advice = (await PlansAsync(market, shape, settings))
                .Select(plan => plan.Advice)
                .Where(text => text?.Contains("add HasIndex", StringComparison.Ordinal) == true)
                .GroupBy(text => text[text.LastIndexOf("add HasIndex", StringComparison.Ordinal)..]);
            chosen.AddRange(advice.MaxBy(same => same.Count())?.Take(1) ?? []);
        }

        var indexes = string.Join("; ", chosen.Select(market.Follow).Distinct().Order());
        Console.WriteLine($"Added: {(indexes == "" ? "nothing" : indexes)}.\n");
        await Task.Delay(NoticeTime);
        return indexes;
    }

    private static async Task PrintPlansAsync(Market market, List<Shape> shapes, Settings settings)
    {
        foreach (var shape in shapes)
        {
            var plans = await PlansAsync(market, shape, settings);
            Console.WriteLine(
                $"- {shape.Name}. {plans.Select(plan => plan.Advice).FirstOrDefault(text => text != null)}");
            plans.ForEach(plan => Console.WriteLine("  - " + string.Join("; ", plan.Statements.Select(
                step => $"{step.Plan ?? step.Purpose}: {step.RowsRead:N0} rows, {step.Elapsed.TotalMilliseconds:0.0} ms"
                    + (Environment.GetEnvironmentVariable("WORKLOAD_EXPLAIN") == "sql" ? $"\n{step.Sql}\n" : "")))));
        }

        Console.WriteLine();
    }

    private static async Task<List<Plan>> PlansAsync(Market market, Shape shape, Settings settings)
    {
        await using var db = market.Open(shape);
        var plans = new List<Plan>();
        foreach (var query in shape.Queries(settings.Points).Where(query => query.Explain is not null))
        {
            plans.Add(await query.Explain(db));
        }

        return plans;
    }
}
