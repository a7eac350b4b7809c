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
        var options = new DbContextOptionsBuilder<TContext>();
        _ = store switch
        {
            Store.Sqlite => options.UseSqlite($"Data Source={Path.Combine(Folder, _name)}.db"),
            Store.PostgreSql => options.UseNpgsql(PostgresServer.Shared.ConnectionString(_name) + ";Connection Idle Lifetime=2;Connection Pruning Interval=1"),
            Store.DuckDb => options.UseDuckDB(KeptOpen($"{Path.Combine(Folder, _name)}.duckdb")),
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
    private static string KeptOpen(string file)
    {
        var address = $"Data Source={file}";
        lock (OpenDuckDbFiles)
        {
            if (File.Exists(file) && !OpenDuckDbFiles.ContainsKey(file))
            {
                (OpenDuckDbFiles[file] = new(address)).Open();
            }
        }

        return address;
    }

    private static string CreateFolder()
    {
        var folder = Directory.CreateTempSubdirectory("diversify-tests-");
        Cleanup.AtEnd(() =>
        {
            Microsoft.Data.Sqlite.SqliteConnection.ClearAllPools();
            OpenDuckDbFiles.Values.ToList().ForEach(connection => connection.Dispose());
            folder.Delete(recursive: true);
        });
        return folder.FullName;
    }
}
