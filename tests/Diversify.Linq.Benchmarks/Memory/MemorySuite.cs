using Diversify.Linq.Benchmarks.Searching;

namespace Diversify.Linq.Benchmarks.Memory;

/// <summary>The products in a memory index, beside Meilisearch, Lucene.NET and our text index.</summary>
public sealed class MemorySuite : ISuite
{
    public string Name => "memory";

    public async Task RunAsync(bool quick)
    {
        using var stores = new SearchStores(quick ? 50_000 : 1_000_000);
        var (lucene, server) = (await stores.LuceneAsync(), await stores.MeilisearchAsync());
        Console.WriteLine(server is null ? Meilisearch.Missing : "");
        foreach (var store in ChosenStores.Some("Sqlite", "PostgreSql", "MariaDb"))
        {
            Console.WriteLine($"\n### {store}, {stores.Rows:N0} rows\n");
            var engine = Enum.TryParse<Engine>(store, out var logged) ? logged : (Engine?)null;
            var options = engine is null ? OnMariaDb(stores.Rows) : await OnKeptAsync(stores, logged);
            Shop Open() => engine is null ? new AgedShop(options) : new MemoryShop(options);
            await using var db = Open();
            await db.Database.OpenConnectionAsync();
            await Loading.PrintAsync(db);
            await RaceAsync(db, lucene, server);
            await Crowd.PrintAsync("The memory index", Open, pages: 100);
            if (engine is not null)
            {
                await using var indexed = await stores.OursAsync(logged);
                await CheckAsync(db, indexed);
                await Crowd.PrintAsync("The text index", () => new IndexedShop(stores.OptionsFor(logged)), pages: 4);
            }
        }

        if (server is not null)
        {
            Console.WriteLine($"\nMeilisearch, with no writes: {await Crowd.RateAsync(text => PageSuite.AskAsync(server, text), pages: 40):F0} pages a second.");
        }
    }

    private static async Task<DbContextOptions> OnKeptAsync(SearchStores stores, Engine engine)
    {
        await using var loaded = await stores.PlainAsync(engine);
        return stores.OptionsFor(engine, "plain");
    }

    private static DbContextOptions OnMariaDb(int rows)
    {
        var version = ServerVersion.AutoDetect(MariaDbServer.Shared.ConnectionString(""));
        var options = new DbContextOptionsBuilder().UseDiversify().UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
            .UseMySql(MariaDbServer.Shared.ConnectionString("shop"), version).Options;
        using var db = new Shop(options);
        db.Database.EnsureCreated();
        db.Database.ExecuteSqlRaw("SET GLOBAL innodb_buffer_pool_size = 536870912");
        BulkLoad.Into(db, Catalogue.Products(rows));
        db.Database.ExecuteSqlRaw("ANALYZE TABLE Products");
        return options;
    }

    private static async Task RaceAsync(Shop db, LuceneShop lucene, Meilisearch? server)
    {
        Side[] pages =
        [
            new("The memory index", text => PageSuite.AskAsync(db, text, Product.Fields)),
            .. server is null ? Array.Empty<Side>() : [new("Meilisearch", text => PageSuite.AskAsync(server, text))],
        ];
        await Laps.WarmAsync(Queries.Whole(draws: 2), pages);
        Laps.Print("A whole page", await Laps.RaceAsync(Queries.Whole(draws: 2), pages));
        Laps.Print("A page, as typed or misspelt", await Laps.RaceAsync([.. Queries.AsTyped(), .. Queries.Misspelt()], pages));
        foreach (var filter in Enum.GetValues<Filter>())
        {
            Side[] sides =
            [
                new("The memory index", text => SearchSuite.TopTenAsync(db, text, filter)),
                new("Lucene.NET", text => Task.FromResult(lucene.Search(text, filter))),
            ];
            await Laps.WarmAsync(Queries.Whole(draws: 2), filter == Filter.None ? sides : []);
            Laps.Print($"A top 10, filter: {filter}", await Laps.RaceAsync(Queries.Whole(draws: 2), sides));
        }

        Console.WriteLine();
    }

    private static async Task CheckAsync(Shop db, Shop indexed)
    {
        string[] texts = [.. Queries.Whole(draws: 1)[7..10], Queries.Misspelt()[0], Queries.AsTyped()[0]];
        foreach (var text in texts)
        {
            var (found, expected) = (await PageSuite.AskAsync(db, text, Product.Fields), await PageSuite.AskAsync(indexed, text, Product.Fields));
            if (expected.Rows is [] || !Essence(found).SequenceEqual(Essence(expected)))
            {
                throw new InvalidOperationException($"The two indexes disagree on '{text}'.");
            }
        }

        static IEnumerable<(string, double)> Essence((List<Scored<Product>> Rows, FacetCounts Counts) page) => page.Rows
            .Select(row => ($"{row.Item.Id}", row.Score))
            .Concat(page.Counts.Facets.SelectMany(facet => facet.Value, (_, value) => (value.Term, (double)value.Count)));
    }
}
