namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>The top ten for whole words, beside each database's own full-text search and Lucene.NET.</summary>
public sealed class SearchSuite : ISuite
{
    private static readonly TextSearch<Product> WholeWords = Product.Fields.WithoutPrefixes().WithoutTypos();

    public string Name => "search";

    public static Task<List<Scored<Product>>> TopTenAsync(
        Shop db, string text, Filter filter = Filter.None, TextSearch<Product> fields = null)
    {
        var brand = HandWritten.RareBrand;
        var products = filter switch
        {
            Filter.RareBrand => db.Products.Where(p => p.Brand == brand),
            Filter.InStock => db.Products.Where(p => p.InStock),
            _ => db.Products,
        };
        return products.Search(text, fields ?? Product.Fields).Take(10).ToListAsync();
    }

    public Task RunAsync(bool quick) => RunAsync(quick ? 50_000 : 1_000_000, ChosenStores.Some(Enum.GetValues<Engine>()));

    public static async Task RunAsync(int rows, Engine[] engines)
    {
        using var small = new SearchStores(2_000);
        using var stores = new SearchStores(rows);
        var lucene = await stores.LuceneAsync();
        Console.WriteLine($"{stores.Rows:N0} rows. Lucene.NET, with its copy of them: {Describe(stores, "lucene")}.");
        foreach (var engine in engines)
        {
            // The same code runs on a small table first, so that no figure includes compilation.
            await using (Shop few = await small.OursAsync(engine), copy = await small.HandWrittenAsync(engine))
            {
                await Laps.WarmAsync([.. Queries.Whole(draws: 2), .. Queries.Misspelt()], Sides(few, copy, lucene)[0]);
                await Laps.WarmAsync(Queries.Whole(draws: 2), Sides(few, copy, await small.LuceneAsync())[2..]);
            }

            await using Shop ours = await stores.OursAsync(engine), hand = await stores.HandWrittenAsync(engine);
            Console.WriteLine($"\n### {engine}\n\nOur index: {Describe(stores, $"ours-{engine}")}.");
            Console.WriteLine($"The hand-written one: {Describe(stores, $"hand-{engine}")}.");
            await StartAsync(ours);
            foreach (var filter in Enum.GetValues<Filter>())
            {
                var texts = Queries.Whole(draws: filter == Filter.None ? 2 : 1);
                Laps.Print($"Filter: {filter}", await Laps.RaceAsync(texts, Sides(ours, hand, lucene, filter)));
            }

            await BehindAsync(ours);
            await CheckAsync(ours, hand);
        }
    }

    private static Side[] Sides(Shop ours, Shop hand, LuceneShop lucene, Filter filter = Filter.None) =>
    [
        new("Search", text => TopTenAsync(ours, text, filter)),
        new("Search, without prefixes or typos", text => TopTenAsync(ours, text, filter, WholeWords)),
        new("Hand-written", text => HandWritten.SearchAsync(hand, text, filter)),
        new("Lucene.NET", text => Task.FromResult(lucene.Search(text, filter))),
    ];

    private static string Describe(SearchStores stores, string store) =>
        $"{stores.BuildOf(store).Bytes / 1e6:F0} MB, built in {stores.BuildOf(store).Seconds:F0} s";

    private static async Task StartAsync(Shop db)
    {
        var (heap, typo) = (GC.GetTotalMemory(forceFullCollection: true), Queries.Misspelt()[0]);
        foreach (var (kind, text) in new[] { ("query", Catalogue.Words[500]), ("misspelt query", typo) })
        {
            var time = await Laps.TimeAsync(() => TopTenAsync(db, text));
            var kept = GC.GetTotalMemory(forceFullCollection: true) - heap;
            Console.WriteLine($"The first {kind}: {time:F0} ms, after which the heap has grown by {kept / 1e6:F0} MB.");
        }
    }

    /// <summary>Leaves a thousand rows pending, in a transaction that is rolled back.</summary>
    private static async Task BehindAsync(Shop db)
    {
        var texts = Queries.Whole(draws: 1);
        var search = new Side("Search", text => TopTenAsync(db, text));
        var before = await Laps.RaceAsync(texts, search);
        await using (await db.Database.BeginTransactionAsync())
        {
            await db.Products.Where(p => p.Id <= 1_000)
                .ExecuteUpdateAsync(set => set.SetProperty(p => p.Name, p => p.Name + " new"));
            var first = await Laps.TimeAsync(() => search.AnswerAsync(texts[0]));
            var behind = await Laps.RaceAsync(texts, search);
            Console.WriteLine($"\nWith 1,000 rows pending: {first:F0} ms at first, then {behind[0].Mean:F2} ms.");
            Console.WriteLine($"With none: {before[0].Mean:F2} ms.");
        }

        await db.Database.ExecuteSqlRawAsync(db.Database.IsSqlite() ? "SELECT 1" : "VACUUM");
    }

    /// <summary>The copy has no index of ours, so a search of it scores every row.</summary>
    private static async Task CheckAsync(Shop indexed, Shop copy)
    {
        (string, Filter)[] cases =
        [
            (Queries.Whole(draws: 1)[9], Filter.None), (Queries.Misspelt()[0], Filter.InStock),
            (Queries.AsTyped()[0], Filter.RareBrand),
        ];
        foreach (var (text, filter) in cases)
        {
            var (found, expected) = (await TopTenAsync(indexed, text, filter), await TopTenAsync(copy, text, filter));
            if (expected.Count == 0 || !found.Select(Essence).SequenceEqual(expected.Select(Essence)))
            {
                throw new InvalidOperationException($"The index does not confirm the answer to '{text}' ({filter}).");
            }
        }

        Console.WriteLine($"{cases.Length} answers equal those without the index.");

        static (int, double) Essence(Scored<Product> hit) => (hit.Item.Id, hit.Score);
    }
}
