using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;

namespace Diversify.Linq.Benchmarks.Workload;

/// <summary>The loaded tables in one database, kept in a folder.</summary>
public sealed partial class Market : IDisposable
{
    private const string Main = "market";
    private const string Text = "text";

    private readonly KeptPostgresServer? _server;
    private readonly int _rows;
    private int _aliases;

    public Market(Engine engine, int rows, string folder)
    {
        (Engine, _rows, Folder) = (engine, rows, Path.Combine(folder, $"{engine}-{rows}".ToLowerInvariant()));
        Directory.CreateDirectory(Folder);
        _server = engine == Engine.PostgreSql ? new KeptPostgresServer(Path.Combine(Folder, "data")) : null;
        try
        {
            EnsureLoaded(Main, db =>
            {
                var draw = new Draw(seed: 1);
                BulkLoad.Into(db, Enumerable.Range(1, rows).Select(draw.Home));
                BulkLoad.Into(db, Enumerable.Range(1, rows).Select(draw.Diamond));
                Stock.Load(db, rows, withTags: true);
            });
            DropAdvisedIndexes();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Engine Engine { get; }

    /// <summary>The folder of this database's files.</summary>
    public string Folder { get; }

    /// <summary>Whether the shapes' contexts have memory indexes.</summary>
    public bool InMemory { get; set; }

    public MarketDb Open() => MarketDb.Open(Engine, ConnectionTo(Main));

    public MarketDb Open(Shape shape) => shape.Open(Engine, ConnectionFor(shape), InMemory);

    /// <summary>Releases may store a text index differently, so each searches a copy of the products of its own.</summary>
    public string ConnectionFor(Shape shape, string release = "") => ConnectionTo(shape.Searches ? Text + release : Main);

    /// <summary>Loads a release's copy of the products, with the hand-written text index, and returns its connection string.</summary>
    public string LoadText(string release = "")
    {
        EnsureLoaded(Text + release, db =>
        {
            Stock.Load(db, _rows, withTags: false);
            Execute(db, SearchShapes.HandWrittenIndex(db));
        });
        return ConnectionTo(Text + release);
    }

    /// <summary>Runs on an open connection whose string is new, and so unknown to the library.</summary>
    public T AsUnseen<T>(Shape shape, Func<MarketDb, T> run)
    {
        var alias = _server is null ? $"Default Timeout={1000 + ++_aliases}" : $"Application Name=unseen{++_aliases}";
        using var db = shape.Open(Engine, $"{ConnectionFor(shape)};{alias}");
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

    private string ConnectionTo(string name) =>
        _server is null ? $"Data Source={Path.Combine(Folder, name + ".db")}" : $"{_server.ConnectionString};Database={name}";

    // Indexes are built after the rows are in, which is several times faster.
    private void EnsureLoaded(string name, Action<MarketDb> fill)
    {
        using var db = MarketDb.Open(Engine, ConnectionTo(name));
        var script = db.Database.GenerateCreateScript() + string.Join(';', MarketDb.UnmappedIndexes);
        var loaded = Path.Combine(Folder, $"{name}.loaded");
        if (File.Exists(loaded) && File.ReadAllText(loaded) == script)
        {
            return;
        }

        File.Delete(loaded);
        db.Database.EnsureDeleted();
        db.GetService<IRelationalDatabaseCreator>().Create();
        db.Database.OpenConnection();
        var statements = script.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .ToLookup(sql => sql.StartsWith("CREATE TABLE", StringComparison.Ordinal));
        Execute(db, _server is null
            ? "PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF"
            : "SET maintenance_work_mem = '256MB'; SET session_replication_role = replica");
        Execute(db, string.Join(';', statements[true]));
        fill(db);
        Execute(db, string.Join(';', statements[false]));
        Execute(db, _server is null ? "ANALYZE; PRAGMA wal_checkpoint(TRUNCATE)" : "VACUUM (FREEZE, ANALYZE)");
        File.WriteAllText(loaded, script);
    }
}
