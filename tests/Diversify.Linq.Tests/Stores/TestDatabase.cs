using DuckDB.EFCoreProvider.Extensions;
using DuckDB.NET.Data;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Tests;

/// <summary>A new, real database. It lasts until the test process exits.</summary>
public sealed class TestDatabase(Store store)
{
    private static readonly string Folder = CreateFolder();
    private static readonly Dictionary<string, DuckDBConnection> OpenDuckDbFiles = [];
    private static readonly InMemoryDatabaseRoot InMemoryRoot = new();
    private static readonly Lazy<ServerVersion> DetectedVersion =
        new(() => ServerVersion.AutoDetect(MariaDbServer.Shared.ConnectionString("")));

    private readonly string _name = $"t{Guid.NewGuid():N}";

    public static ServerVersion MariaDbVersion => DetectedVersion.Value;

    public Store Store => store;

    public DbContextOptionsBuilder<TContext> Options<TContext>(SqlLog? log = null, bool useDiversify = true)
        where TContext : DbContext
    {
        ChosenStores.Require($"{store}");
        var options = new DbContextOptionsBuilder<TContext>();
        _ = store switch
        {
            Store.Sqlite => options.UseSqlite($"Data Source={Path.Combine(Folder, _name)}.db"),
            Store.PostgreSql => options.UseNpgsql(PostgresServer.Shared.ConnectionString(_name) + ";Connection Idle Lifetime=2;Connection Pruning Interval=1"),
            Store.DuckDb => options.UseDuckDB(KeptOpen($"{Path.Combine(Folder, _name)}.duckdb"), duck => duck.EnableBulkInsertBatching()),
            Store.MariaDb => options.UseMySql(MariaDbServer.Shared.ConnectionString(_name), MariaDbVersion),
            Store.InMemory => options.UseInMemoryDatabase(_name, InMemoryRoot),
            _ => throw new InvalidOperationException($"{store} is not a database."),
        };

        // The suite as a whole uses more kinds of options than any one application would.
        options.ConfigureWarnings(warnings => warnings
            .Log(CoreEventId.ManyServiceProvidersCreatedWarning)
            .Throw(CoreEventId.RowLimitingOperationWithoutOrderByWarning));
        if (useDiversify)
        {
            options.UseDiversify();
        }

        return log is null ? options : options.AddInterceptors(log);
    }

    /// <summary>Opens a context whose constructor takes its options.</summary>
    public TContext Open<TContext>(SqlLog? log = null, bool useDiversify = true)
        where TContext : DbContext => (TContext)Activator.CreateInstance(typeof(TContext), Options<TContext>(log, useDiversify).Options)!;

    /// <summary>Creates the schema and saves the rows.</summary>
    public TestDatabase Seed<TContext>(IEnumerable<object> rows)
        where TContext : DbContext
    {
        using var db = Open<TContext>();
        db.Database.EnsureCreated();
        db.AddRange(rows);
        db.SaveChanges();
        return this;
    }

    // DuckDB starts a whole database for each connection to a file, unless another is open.
    // On tables this small, its worker threads only make a query wait for them.
    private static string KeptOpen(string file)
    {
        var address = $"Data Source={file};threads=1";
        lock (OpenDuckDbFiles)
        {
            if (!OpenDuckDbFiles.ContainsKey(file))
            {
                (OpenDuckDbFiles[file] = new(address)).Open();
            }
        }

        return address;
    }

    // SQLite and DuckDB wait for the disk at every commit, so their files are in memory where there is room.
    private static string CreateFolder()
    {
        const string Memory = "/dev/shm";
        var folder = Directory.Exists(Memory) && new DriveInfo(Memory).AvailableFreeSpace > 4L << 30
            ? Directory.CreateDirectory(Path.Combine(Memory, $"diversify-tests-{Guid.NewGuid():N}"))
            : Directory.CreateTempSubdirectory("diversify-tests-");
        Cleanup.AtEnd(() =>
        {
            Microsoft.Data.Sqlite.SqliteConnection.ClearAllPools();
            OpenDuckDbFiles.Values.ToList().ForEach(connection => connection.Dispose());
            folder.Delete(recursive: true);
        });
        return folder.FullName;
    }
}
