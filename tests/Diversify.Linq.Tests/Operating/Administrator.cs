using System.Data.Common;
using Diversify.Linq.Tests.TextIndexing;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Diversify.Linq.Tests.Operating;

/// <summary>Does at random what people do to a database. After each step it takes writes again.</summary>
internal sealed class Administrator : IDisposable
{
    private const int Rows = 400;

    private readonly Store _store;
    private readonly Random _random;
    private readonly string _backup = Path.GetTempFileName();
    private DbConnection _connection;
    private DbConnection? _slow;
    private Action<ModelBuilder> _migrated = Releases.Old;
    private Action<ModelBuilder>? _backedUp;
    private string _schema = "public";

    public Administrator(Store store, Random random)
    {
        (_store, _random) = (store, random);
        Address = Releases.NewAddress(store) + (store == Store.Sqlite ? "" : ";Search Path=public,other");
        using var db = Open(_migrated);
        db.Database.EnsureCreated();
        _connection = Connect();
        Fill();
    }

    public string Address { get; }

    public bool HasBody => _migrated == Releases.New;

    /// <summary>Whether it keeps a transaction open, behind which a change of the schema would wait.</summary>
    public bool IsWriting => _slow is not null;

    private bool IsSqlite => _store == Store.Sqlite;

    private string Name => _connection.Database;

    public string Words() => string.Join(' ', Enumerable.Range(0, _random.Next(1, 4)).Select(_ => $"word{(int)Math.Pow(60, _random.NextDouble())}"));

    /// <summary>The open transaction has the negative keys to itself, so that nobody waits for it.</summary>
    public string AnyWrite(int sign = 1)
    {
        var (key, column) = (sign * _random.Next(1, Rows), HasBody && _random.Next(2) == 0 ? "Body" : "Name");
        var other = sign * _random.Next(1, Rows);
        return _random.Next(10) switch
        {
            0 => $"""DELETE FROM "Notes" WHERE "Number" = {key}""",
            1 => $"""UPDATE "Notes" SET "Number" = {other} WHERE "Number" = {key} AND NOT EXISTS (SELECT 1 FROM "Notes" WHERE "Number" = {other})""",
            2 => $"""UPDATE "Notes" SET "{column}" = '{Words()}' WHERE "Number" * {sign} > 0 AND "Number" % {_random.Next(1, 40)} = 0""",
            < 6 => $"""UPDATE "Notes" SET "{column}" = '{Words()}' WHERE "Number" = {key}""",
            _ => $"""INSERT INTO "Notes" ("Number", "Name") VALUES ({key}, '{Words()}') ON CONFLICT DO NOTHING""",
        };
    }

    public void Write() => Run(AnyWrite());

    /// <summary>Begins a transaction that commits after later ones, or ends it.</summary>
    public void WriteSlowly()
    {
        if (_slow is not null || IsSqlite)
        {
            EndSlowWrite();
            return;
        }

        Notebook.Run(_slow = Connect(), $"BEGIN; {AnyWrite(-1)}; SAVEPOINT part; {AnyWrite(-1)}");
    }

    public async Task<string> OperateAsync()
    {
        EndSlowWrite();
        var operations = new (string Name, Func<Task> Do)[]
        {
            ("migrate", Now(Migrate)),
            ("migrate", Now(Migrate)),
            ("rename the table and back", Now(() => Away("""ALTER TABLE "Notes" RENAME TO away""", "\"Notes\"", "away", """ALTER TABLE away RENAME TO "Notes" """))),
            ("rename a column and back", Now(() => Away("""ALTER TABLE "Notes" RENAME "Name" TO away""", "\"Name\"", "away", """ALTER TABLE "Notes" RENAME away TO "Name" """))),
            ("rename the schema, or vacuum", Now(() => Run(IsSqlite ? "VACUUM" : $"ALTER SCHEMA {_schema} RENAME TO {(_schema = _schema == "public" ? "other" : "public")}"))),
            ("empty the table", Now(() => Refill(IsSqlite ? "DELETE FROM Notes" : "TRUNCATE \"Notes\""))),
            ("empty all tables", async () =>
            {
                await CopyTests.ResetAsync(_store, Connect());
                Fill();
            }),
            ("back up", Now(BackUp)),
            ("restore", Now(Restore)),
            ("copy the data over itself", IsSqlite ? Now(BackUp) : CopyDataAsync),
            ("drop connections", Now(DropConnections)),
            ("drop unused indexes", async () =>
            {
                await using var db = Open(_random.Next(2) == 0 ? Releases.Old : Releases.New);
                await db.Database.DropUnusedSearchIndexesAsync();
            }),
        };
        var (name, operation) = operations[_random.Next(operations.Length)];
        await operation();
        return name;
    }

