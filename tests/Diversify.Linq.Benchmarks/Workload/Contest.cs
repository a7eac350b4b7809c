using System.Diagnostics;
using System.Text.Json;

namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>One side's answer to one query, and what it cost.</summary>
public sealed record Lap(List<Line> Answer, double Ms, long Bytes);

/// <summary>One query's laps. <paramref name="Other"/> is that of the release to compare with, if there is one.</summary>
public sealed record Heat(Lap Plain, Lap Ours, Lap? Other = null);

/// <summary>Times both sides on one database, and throws if their answers differ.</summary>
public sealed class Contest
{
    private const int WarmRuns = 200;
    private const int TimedRuns = 5;
    private const double TimedMs = 50;
    private const double CloseSpeedUp = 1.25;

    private readonly Market _market;
    private readonly Settings _settings;
    private readonly OtherRelease? _other;
    private readonly string _file;
    private readonly Dictionary<string, Lap> _baselines;

    public Contest(Market market, Settings settings, OtherRelease? other)
    {
        (_market, _settings, _other, _file) = (market, settings, other, Path.Combine(market.Folder, "baselines.json"));
        _baselines = File.Exists(_file)
            ? JsonSerializer.Deserialize<Dictionary<string, Lap>>(File.ReadAllText(_file))
            : [];
    }

    /// <summary>How many baselines so far came from an earlier run.</summary>
    public int Reused { get; private set; }

    /// <summary>Runs until the JIT has optimised the code that all queries share, on both sides.</summary>
    public void WarmRuntime()
    {
        var shape = FuzzyShapes.All.First();
        using var db = _market.Open(shape);
        using var other = _other?.Open(_market, shape, _settings.Points);
        var queries = shape.Queries(_settings.Points);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < 30 * _settings.WarmUp;)
        {
            queries.ForEach(query => query.Ours(db));
            other?.Queries.ForEach(query => query());
            db.Homes.Where(h => h.Id <= 10).Top(h => h.Price);
        }
    }

    /// <summary>Queries on a memory index end before the JIT has optimised their own code, so each shape runs a while beforehand.</summary>
    public void Rehearse(Shape shape)
    {
        using var db = _market.Open(shape);
        WarmUp(shape.Queries(_settings.Points).ConvertAll<Func<List<Line>>>(query => () => query.Ours(db)), _settings.WarmUp);
    }

    /// <summary>Warm queries. Kept baselines are told apart by <paramref name="indexes"/>.</summary>
    public List<Heat> Warm(Shape shape, string indexes)
    {
        using var db = _market.Open(shape);
        using var other = _other?.Open(_market, shape, _settings.Points);
        var queries = shape.Queries(_settings.Points);
        var plain = queries.ConvertAll<Func<List<Line>>>(query => () => query.Plain(db));
        var ours = queries.ConvertAll<Func<List<Line>>>(query => () => query.Ours(db));
        var isPlainWarm = false;

        // A point may need statements of its own, which its first run compiles.
        foreach (var side in new[] { other?.Queries, ours }.OfType<List<Func<List<Line>>>>())
        {
            side.ForEach(query => query());
            WarmUp(side, _settings.WarmUp);
        }

        return [.. queries.Select((_, point) =>
        {
            var plainLap = Baseline($"{shape.Name}|{point}|{indexes}", () =>
            {
                if (!isPlainWarm)
                {
                    WarmUp(plain, _settings.WarmUp / 4);
                    isPlainWarm = true;
                }

                return Median(plain[point]);
            });
            var name = $"{shape.Name}, point {point}";
            var heat = new Heat(
                plainLap,
                Checked(name, plainLap, Median(ours[point])),
                other is null ? null : Checked($"{name}, on the other release", plainLap, Median(other.Queries[point])));
            return Settled(heat, () => Once(plain[point]), () => Once(ours[point]), () => Once(other.Queries[point]));
        })];
    }

    /// <summary>The first query to an unseen database, after a rehearsal that compiles the same statements.</summary>
    public List<Heat> First(Shape shape)
    {
        var query = shape.Queries(1)[0];
        Lap Unseen(Func<MarketDb, List<Line>> side) => _market.AsUnseen(shape, db => Once(() => side(db)));
        Lap Rehearsed(Func<MarketDb, List<Line>> side)
        {
            Unseen(side);
            return Unseen(side);
        }

        var plain = Baseline($"{shape.Name}|first", () => Rehearsed(query.Plain));
        var heat = new Heat(plain, Checked(shape.Name, plain, Rehearsed(query.Ours)));
        return [heat.Ours.Ms > plain.Ms ? Settled(heat, () => Unseen(query.Plain), () => Unseen(query.Ours)) : heat];
    }

    public void SaveBaselines() => File.WriteAllText(_file, JsonSerializer.Serialize(_baselines));

    private static Lap Checked(string name, Lap plain, Lap ours)
    {
        static bool Same(Line a, Line b) => a.Key == b.Key && Math.Abs(a.Value - b.Value) <= 1e-8;
        static string Text(Lap lap) => string.Join(' ', lap.Answer.Select(line => $"{line.Key}:{line.Value}"));

        return plain.Answer.Count == ours.Answer.Count && plain.Answer.Zip(ours.Answer, Same).All(same => same)
            ? ours
            : throw new InvalidDataException($"{name}: plain EF gives\n{Text(plain)}\nbut we give\n{Text(ours)}");
    }

    /// <summary>
    /// In a close race the machine's noise would decide, so the sides run again in turns, and those runs count.
    /// The other release takes its turns too, unless it is far behind.
    /// </summary>
    private static Heat Settled(Heat first, Func<Lap> plain, Func<Lap> ours, Func<Lap>? other = null)
    {
        if (first.Plain.Ms > CloseSpeedUp * first.Ours.Ms)
        {
            return first;
        }

        var isOtherClose = first.Other?.Ms < 3 * first.Ours.Ms;
        var turns = Enumerable.Range(0, TimedRuns).Select(_ => new Heat(plain(), ours(), isOtherClose ? other() : null)).ToList();
        Lap Of(Converter<Heat, Lap> side) => Middle(turns.ConvertAll(side));
        return new(Of(turn => turn.Plain), Of(turn => turn.Ours), isOtherClose ? Of(turn => turn.Other) : first.Other);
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

    private static void WarmUp(List<Func<List<Line>>> queries, TimeSpan duration)
    {
        var clock = Stopwatch.StartNew();
        for (var runs = 0; runs == 0 || (runs < WarmRuns && clock.Elapsed < duration); runs++)
        {
            queries[runs % queries.Count]();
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
