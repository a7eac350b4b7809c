using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>The loaded tables in one database, kept in a folder.</summary>
public sealed partial class Market : IDisposable
{
    private readonly KeptPostgresServer? _server;
    private readonly string _connectionString;
    private int _aliases;

    public Market(Engine engine, int rows, string folder)
    {
        Folder = Path.Combine(folder, $"{engine}-{rows}".ToLowerInvariant());
        var loaded = Path.Combine(Folder, "loaded");
        Directory.CreateDirectory(Folder);
        _server = engine == Engine.PostgreSql ? new KeptPostgresServer(Path.Combine(Folder, "data")) : null;
        _connectionString = _server?.ConnectionString ?? $"Data Source={Path.Combine(Folder, "market.db")}";
        try
        {
            using var db = Open();
            var script = db.Database.GenerateCreateScript() + string.Join(';', MarketDb.UnmappedIndexes);
            if (!File.Exists(loaded) || File.ReadAllText(loaded) != script)
            {
                File.Delete(loaded);
                Load(db, script, rows);
                File.WriteAllText(loaded, script);
            }

            DropAdvisedIndexes();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The folder of this database's files.</summary>
    public string Folder { get; }

    public MarketDb Open() => Open(_connectionString);

    /// <summary>Runs on an open connection whose string is new, and so unknown to the library.</summary>
    public T AsUnseen<T>(Func<MarketDb, T> run)
    {
        var alias = _server is null ? $"Default Timeout={1000 + ++_aliases}" : $"Application Name=unseen{++_aliases}";
        using var db = Open($"{_connectionString};{alias}");
        db.Database.OpenConnection();
        _ = (db.Homes.Any(), db.Diamonds.Any());
        var result = run(db);
        db.Database.CloseConnection();

        // What the library does in the background must not slow the next query.
        Thread.Sleep(100);
        if (db.Database.GetDbConnection() is NpgsqlConnection postgres)
        {
            NpgsqlConnection.ClearPool(postgres);
        }

        return result;
    }

    /// <summary>Creates the index that a piece of advice ends with, and returns its table and columns.</summary>
    public string Follow(string advice)
    {
        using var db = Open();
        var match = AdvicePattern().Match(advice);
        var table = db.Model.GetEntityTypes().SingleOrDefault(type => type.ShortName() == match.Groups[1].Value)
            ?.GetTableName() ?? throw new InvalidOperationException($"No HasIndex is found in: {advice}");
        var columns = match.Groups[2].Captures.Select(column => column.Value).ToList();
        var name = $"advised_{table}_{string.Join('_', columns)}";
        Execute(db, $"CREATE INDEX IF NOT EXISTS \"{name}\" ON \"{table}\" (\"{string.Join("\", \"", columns)}\")");
        if (_server is null)
        {
            Execute(db, $"ANALYZE \"{name}\"");
        }

        return $"{table} ({string.Join(", ", columns)})";
    }

    /// <summary>Returns whether there were any.</summary>
    public bool DropAdvisedIndexes()
    {
        using var db = Open();
        var sql = _server is null
            ? "SELECT name FROM sqlite_master WHERE type = 'index' AND name LIKE 'advised%'"
            : "SELECT indexname::text FROM pg_indexes WHERE indexname LIKE 'advised%'";
        var names = db.Database.SqlQueryRaw<string>(sql).ToList();
        names.ForEach(name => Execute(db, $"DROP INDEX \"{name}\""));
        return names.Count > 0;
    }

    public void Dispose()
    {
        SqliteConnection.ClearAllPools();
        _server?.Dispose();
    }

    [GeneratedRegex(@"On (\w+), add HasIndex\(x => (?:new \{ )?(?:x\.(\w+)[, ]*)+\}?\)")]
    private static partial Regex AdvicePattern();

    private static void Execute(MarketDb db, string sql) => db.Database.ExecuteSqlRaw(sql);

    // Indexes are built after the rows are in, which is several times faster.
    private static void Load(MarketDb db, string script, int rows)
    {
        db.Database.OpenConnection();
        var isSqlite = db.Database.IsSqlite();
        var statements = script.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .ToLookup(sql => sql.StartsWith("CREATE TABLE", StringComparison.Ordinal));
        Execute(
            db,
            isSqlite ? "PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF" : "SET maintenance_work_mem = '256MB'");
        Execute(db, """DROP TABLE IF EXISTS "Homes"; DROP TABLE IF EXISTS "Diamonds" """);
        Execute(db, string.Join(';', statements[true]));
        var draw = new Draw(seed: 1);
        BulkLoad.Into(db, Enumerable.Range(1, rows).Select(draw.Home));
        BulkLoad.Into(db, Enumerable.Range(1, rows).Select(draw.Diamond));
        Execute(db, string.Join(';', statements[false]));
        Execute(db, isSqlite ? "ANALYZE; PRAGMA wal_checkpoint(TRUNCATE)" : "VACUUM (FREEZE, ANALYZE)");
    }

    private MarketDb Open(string connectionString)
    {
        var options = new DbContextOptionsBuilder<MarketDb>()
            .UseDiversify()
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);
        return new((_server is null
            ? options.UseSqlite(connectionString)
            : options.UseNpgsql(connectionString, npgsql => npgsql.CommandTimeout(1800))).Options);
    }
}
