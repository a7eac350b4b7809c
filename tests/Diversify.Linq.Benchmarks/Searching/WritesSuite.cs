namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>What a text index adds to <c>SaveChanges</c>, on tables that are thrown away.</summary>
public sealed class WritesSuite : ISuite
{
    private const int Rounds = 61;

    public string Name => "search-writes";

    public async Task RunAsync(bool quick)
    {
        using var stores = new SearchStores(quick ? 2_000 : 10_000, mayKeep: false);
        Console.WriteLine("| Rows, ms | No index | Ours | Its refresh, later | Hand-written |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach (var engine in ChosenStores.Some(Enum.GetValues<Engine>()))
        {
            await using var plain = await stores.PlainAsync(engine);
            await using var ours = await stores.OursAsync(engine);
            await using var hand = await stores.HandWrittenAsync(engine);
            var fresh = new Queue<Product>(Catalogue.Products(stores.Rows + (Rounds * 201)).Skip(stores.Rows));
            var writes = new (string Name, Func<Func<Shop, Task<double>>> Next)[]
            {
                ("200 inserted", () => Inserting(200)),
                ("1 inserted", () => Inserting(1)),
                ("200 names changed by one statement", () => db => Laps.TimeAsync(() => db.Products.Where(p => p.Id <= 200)
                    .ExecuteUpdateAsync(set => set.SetProperty(p => p.Name, p => p.Name + "s")))),
                ("200 ratings likewise", () => db => Laps.TimeAsync(() => db.Products.Where(p => p.Id <= 200)
                    .ExecuteUpdateAsync(set => set.SetProperty(p => p.Rating, p => p.Rating + 1)))),
            };
            foreach (var (name, next) in writes)
            {
                List<double>[] times = [[], [], [], []];
                for (var round = 0; round < Rounds; round++)
                {
                    var write = next();
                    times[0].Add(await write(plain));
                    times[1].Add(await write(ours));
                    times[2].Add(await Laps.TimeAsync(() => ours.Database.EnsureSearchIndexesAsync()));
                    times[3].Add(await write(hand));
                }

                Console.WriteLine($"| {engine}, {name} | {string.Join(" | ", times.Select(own => $"{Laps.Median(own):F2}"))} |");
            }

            Func<Shop, Task<double>> Inserting(int count)
            {
                Product[] rows = [.. Enumerable.Range(0, count).Select(_ => fresh.Dequeue())];
                return db =>
                {
                    db.ChangeTracker.Clear();
                    db.Products.AddRange(rows);
                    return Laps.TimeAsync(() => db.SaveChangesAsync());
                };
            }
        }
    }
}
