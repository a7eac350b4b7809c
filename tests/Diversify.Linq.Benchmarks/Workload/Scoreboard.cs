namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>A Markdown table, printed a row at a time. A shape's times are the means over its points.</summary>
public sealed class Scoreboard
{
    private readonly List<(string Name, double SpeedUp)> _shapes = [];
    private readonly List<(string Name, double Plain, double Ours)> _queries = [];

    public Scoreboard() => Console.WriteLine(
        "| Shape | Plain EF, ms | Ours, ms | Speed-up | Worst query | Allocated, KB |\n|---|--:|--:|--:|--:|--:|");

    public void Add(string name, List<(Lap Plain, Lap Ours)> laps)
    {
        var (plain, ours) = (laps.Average(lap => lap.Plain.Ms), laps.Average(lap => lap.Ours.Ms));
        var worst = laps.Min(lap => lap.Plain.Ms / lap.Ours.Ms);
        _shapes.Add((name, plain / ours));
        _queries.AddRange(laps.Select(lap => (name, lap.Plain.Ms, lap.Ours.Ms)));
        Console.WriteLine($"| {name} | {Short(plain)} | {Short(ours)} | {Short(plain / ours)}× | {Short(worst)}× "
            + $"| {laps.Average(lap => lap.Ours.Bytes) / 1024:N0} |");
    }

    /// <summary>Prints the summary, and counts the queries that are slower than allowed.</summary>
    public void Close(double factor, double extraMs)
    {
        if (_shapes.Count == 0)
        {
            return;
        }

        var mean = Math.Exp(_shapes.Average(shape => Math.Log(shape.SpeedUp)));
        var worst = _shapes.MinBy(shape => shape.SpeedUp);
        var slow = _queries.FindAll(query => query.Ours > (factor * query.Plain) + extraMs);
        var names = slow.CountBy(query => query.Name).Select(shape => $"{shape.Key} ({shape.Value})");
        Console.WriteLine($"\nGeometric mean: {Short(mean)}×. Worst shape: {worst.Name}, {Short(worst.SpeedUp)}×.");
        Console.WriteLine($"Over {factor}× plain EF's time{(extraMs > 0 ? $" plus {extraMs} ms" : "")}: "
            + $"{slow.Count} of {_queries.Count} queries. {string.Join("; ", names)}");
    }

    private static string Short(double value) => value.ToString(value >= 20 ? "N0" : value >= 2 ? "0.0" : "0.00", null);
}
