namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>A Markdown table, printed a row at a time. A shape's times are the means over its points.</summary>
public sealed class Scoreboard
{
    private readonly List<(string Name, List<Heat> Heats)> _shapes = [];
    private readonly bool _compares;

    public Scoreboard(bool compares)
    {
        _compares = compares;
        Console.WriteLine("| Shape | Plain EF, ms | Ours, ms | Speed-up | Worst query | Allocated, KB |"
            + (compares ? " Other release, ms | Its speed-up |" : "")
            + $"\n|---|--:|--:|--:|--:|--:|{(compares ? "--:|--:|" : "")}");
    }

    public void Add(string name, List<Heat> heats)
    {
        _shapes.Add((name, heats));
        string Cells(Func<Heat, Lap> side) => $"{Short(heats.Average(heat => side(heat).Ms))} | {Short(SpeedUp(heats, side))}×";
        Console.WriteLine($"| {name} | {Short(heats.Average(heat => heat.Plain.Ms))} | {Cells(heat => heat.Ours)} "
            + $"| {Short(heats.Min(heat => heat.Plain.Ms / heat.Ours.Ms))}× | {heats.Average(heat => heat.Ours.Bytes) / 1024:N0} |"
            + (_compares ? $" {Cells(heat => heat.Other)} |" : ""));
    }

    /// <summary>Prints the summary, and names the queries that are slower than allowed.</summary>
    public void Close(double factor, double extraMs)
    {
        if (_shapes.Count == 0)
        {
            return;
        }

        Summarise("Ours", heat => heat.Ours, factor, extraMs);
        if (_compares)
        {
            Summarise("The other release", heat => heat.Other, factor, extraMs);
        }
    }

    private static double SpeedUp(List<Heat> heats, Func<Heat, Lap> side) =>
        heats.Sum(heat => heat.Plain.Ms) / heats.Sum(heat => side(heat).Ms);

    private static string Short(double value) => value.ToString(value >= 20 ? "N0" : value >= 2 ? "0.0" : "0.00", null);

    private void Summarise(string who, Func<Heat, Lap> side, double factor, double extraMs)
    {
        var mean = Math.Exp(_shapes.Average(shape => Math.Log(SpeedUp(shape.Heats, side))));
        var worst = _shapes.MinBy(shape => SpeedUp(shape.Heats, side));
        var queries = _shapes.SelectMany(shape => shape.Heats, (shape, heat) => (shape.Name, Plain: heat.Plain.Ms, side(heat).Ms)).ToList();
        var slow = queries.FindAll(query => query.Ms > (factor * query.Plain) + extraMs);
        Console.WriteLine($"\n{who}: geometric mean {mean:0.00}×. Worst shape: {worst.Name}, {Short(SpeedUp(worst.Heats, side))}×.");
        Console.WriteLine(
            $"Over {factor}× plain EF's time{(extraMs > 0 ? $" plus {extraMs} ms" : "")}: {slow.Count} of {queries.Count} queries.");
        foreach (var shape in slow.GroupBy(query => query.Name))
        {
            Console.WriteLine($"- {shape.Key}: {string.Join("; ", shape.Select(query => $"{Short(query.Ms)} ms against {Short(query.Plain)}"))}");
        }
    }
}
