using System.Diagnostics;
using System.Text.Json;

namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>What it took to build an index.</summary>
public sealed record Build(double Seconds, long Bytes);

/// <summary>
/// The same products in every store, each built when first asked for. They are kept for the next run if
/// <see cref="FolderVariable"/> names a folder. One process at a time may use those of one size.
/// </summary>
public sealed class SearchStores : IDisposable
{
    public const string FolderVariable = "DIVERSIFY_SEARCH_STORES";

    private readonly string _folder;
    private readonly bool _isKept;
    private KeptPostgresServer _postgres;
    private LuceneShop _lucene;
    private Meilisearch _meilisearch;

    public SearchStores(int rows, bool mayKeep = true)
    {
        var kept = Environment.GetEnvironmentVariable(FolderVariable);
        (Rows, _isKept) = (rows, mayKeep && !string.IsNullOrEmpty(kept));
        _folder = _isKept
            ? Path.GetFullPath(Path.Combine(kept, $"{rows}"))
            : Path.Combine(Path.GetTempPath(), $"diversify-search-{Guid.NewGuid():N}");
        Directory.CreateDirectory(_folder);
    }

    public int Rows { get; }

    /// <summary>The table with our text index.</summary>
    public Task<Shop> OursAsync(Engine engine) => ShopAsync(
        engine, "ours", options => new IndexedShop(options), db => db.Database.EnsureSearchIndexesAsync());

    /// <summary>A copy with the index of <see cref="HandWritten"/>.</summary>
    public Task<Shop> HandWrittenAsync(Engine engine) =>
        ShopAsync(engine, "hand", options => new Shop(options), HandWritten.IndexAsync);

    /// <summary>A copy with no text index.</summary>
    public Task<Shop> PlainAsync(Engine engine) =>
        ShopAsync(engine, "plain", options => new Shop(options), _ => Task.CompletedTask);

    /// <summary>For further contexts on the database of <see cref="OursAsync"/>.</summary>
    public DbContextOptions OptionsFor(Engine engine, string side = "ours")
    {
        var options = new DbContextOptionsBuilder()
            .UseDiversify()
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);
        if (engine == Engine.Sqlite)
        {
            return options.UseSqlite($"Data Source={Path.Combine(_folder, side)}.db").Options;
        }

        _postgres ??= new(Path.Combine(_folder, "postgres"));
        return options.UseNpgsql($"{_postgres.ConnectionString};Database={side};Command Timeout=1800").Options;
    }

    public async Task<LuceneShop> LuceneAsync()
    {
        var folder = Path.Combine(_folder, "lucene");
        await OnceAsync("lucene", () => TimeAsync(
            () => Task.Run(() => LuceneShop.Write(folder, Catalogue.Products(Rows))), () => BytesIn(folder)));
        return _lucene ??= new(folder);
    }

    /// <summary>Null if it is not installed.</summary>
    public async Task<Meilisearch> MeilisearchAsync()
    {
        var folder = Path.Combine(_folder, "meilisearch");
        if ((_meilisearch ??= await Meilisearch.StartAsync(folder)) is { } server)
        {
            await OnceAsync("meilisearch", () => TimeAsync(
                () => server.LoadAsync(Catalogue.Products(Rows)), () => BytesIn(folder)));
        }

        return _meilisearch;
    }

    /// <summary>By a name such as "ours-Sqlite", "hand-PostgreSql" or "lucene"; null if it is not built.</summary>
    public Build BuildOf(string store) =>
        File.Exists(NoteOf(store)) ? JsonSerializer.Deserialize<Build>(File.ReadAllText(NoteOf(store))) : null;

    public void Dispose()
    {
        _meilisearch?.Dispose();
        _lucene?.Dispose();
        _postgres?.Dispose();
        Microsoft.Data.Sqlite.SqliteConnection.ClearAllPools();
        if (!_isKept)
        {
            Directory.Delete(_folder, recursive: true);
        }
    }

    private static async Task<Build> TimeAsync(Func<Task> build, Func<long> bytes)
    {
        var (before, clock) = (bytes(), Stopwatch.StartNew());
        await build();
        return new(clock.Elapsed.TotalSeconds, bytes() - before);
    }

    private static long BytesIn(string folder) =>
        Directory.CreateDirectory(folder).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);

    private static long BytesIn(Shop db) => db.Database.SqlQueryRaw<long>(db.Database.IsSqlite()
        ? "SELECT (page_count - freelist_count) * page_size "
            + "FROM pragma_page_count, pragma_freelist_count, pragma_page_size"
        : "SELECT pg_database_size(current_database())").AsEnumerable().Single();

    private async Task<Shop> ShopAsync(
        Engine engine, string side, Func<DbContextOptions, Shop> open, Func<Shop, Task> index)
    {
        var options = OptionsFor(engine, side);
        await OnceAsync($"{side}-{engine}", async () =>
        {
            await using (var plain = new Shop(options))
            {
                await plain.Database.EnsureDeletedAsync();
                await plain.Database.EnsureCreatedAsync();
                await plain.Database.OpenConnectionAsync();
                BulkLoad.Into(plain, Catalogue.Products(Rows));
            }

            await using var loaded = open(options);
            var build = await TimeAsync(() => index(loaded), () => BytesIn(loaded));
            await loaded.Database.ExecuteSqlRawAsync(engine == Engine.Sqlite ? "ANALYZE" : "VACUUM ANALYZE");
            return build;
        });

        // A kept index may be of an earlier format.
        var db = open(options);
        await db.Database.OpenConnectionAsync();
        await db.Database.EnsureSearchIndexesAsync();
        return db;
    }

    private string NoteOf(string store) => Path.Combine(_folder, $"{store}.json");

    private async Task OnceAsync(string store, Func<Task<Build>> build)
    {
        if (BuildOf(store) is null)
        {
            await Console.Error.WriteLineAsync($"Building {store} with {Rows:N0} rows");
            await File.WriteAllTextAsync(NoteOf(store), JsonSerializer.Serialize(await build()));
        }
    }
}
