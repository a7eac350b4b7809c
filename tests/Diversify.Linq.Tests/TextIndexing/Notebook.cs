using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Diversify.Linq.Tests.TextIndexing;

/// <summary>A new database of notes, and a connection to it that knows nothing of the library.</summary>
internal sealed class Notebook : IDisposable
{
    private readonly TestDatabase _database;
    private readonly DbConnection _raw;

    public Notebook(Store store, int rows = Note.Enough, string? address = null)
    {
        _database = new(store);
        Db = new(_database.Options<NotesContext>().UseLoggerFactory(new WarningLog(Warnings)).Options);
        Address = address ?? Db.Database.GetConnectionString()!;
        Db.Database.SetConnectionString(Address);
        Db.Database.EnsureCreated();
        _raw = Connect();
        var values = Note.Many(rows).Select(note => $"({note.Number}, '{note.Name}', '{note.Body}')");
        Run(rows == 0 ? "SELECT 1" : $"""INSERT INTO "Notes" ("Number", "Name", "Body") VALUES {string.Join(", ", values)}""");
    }

    public NotesContext Db { get; }

    public string Address { get; }

    public List<string> Warnings { get; } = [];

    public string Log => Part("log");

    public string State => Part("state");

    /// <summary>What the names of the index's triggers start with.</summary>
    public string Hooks => IndexName.Replace("_diversify_", "_diversify2_", StringComparison.Ordinal);

    public SearchIndexStatus Status => Db.Database.GetSearchIndexStatusAsync().GetAwaiter().GetResult()[0];

    public long PendingRows => Status.RowsBehind!.Value;

    private string IndexName => Linq.Searching.TextIndex.AllIn(Db.Model)[0].Shape.Name;

    public static async Task<Notebook> BuiltAsync(Store store, int rows = Note.Enough)
    {
        var notebook = new Notebook(store, rows);
        await notebook.EnsureAsync();
        return notebook;
    }

    public static NotesContext Open(Store store, string address)
    {
        var options = new DbContextOptionsBuilder();
        _ = store == Store.Sqlite ? options.UseSqlite(address) : options.UseNpgsql(address);
        options.ConfigureWarnings(warnings =>
            warnings.Log(Microsoft.EntityFrameworkCore.Diagnostics.CoreEventId.ManyServiceProvidersCreatedWarning));
        return new(options.UseDiversify().Options);
    }

    public static object? Run(DbConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }

    /// <summary>The quoted name of one of the index's tables.</summary>
    public string Part(string part) => $"\"{IndexName}_{part}\"";

    public NotesContext Open(string settings = "") => Open(_database.Store, Address + settings);

    public DbConnection Connect(string settings = "")
    {
        var address = $"{Address};Pooling=false{settings}";
        DbConnection connection =
            _database.Store == Store.Sqlite ? new SqliteConnection(address) : new NpgsqlConnection(address);
        connection.Open();
        return connection;
    }

    public object? Run(string sql) => Run(_raw, sql);

    /// <summary>Gives row 7 new words, deletes row 11, and adds one.</summary>
    public void Write(DbConnection? connection = null) => Run(connection ?? _raw, """
        UPDATE "Notes" SET "Name" = 'fresh' WHERE "Number" = 7;
        DELETE FROM "Notes" WHERE "Number" = 11;
        INSERT INTO "Notes" ("Number", "Name") VALUES (-1, 'fresh w011');
        """);

    /// <summary>A PostgreSQL role with no other rights than these, as a setting for a connection.</summary>
    public string Role(string rights)
    {
        var role = $"r{Guid.NewGuid():N}";
        Run($"CREATE ROLE {role} LOGIN; GRANT {rights} TO {role}");
        return $";Username={role}";
    }

    public Task EnsureAsync() => Db.Database.EnsureSearchIndexesAsync();

    public Task AssertIndexedAsync() => Answers.ComeFromTheIndexAsync(Db.Notes, Note.Fields);

    /// <summary>The index answers, both before and after a refresh.</summary>
    public async Task AssertKeepsUpAsync()
    {
        await AssertIndexedAsync();
        await EnsureAsync();
        Assert.Equal(0, PendingRows);
        await AssertIndexedAsync();
    }

    /// <summary>Searches stream and warn, until the next call.</summary>
    public async Task AssertNeedsRepairAsync()
    {
        Warnings.Clear();
        await Answers.AreStreamedAsync(Db.Notes, Note.Fields);
        Assert.Contains(Warnings, warning => warning.Contains("EnsureSearchIndexesAsync", StringComparison.Ordinal));

        await EnsureAsync();
        await AssertIndexedAsync();
    }

    public void Dispose()
    {
        _raw.Dispose();
        Db.Dispose();
    }
}
