using Diversify.Linq.Benchmarks.Searching;

namespace Diversify.Linq.Benchmarks.Memory;

/// <summary>Queries on a memory index, while every twentieth caller gives a row a word that none has had. The heap must stay flat.</summary>
public sealed class MemorySoakSuite : ISuite
{
    private const int Rows = 20_000;

    public string Name => "memory-soak";

    public async Task RunAsync(bool quick)
    {
        using var stores = new SearchStores(Rows, mayKeep: false);
        await using var plain = await stores.PlainAsync(Engine.Sqlite);
        await plain.Database.ExecuteSqlRawAsync("PRAGMA journal_mode = WAL");
        var (options, texts) = (stores.OptionsFor(Engine.Sqlite, "plain"), Queries.Whole(draws: 4));
        Console.WriteLine("| Queries | Live heap | Of which the index |\n|--:|--:|--:|");
        var (batch, heaps) = (quick ? 1_000 : 20_000, new List<double>());
        for (var done = 0; done < 5 * batch; done += batch)
        {
            await Parallel.ForAsync(done, done + batch, new ParallelOptions { MaxDegreeOfParallelism = 8 }, async (turn, cancellationToken) =>
            {
                await using var db = new MemoryShop(options);
                await (turn % 2_000 == 0 ? db.Database.EnsureSearchIndexesAsync(cancellationToken: cancellationToken) : Task.CompletedTask);
                var (id, name, text) = (1 + (turn * 7 % Rows), $"{texts[turn % texts.Count]} new{turn}", texts[turn % texts.Count]);
                await (turn % 20 == 0
                    ? db.Products.Where(p => p.Id == id).ExecuteUpdateAsync(set => set.SetProperty(p => p.Name, name), cancellationToken)
                    : Task.CompletedTask);
                await (turn % 3 == 0 ? db.Products.Fuzzy(p => p.Price.IsAbout(id / 100.0, 16)).Take(10).ToListAsync(cancellationToken)
                    : SearchSuite.TopTenAsync(db, text));
            });
            await using var memory = new MemoryShop(options);
            await CheckAsync(memory, plain, texts[(done / batch) + 3]);
            heaps.Add(GC.GetTotalMemory(forceFullCollection: true) / 1e6);
            var bytes = (await memory.Database.GetSearchIndexStatusAsync())[0].Bytes;
            Console.WriteLine($"| {done + batch:N0} | {heaps[^1]:0.0} MB | {bytes / 1e6:0.0} MB |");
        }

        if (heaps[^1] > (heaps[1] * 1.1) + 2)
        {
            throw new InvalidOperationException("The live heap kept growing.");
        }
    }

    private static async Task CheckAsync(Shop memory, Shop plain, string text)
    {
        var (found, expected) =
            (await memory.Products.Search(text, Product.Fields).Take(10).ExplainAsync(), await SearchSuite.TopTenAsync(plain, text));
        if (!found.UsedMemoryIndex || !found.Rows.Select(row => (row.Item.Id, row.Score)).SequenceEqual(expected.Select(row => (row.Item.Id, row.Score))))
        {
            throw new InvalidOperationException($"The index did not give the right answer to '{text}'.");
        }
    }
}
