using System.Diagnostics;
using BenchmarkDotNet.Attributes;

namespace Diversify.Linq.Benchmarks.Speed;

/// <summary>One way to answer, for each of a race's query points: the ids and scores of the rows.</summary>
public delegate List<(int Id, double Score)> Runner(int point);

/// <summary>Our query beside its baseline.</summary>
/// <param name="Name">The row's label.</param>
/// <param name="Points">How many query points are cycled through.</param>
/// <param name="Baseline">The query as a careful engineer would write it.</param>
/// <param name="Ours">The library's.</param>
/// <param name="Comparable">The form of ours that computes the same thing as the baseline, if that is another.</param>
public sealed record Race(string Name, int Points, Runner Baseline, Runner Ours, Runner? Comparable = null)
{
    public static void PrintHeader(string first) =>
        Console.WriteLine(
            $"| {first} | Baseline | Diversify.Linq | Speed-up | Slowest point | Allocated |\n|---|--:|--:|--:|--:|--:|");

    /// <summary>Checks that both give the same answers, times them, and prints a row of means over the points.</summary>
    public void Run(bool quick)
    {
        Baseline(0);
        var firstRun = new Stopwatch();
        for (var point = 0; point < Points; point++)
        {
            firstRun.Start();
            var expected = Baseline(point);
            firstRun.Stop();
            var actual = (Comparable ?? Ours)(point);
            if (expected.Count != actual.Count || expected.Zip(actual).Any(pair => pair.First.Id != pair.Second.Id || Math.Abs(pair.First.Score - pair.Second.Score) > 1e-9))
            {
                throw new InvalidOperationException(
                    $"{Name}, point {point}: the baseline gives {string.Join(' ', expected)} but we give {string.Join(' ', actual)}.");
            }
        }

        var slowest = SlowestPointWhenWarm(TimeSpan.FromSeconds(quick ? 0.3 : 1.5));

        // BenchmarkDotNet would run a slow baseline a dozen times. The pass that checked it times it well enough.
        var once = firstRun.Elapsed.TotalMilliseconds / Points;
        double? slow = once > 100 ? once : null;
        RaceBenchmarks.Current = slow is null ? this : this with { Baseline = _ => [] };
        var reports = Timing.Measure<RaceBenchmarks>(quick).Reports;
        var (baseline, ours) = (slow ?? reports[0].ResultStatistics!.Median / 1e6 / Points, reports[1].ResultStatistics!.Median / 1e6 / Points);
        var allocated = reports[1].GcStats.GetBytesAllocatedPerOperation(reports[1].BenchmarkCase) / 1024.0 / Points;
        Console.WriteLine($"| {Name} | {Short(baseline)} ms | {Short(ours)} ms | {Short(baseline / ours)}× | {Short(slowest)} ms | {allocated:N0} KB |");
    }

    private static string Short(double value) => value.ToString(value >= 20 ? "N0" : value >= 2 ? "0.0" : "0.00", null);

    /// <summary>Runs ours until the JIT has optimised it, and returns the time of the point whose best run is the slowest.</summary>
    private double SlowestPointWhenWarm(TimeSpan duration)
    {
        var best = Enumerable.Repeat(double.MaxValue, Points).ToArray();
        var clock = Stopwatch.StartNew();
        for (var run = 0; run < Points || clock.Elapsed < duration; run++)
        {
            var start = clock.Elapsed;
            Ours(run % Points);
            best[run % Points] = Math.Min(best[run % Points], (clock.Elapsed - start).TotalMilliseconds);
        }

        return best.Max();
    }
}

public class RaceBenchmarks
{
    private readonly Race _race = Current;

    public static Race Current { get; set; } = null!;

    [Benchmark(Baseline = true)]
    public int Baseline() => Enumerable.Range(0, _race.Points).Sum(point => _race.Baseline(point).Count);

    [Benchmark]
    public int Ours() => Enumerable.Range(0, _race.Points).Sum(point => _race.Ours(point).Count);
}
