namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>A search after each further write, with more and more writes that the index has not taken in.</summary>
public sealed class BacklogSuite : ISuite
{
    private const int Rounds = 41;

    public string Name => "search-backlog";

    public async Task RunAsync(bool quick)
    {
        using var stores = new SearchStores(quick ? 5_000 : 50_000, mayKeep: false);
        Console.WriteLine("| Writes pending | First search, ms | After a further write, ms | Allocated then, MB | With no new write, ms |");
        Console.WriteLine("|---|--:|--:|--:|--:|");
        List<string> texts = [.. Catalogue.Products(Rounds).Select(product => string.Join(' ', product.Name.Split(' ').Take(2)))];
        foreach (var engine in ChosenStores.Some(Enum.GetValues<Engine>()))
        {
            await using var db = await stores.OursAsync(engine);
            Task SearchAsync(int round) => db.Products.Search(texts[round], Product.Fields).Take(10).ToListAsync();
            Task WriteAsync(int after, int last) => db.Products.Where(p => p.Id > after && p.Id <= last)
                .ExecuteUpdateAsync(set => set.SetProperty(p => p.Description, p => p.Description + " again"));

            // The first pass only warms up.
            foreach (var (pass, pending) in new[] { 0, 0, stores.Rows * 4 / 5 }.Index())
            {
                await db.Database.EnsureSearchIndexesAsync();
                await WriteAsync(0, pending);
                var first = await Laps.TimeAsync(() => SearchAsync(0));
                List<double> afterWrite = [], allocated = [], unwritten = [];
                for (var round = 0; round < Rounds; round++)
                {
                    await WriteAsync(pending + round, pending + round + 1);
                    var before = GC.GetTotalAllocatedBytes();
                    afterWrite.Add(await Laps.TimeAsync(() => SearchAsync(round)));
                    allocated.Add((GC.GetTotalAllocatedBytes() - before) / 1e6);
                    unwritten.Add(await Laps.TimeAsync(() => SearchAsync(round)));
                }

                Console.Write(pass == 0
                    ? ""
                    : $"| {engine}, {pending:N0} | {first:F0} | {Laps.Median(afterWrite):F2} | {Laps.Median(allocated):F1} | {Laps.Median(unwritten):F2} |\n");
            }
        }
    }
}
