using System.Diagnostics;

namespace Diversify.Linq.Benchmarks.Selecting;

/// <summary>The strategies that the selection suites compare, and how they report on them.</summary>
internal static class Lineup
{
    /// <summary>Those without a diversity have their default settings.</summary>
    public static (string Name, Strategy Strategy)[] At(double diversity) =>
    [
        .. new[]
        {
            Strategy.Mmr(diversity), Strategy.MeanMmr(diversity), Strategy.Dpp(diversity), Strategy.Swap(diversity), Strategy.BSwap(), Strategy.Motley(),
            Strategy.Msd(diversity), Strategy.Clt(), Strategy.Gmc(diversity), Strategy.Gne(diversity), Strategy.MaxSum(diversity),
            Strategy.Representative(diversity), Strategy.Ssd(diversity),
        }.Select(strategy => (strategy.ToString().Split('(')[0], strategy)),
    ];

    public static (string Name, Strategy Strategy)[] WithTopK(double diversity) => [("Plain top k", Strategy.Mmr(diversity: 0)), .. At(diversity)];

    /// <summary>The median of as many runs as fit in the time, and at least one. Some take seconds, too long for BenchmarkDotNet's repeats.</summary>
    public static double MedianMilliseconds(Action run, double seconds)
    {
        var times = new List<double>();
        for (var total = Stopwatch.StartNew(); times.Count == 0 || total.Elapsed.TotalSeconds < seconds;)
        {
            var start = Stopwatch.GetTimestamp();
            run();
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        return times.Order().ElementAt(times.Count / 2);
    }

    public static string Milliseconds(double time) => time.ToString(time switch { < 0.1 => "0.000", < 1 => "0.00", < 10 => "0.0", _ => "N0" }, provider: null);

    public static void PrintHeader(string first, params IEnumerable<string> columns)
    {
        Console.WriteLine();
        PrintRow(first, columns);
        Console.WriteLine($"|---|{string.Concat(columns.Select(_ => "--:|"))}");
    }

    public static void PrintRow(string first, params IEnumerable<string> cells) => Console.WriteLine($"| {first} | {string.Join(" | ", cells)} |");
}
