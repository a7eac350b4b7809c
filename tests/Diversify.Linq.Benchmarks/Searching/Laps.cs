using System.Diagnostics;

namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>One way to answer a text.</summary>
public sealed record Side(string Name, Func<string, Task> AnswerAsync);

/// <summary>The median milliseconds of one side, for each text.</summary>
public sealed record Laps(string Name, IReadOnlyList<string> Texts, double[] Times)
{
    private const int Rounds = 7;

    // A side that has spent so many milliseconds on a text stops after three rounds.
    private const double Patience = 150;

    public double Mean => Math.Exp(Times.Average(Math.Log));

    /// <summary>The sides take turns on each text, so that a busy machine slows them alike.</summary>
    public static async Task<Laps[]> RaceAsync(IReadOnlyList<string> texts, params Side[] sides)
    {
        var laps = Array.ConvertAll(sides, side => new Laps(side.Name, texts, new double[texts.Count]));
        foreach (var (place, text) in texts.Index())
        {
            var times = Array.ConvertAll(sides, _ => new List<double>());
            for (var round = 0; round < Rounds; round++)
            {
                foreach (var (side, own) in sides.Zip(times).Where(pair => round < 3 || pair.Second.Sum() < Patience))
                {
                    own.Add(await TimeAsync(() => side.AnswerAsync(text)));
                }
            }

            foreach (var (lap, own) in laps.Zip(times))
            {
                lap.Times[place] = Median(own);
            }
        }

        return laps;
    }

    /// <summary>Runs the sides until the runtime has had the time to optimize them.</summary>
    public static async Task WarmAsync(IReadOnlyList<string> texts, params Side[] sides)
    {
        foreach (var side in sides)
        {
            var clock = Stopwatch.StartNew();
            for (var turn = 0; turn < 3_000 && clock.Elapsed.TotalSeconds < 5; turn++)
            {
                await side.AnswerAsync(texts[turn % texts.Count]);
            }
        }
    }

    public static async Task<double> TimeAsync(Func<Task> work)
    {
        var started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }

    public static double Median(List<double> times) => times.Order().ElementAt(times.Count / 2);

    /// <summary>Prints each side, with how many times faster the first one is.</summary>
    public static void Print(string title, Laps[] laps)
    {
        Console.WriteLine($"\n| {title} | Geometric mean, ms | Slowest, ms | Speed-up of the first | At worst |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach (var side in laps)
        {
            var slowest = side.Times.Zip(side.Texts).Max();
            var worst = side.Times.Zip(laps[0].Times, (theirs, ours) => theirs / ours).Zip(side.Texts).Min();
            var gain = side == laps[0]
                ? " | "
                : $"{side.Mean / laps[0].Mean:F2}× | {worst.First:F2}× ({worst.Second})";
            Console.WriteLine($"| {side.Name} | {side.Mean:F2} | {slowest.First:F1} ({slowest.Second}) | {gain} |");
        }
    }
}
