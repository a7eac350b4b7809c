namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>What a text index adds to <c>SaveChanges</c>, on tables that are thrown away.</summary>
public sealed class WritesSuite : ISuite
{
    private const int Rounds = 61;

    public string Name => "search-writes";

    public async Task RunAsync(bool quick)
    {
        using var stores = new SearchStores(quick ? 2_000 : 10_000, mayKeep: false);
        Console.WriteLine("| Rows inserted, ms | No index | Ours | Its refresh, later | Hand-written |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach (var engine in Enum.GetValues<Engine>())
        {
            await using var plain = await stores.PlainAsync(engine);
            await using var ours = await stores.OursAsync(engine);
            await using var hand = await stores.HandWrittenAsync(engine);
            var fresh = new Queue<Product>(Catalogue.Products(stores.Rows + (Rounds * 201)).Skip(stores.Rows));
            foreach (var count in new[] { 200, 1 })
            {
                List<double>[] times = [[], [], [], []];
                for (var round = 0; round < Rounds; round++)
                {
                    Product[] rows = [.. Enumerable.Range(0, count).Select(_ => fresh.Dequeue())];
                    times[0].Add(await InsertAsync(plain, rows));
                    times[1].Add(await InsertAsync(ours, rows));
                    times[2].Add(await Laps.TimeAsync(() => ours.Database.EnsureSearchIndexesAsync()));
                    times[3].Add(await InsertAsync(hand, rows));
                }

                var medians = string.Join(" | ", times.Select(own => $"{Laps.Median(own):F2}"));
                Console.WriteLine($"| {engine}, {count} | {medians} |");
            }
        }
    }

    private static Task<double> InsertAsync(Shop db, Product[] rows)
    {
        db.ChangeTracker.Clear();
        db.Products.AddRange(rows);
        return Laps.TimeAsync(() => db.SaveChangesAsync());
    }
}
