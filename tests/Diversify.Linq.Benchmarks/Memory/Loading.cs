using Diversify.Linq.Benchmarks.Searching;

namespace Diversify.Linq.Benchmarks.Memory;

/// <summary>What it takes to load the products, beside reading the same columns through EF and splitting their texts at spaces.</summary>
public static class Loading
{
    public static async Task PrintAsync(Shop db)
    {
        await ReadAsync(db.Products, splits: false);
        var (streamed, split) = (await ReadAsync(db.Products, splits: false), await ReadAsync(db.Products, splits: true));
        var heap = GC.GetTotalMemory(forceFullCollection: true);
        var loaded = await Laps.TimeAsync(() => db.Database.EnsureSearchIndexesAsync());
        var (kept, status) = (GC.GetTotalMemory(forceFullCollection: true) - heap, (await db.Database.GetSearchIndexStatusAsync()).Single());
        Console.WriteLine($"Loaded in {loaded / 1e3:F1} s. Streaming takes {streamed / 1e3:F1} s, and {split / 1e3:F1} s with splitting.");
        Console.WriteLine($"The heap has grown by {kept / 1e6:F0} MB; the status says {status.Bytes / 1e6:F0} MB.");
    }

    private static Task<double> ReadAsync(IQueryable<Product> products, bool splits) => Laps.TimeAsync(async () =>
    {
        await foreach (var product in products.AsAsyncEnumerable())
        {
            GC.KeepAlive(splits ? (product.Name.Split(' '), product.Description.Split(' ')).Item1 : null);
        }
    });
}
