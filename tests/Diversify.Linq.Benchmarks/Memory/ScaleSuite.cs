using Diversify.Linq.Benchmarks.Searching;

namespace Diversify.Linq.Benchmarks.Memory;

/// <summary>The memory index's load and a whole page, on SQLite, as the rows grow tenfold.</summary>
public sealed class ScaleSuite : ISuite
{
    public string Name => "memory-scale";

    public async Task RunAsync(bool quick)
    {
        foreach (var rows in quick ? [50_000, 500_000] : new[] { 1_000_000, 10_000_000 })
        {
            using var stores = new SearchStores(rows);
            await using var loaded = await stores.PlainAsync(Engine.Sqlite);
            await using var db = new MemoryShop(stores.OptionsFor(Engine.Sqlite, "plain"));
            await db.Database.OpenConnectionAsync();
            Console.WriteLine($"\n### {rows:N0} rows\n");
            await Loading.PrintAsync(db);
            Side[] sides =
            [
                new("A whole page", text => PageSuite.AskAsync(db, text, Product.Fields)),
                new("A top 10", text => SearchSuite.TopTenAsync(db, text)),
            ];
            await Laps.WarmAsync(Queries.Whole(draws: 1), sides);
            Laps.Print("The memory index", await Laps.RaceAsync(Queries.Whole(draws: 1), sides));
        }
    }
}
