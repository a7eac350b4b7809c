namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>Unfinished and misspelt words, beside Meilisearch. Each side ranks in its own way.</summary>
public sealed class TypingSuite : ISuite
{
    // Meilisearch takes too long to index a million.
    public const int MeilisearchRows = 50_000;

    public string Name => "search-typing";

    public async Task RunAsync(bool quick)
    {
        foreach (var rows in quick ? [MeilisearchRows] : new[] { MeilisearchRows, 1_000_000 })
        {
            using var stores = new SearchStores(rows);
            await using var sqlite = await stores.OursAsync(Engine.Sqlite);
            await using var postgres = await stores.OursAsync(Engine.PostgreSql);
            Side[] sides =
            [
                new("Search on SQLite", text => SearchSuite.TopTenAsync(sqlite, text)),
                new("Search on PostgreSQL", text => SearchSuite.TopTenAsync(postgres, text)),
                .. rows == MeilisearchRows ? await RivalsAsync(stores) : [],
            ];
            await Laps.WarmAsync([.. Queries.AsTyped(), .. Queries.Misspelt()], sides);
            Laps.Print($"As typed, {rows:N0} rows", await Laps.RaceAsync(Queries.AsTyped(), sides));
            Laps.Print($"Misspelt, {rows:N0} rows", await Laps.RaceAsync(Queries.Misspelt(), sides));
        }
    }

    private static async Task<Side[]> RivalsAsync(SearchStores stores)
    {
        if (await stores.MeilisearchAsync() is not { } server)
        {
            Console.WriteLine(Meilisearch.Missing);
            return [];
        }

        var build = stores.BuildOf("meilisearch");
        Console.WriteLine($"Meilisearch, with its own rows: {build.Bytes / 1e6:F0} MB in {build.Seconds:F0} s.");
        return [new("Meilisearch", server.TopTenAsync)];
    }
}
