using System.Globalization;

namespace Diversify.Linq.Testing;

/// <summary>
/// AMBIENT (Carpineto and Romano, 2008): 100 web results for each of 44 ambiguous queries, which people labelled with
/// the meanings that they are about.
/// </summary>
public static class Ambient
{
    /// <summary>Each query's results, in the search engine's order.</summary>
    public static Result[][] Queries() =>
    [
        .. File.ReadLines(DataFiles.Shared("judged/ambient_results.tsv"))
            .Skip(1)
            .Select(line => line.Split('\t'))
            .GroupBy(cells => cells[0], cells => new Result(
                int.Parse(cells[1], CultureInfo.InvariantCulture),
                cells[2],
                cells[3].Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries)))
            .Select(results => results.ToArray()),
    ];

    /// <summary>A title and snippet. One with no meaning is off topic.</summary>
    public sealed record Result(int Rank, string Text, string[] Meanings)
    {
        public double Score => 1 - ((Rank - 1) / 100.0);
    }
}
