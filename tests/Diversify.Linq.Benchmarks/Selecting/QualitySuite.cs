using Diversify.Linq.Scattering;

namespace Diversify.Linq.Benchmarks.Selecting;

/// <summary>How good each strategy's answers are on real tables, and how far exact scattering reaches.</summary>
public sealed class QualitySuite : ISuite
{
    private const double Diversity = 0.5;

    public string Name => "quality";

    public Task RunAsync(bool quick)
    {
        var tables = RealPool.Tables();
        var queries = quick ? 3 : 25;
        PrintGaps([.. tables.Select(table => (table.Name, table.Pools(queries, 40)))]);
        PrintValues([.. tables.Select(table => (table.Name, table.Pools(queries, 200)))]);
        PrintDivDbQuery();
        PrintReach(TimeSpan.FromSeconds(quick ? 0.02 : 1));
        return Task.CompletedTask;
    }

    private static void PrintGaps((string Name, RealPool[] Pools)[] tables)
    {
        var optima = tables.SelectMany(table => table.Pools).ToDictionary(pool => pool, pool => pool.Optimum(5, Diversity));
        Console.WriteLine("Mean gap to the best F, k 5 of 40.");
        Lineup.PrintHeader("Strategy", tables.Select(table => table.Name));
        foreach (var (name, strategy) in Lineup.WithTopK(Diversity))
        {
            Lineup.PrintRow(name, tables.Select(table => Percent(table.Pools.Average(pool => 1 - (pool.F(pool.Choose(5, strategy), Diversity) / optima[pool])))));
        }
    }

    private static void PrintValues((string Name, RealPool[] Pools)[] tables)
    {
        Console.WriteLine("\nMean F, k 10 of 200. The last three columns are means over all four tables.");
        Lineup.PrintHeader("Strategy", [.. tables.Select(table => table.Name), "Score", "Closest pair", "Rows"]);
        foreach (var (name, strategy) in Lineup.WithTopK(Diversity))
        {
            var picks = tables.SelectMany(table => table.Pools).ToDictionary(pool => pool, pool => pool.Choose(10, strategy));
            Lineup.PrintRow(name,
            [
                .. tables.Select(table => $"{table.Pools.Average(pool => pool.F(picks[pool], Diversity)):0.0000}"),
                $"{picks.Average(pick => pick.Key.MeanScore(pick.Value)):0.000}",
                $"{picks.Average(pick => pick.Key.Distances(pick.Value).Min()):0.000}",
                $"{picks.Average(pick => pick.Value.Length):0.#}",
            ]);
        }
    }

    private static void PrintDivDbQuery()
    {
        var (pool, titles) = RealPool.Around("nearest neighbor algorithm", RealPool.Titles(), Similarity.For<RealPool.Numbered<string>>().Text(row => row.Value), 40);
        var optimum = pool.Optimum(5, 0.25);
        Console.WriteLine("\n\"nearest neighbor algorithm\" over the titles, k 5 of 40, diversity 0.25.");
        Lineup.PrintHeader("Strategies", "Ranks chosen", "F", "Gap");
        var answers = Lineup.WithTopK(0.25).Select(entry => (entry.Name, Rows: pool.Choose(5, entry.Strategy).Order().ToArray())).ToList();
        foreach (var same in answers.GroupBy(answer => string.Join(", ", answer.Rows.Select(row => row + 1))))
        {
            var value = pool.F(same.First().Rows, 0.25);
            Lineup.PrintRow(string.Join(", ", same.Select(answer => answer.Name)), same.Key, $"{value:0.0000}", Percent(1 - (value / optimum)));
        }

        Console.WriteLine();
        foreach (var row in answers.SelectMany(answer => answer.Rows).Distinct().Order())
        {
            Console.WriteLine($"- Rank {row + 1}: {titles[row]}");
        }
    }

    private static void PrintReach(TimeSpan limit)
    {
        var sales = RealPool.Sales();
        var alike = Similarity.For<RealPool.Sale>().Number(sale => sale.Area, 1000).Number(sale => sale.Year, 40).Place(sale => sale.Latitude, sale => sale.Longitude, 15);
        double[] prices = [300_000, 450_000, 700_000];
        var rankings = Array.ConvertAll(prices, price => sales.OrderBy(sale => Math.Abs(sale.Price - price)).ToArray());
        int[] ks = [3, 5, 10, 20];
        int[] sizes = [25, 30, 40, 50, 60, 80, 100, 150, 200, 300, 500, 1_000, 2_000, 5_000, 10_000];

        Console.WriteLine($"\nThe most King County candidates for which three queries each prove the optimum; Exact has {limit.TotalSeconds} s.");
        Lineup.PrintHeader("Search", ks.Select(k => $"k {k}"));
        foreach (var search in new[] { ScatterSearch.Auto, ScatterSearch.Exact })
        {
            Lineup.PrintRow($"{search}", ks.Select(k => $"{sizes.TakeWhile(size => rankings.All(rows => Proves(rows[..size], k, search))).LastOrDefault():N0}"));
        }

        // Equal scores let every row replace any other, which is the hardest case.
        bool Proves(RealPool.Sale[] rows, int k, ScatterSearch search)
        {
            using var timeout = new CancellationTokenSource(search == ScatterSearch.Exact ? limit : Timeout.InfiniteTimeSpan);
            try
            {
                return Scatter.BySimilarity(Array.ConvertAll(rows, _ => 1.0), alike.Traits.TableOf(rows), k, 0.15, search, timeout.Token).ProvenOptimal;
            }
            catch (OperationCanceledException)
            {
                return false;
            }
        }
    }

    private static string Percent(double share) => $"{Math.Round(100 * share, 2) + 0.0:0.00}%";
}
