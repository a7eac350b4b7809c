using System.Diagnostics;
using System.Text.Json;

namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>One side's answer to one query, and what it cost.</summary>
public sealed record Lap(List<Line> Answer, double Ms, long Bytes);

/// <summary>Times both sides on one database, and throws if their answers differ.</summary>
public sealed class Contest
{
    private const int WarmRuns = 200;
    private const int TimedRuns = 5;
    private const double TimedMs = 50;
    private const double CloseSpeedUp = 1.25;

    private readonly Market _market;
    private readonly Settings _settings;
    private readonly string _file;
    private readonly Dictionary<string, Lap> _baselines;

    public Contest(Market market, Settings settings)
    {
        (_market, _settings, _file) = (market, settings, Path.Combine(market.Folder, "baselines.json"));
        _baselines = File.Exists(_file)
            ? JsonSerializer.Deserialize<Dictionary<string, Lap>>(File.ReadAllText(_file))
            : [];
    }

    /// <summary>How many baselines so far came from an earlier run.</summary>
    public int Reused { get; private set; }

    /// <summary>Runs until the JIT has optimised the code that all queries share, on both sides.</summary>
    public void WarmRuntime()
    {
        using var db = _market.Open();
        var queries = FuzzyShapes.All.First().Queries(_settings.Points);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < 30 * _settings.WarmUp;)
        {
            queries.ForEach(query => query.Ours(db));
            db.Homes.Where(h => h.Id <= 10).Top(h => h.Price);
        }
    }

    /// <summary>Warm queries. Kept baselines are told apart by <paramref name="indexes"/>.</summary>
    public List<(Lap Plain, Lap Ours)> Warm(Shape shape, string indexes)
    {
        using var db = _market.Open();
        var queries = shape.Queries(_settings.Points);
        var isPlainWarm = false;

        // A point may need statements of its own, which its first run compiles.
        queries.ForEach(query => query.Ours(db));
        WarmUp(queries, query => query.Ours(db), _settings.WarmUp);
        return [.. queries.Select((query, point) =>
        {
            var plain = Baseline($"{shape.Name}|{point}|{indexes}", () =>
            {
                if (!isPlainWarm)
                {
                    WarmUp(queries, other => other.Plain(db), _settings.WarmUp / 4);
                    isPlainWarm = true;
                }

                return Median(() => query.Plain(db));
            });
            var laps = Checked($"{shape.Name}, point {point}", plain, Median(() => query.Ours(db)));
            return Settled(laps, () => Once(() => query.Plain(db)), () => Once(() => query.Ours(db)));
        })];
    }

    /// <summary>The first query to an unseen database, after a rehearsal that compiles the same statements.</summary>
    public List<(Lap Plain, Lap Ours)> First(Shape shape)
    {
        var query = shape.Queries(1)[0];
        Lap Unseen(Func<MarketDb, List<Line>> side) => _market.AsUnseen(db => Once(() => side(db)));
        Lap Rehearsed(Func<MarketDb, List<Line>> side)
        {
            Unseen(side);
            return Unseen(side);
        }

        var plain = Baseline($"{shape.Name}|first", () => Rehearsed(query.Plain));
        var laps = Checked(shape.Name, plain, Rehearsed(query.Ours));
        return [laps.Ours.Ms > laps.Plain.Ms ? Settled(laps, () => Unseen(query.Plain), () => Unseen(query.Ours)) : laps];
    }

    public void SaveBaselines() => File.WriteAllText(_file, JsonSerializer.Serialize(_baselines));

    private static (Lap Plain, Lap Ours) Checked(string name, Lap plain, Lap ours)
    {
        static bool Same(Line a, Line b) => a.Key == b.Key && Math.Abs(a.Value - b.Value) <= 1e-8;
        static string Text(Lap lap) => string.Join(' ', lap.Answer.Select(line => $"{line.Key}:{line.Value}"));

        return plain.Answer.Count == ours.Answer.Count && plain.Answer.Zip(ours.Answer, Same).All(same => same)
            ? (plain, ours)
            : throw new InvalidDataException($"{name}: plain EF gives\n{Text(plain)}\nbut we give\n{Text(ours)}");
    }

    /// <summary>
    /// In a close race the machine's noise would decide, so the sides run again in turns, and those runs count.
    /// </summary>
    private static (Lap Plain, Lap Ours) Settled((Lap Plain, Lap Ours) first, Func<Lap> plain, Func<Lap> ours)
    {
        if (first.Plain.Ms > CloseSpeedUp * first.Ours.Ms)
        {
            return first;
        }

        var turns = Enumerable.Range(0, TimedRuns).Select(_ => (Plain: plain(), Ours: ours())).ToList();
        return (Middle(turns.ConvertAll(turn => turn.Plain)), Middle(turns.ConvertAll(turn => turn.Ours)));
    }

    private static Lap Middle(List<Lap> laps) => laps.OrderBy(lap => lap.Ms).ElementAt((laps.Count - 1) / 2);

    private static Lap Once(Func<List<Line>> run)
    {
        var (bytes, start) = (GC.GetTotalAllocatedBytes(precise: true), Stopwatch.GetTimestamp());
        var answer = run();
        var elapsed = Stopwatch.GetElapsedTime(start);
        return new(answer, elapsed.TotalMilliseconds, GC.GetTotalAllocatedBytes(precise: true) - bytes);
    }

    /// <summary>Fast queries are repeated; a slow one runs once. Of two middle runs, the faster counts.</summary>
    private static Lap Median(Func<List<Line>> run)
    {
        List<Lap> laps = [Once(run)];
        while (laps.Count < TimedRuns && laps.Sum(lap => lap.Ms) < TimedMs)
        {
            laps.Add(Once(run));
        }

        return Middle(laps);
    }

    private static void WarmUp(List<Query> queries, Action<Query> run, TimeSpan duration)
    {
        var clock = Stopwatch.StartNew();
        for (var runs = 0; runs == 0 || (runs < WarmRuns && clock.Elapsed < duration); runs++)
        {
            run(queries[runs % queries.Count]);
        }
    }

    private Lap Baseline(string key, Func<Lap> measure)
    {
        if (_settings.ReusesBaselines && _baselines.TryGetValue(key, out var kept))
        {
            Reused++;
            return kept;
        }

        return _baselines[key] = measure();
    }
}