    public void Dispose()
    {
        _slow?.Dispose();
        _connection.Dispose();
        File.Delete(_backup);
    }

    private static Func<Task> Now(Action action) => () =>
    {
        action();
        return Task.CompletedTask;
    };

    private EvolvingContext Open(Action<ModelBuilder> model) => Releases.Open(_store, model, Address + ";Pooling=false");

    private DbConnection Connect()
    {
        DbConnection connection = IsSqlite ? new SqliteConnection(Address + ";Pooling=false") : new NpgsqlConnection(Address + ";Pooling=false");
        connection.Open();
        return connection;
    }

    private void Run(string sql) => Notebook.Run(_connection, sql);

    private void Fill() => Run($"""
        INSERT INTO "Notes" ("Number", "Name") VALUES {string.Join(", ", Enumerable.Range(-20, Rows).Select(key => $"({key}, '{Words()}')"))}
        """);

    private void Refill(string empty)
    {
        Run(empty);
        Fill();
    }

    private void EndSlowWrite()
    {
        using var slow = _slow;
        _slow = null;
        _ = slow is null ? null : Notebook.Run(slow, ((string[])["COMMIT", "COMMIT", "ROLLBACK TO part; COMMIT", "ROLLBACK"])[_random.Next(4)]);
    }

    private void Away(string rename, string name, string newName, string back)
    {
        Run(rename);
        Run(AnyWrite().Replace(name, newName, StringComparison.Ordinal));
        Run(back);
    }

    private void Migrate()
    {
        var next = ((Action<ModelBuilder>[])[Releases.Plain, Releases.Old, Releases.New, Releases.New])[_random.Next(4)];
        using var from = Open(_migrated);
        using var to = Open(next);
        Releases.Migrate(from, to);
        _migrated = next;
    }

    private void BackUp()
    {
        if (IsSqlite)
        {
            using var file = new SqliteConnection($"Data Source={_backup};Pooling=false");
            ((SqliteConnection)_connection).BackupDatabase(file);
        }
        else
        {
            Run(_schema == "public" ? "SELECT 1" : $"ALTER SCHEMA {_schema} RENAME TO {_schema = "public"}");
            PostgresServer.Shared.Client("pg_dump", Name, "-f", _backup).EnsureSuccess();
        }

        _backedUp = _migrated;
    }

    private void Restore()
    {
        if (_backedUp is null)
        {
            BackUp();
        }

        if (IsSqlite)
        {
            using var file = new SqliteConnection($"Data Source={_backup};Pooling=false");
            file.Open();
            file.BackupDatabase((SqliteConnection)_connection);
        }
        else
        {
            Run($"DROP SCHEMA {_schema} CASCADE; CREATE SCHEMA IF NOT EXISTS {_schema = "public"}");
            var script = File.ReadAllText(_backup).Replace("CREATE SCHEMA public;", "", StringComparison.Ordinal);
            File.WriteAllText(_backup, script);
            Load(_backup);
        }

        _migrated = _backedUp!;
    }

    /// <summary>A dump of only the data goes back into the same tables, after a write that it lacks.</summary>
    private async Task CopyDataAsync()
    {
        var file = Path.GetTempFileName();
        PostgresServer.Shared.Client("pg_dump", Name, ["--data-only", "-f", file, .. _random.Next(2) == 0 ? ["--disable-triggers"] : (string[])[]])
            .EnsureSuccess();
        Write();
        await CopyTests.ResetAsync(_store, Connect());
        Load(file);
        File.Delete(file);
    }

    private void Load(string file) => PostgresServer.Shared.Client("psql", Name, "-v", "ON_ERROR_STOP=1", "-f", file).EnsureSuccess();

    private void DropConnections()
    {
        Run(IsSqlite ? "SELECT 1" : "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()");
        _connection.Dispose();
        _connection = Connect();
    }
}
