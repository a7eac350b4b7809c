using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore.Metadata;
using Npgsql;

namespace Diversify.Linq.Benchmarks;

public enum Engine
{
    Sqlite,
    PostgreSql,
}

/// <summary>A throwaway database that loads millions of rows quickly.</summary>
public sealed class BenchmarkDatabase<TContext> : IDisposable
    where TContext : DbContext
{
    private readonly string _name = $"diversify_bench_{Guid.NewGuid():N}";

    public BenchmarkDatabase(Engine engine)
    {
        var options = new DbContextOptionsBuilder<TContext>()
            .UseDiversify()
            .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking);
        Options = (engine == Engine.Sqlite
            ? options.UseSqlite($"Data Source={Path.Combine(Path.GetTempPath(), _name)}.db")
            : options.UseNpgsql(PostgresServer.Shared.ConnectionString(_name))).Options;
        using var db = Open();
        db.Database.EnsureCreated();
    }

    public DbContextOptions<TContext> Options { get; }

    public TContext Open() => (TContext)Activator.CreateInstance(typeof(TContext), Options)!;

    /// <summary>
    /// Inserts the rows' plain properties, indexes a table's columns if they are given, then updates the planner's
    /// statistics.
    /// </summary>
    public void Load<T>(IEnumerable<T> rows, string? index = null)
        where T : class
    {
        using var db = Open();
        db.Database.SetCommandTimeout(TimeSpan.FromMinutes(10));
        var entity = db.Model.FindEntityType(typeof(T))!;
        var properties = entity.GetProperties().ToArray();
        var target = $"\"{entity.GetTableName()}\" ({string.Join(", ", properties.Select(property => $"\"{property.GetColumnName()}\""))})";
        var indexing = index is null ? "SELECT 1" : $"CREATE INDEX by_hand ON {index}";
        db.Database.OpenConnection();
        if (db.Database.GetDbConnection() is NpgsqlConnection postgres)
        {
            Copy(postgres, target, properties, rows);
            db.Database.ExecuteSqlRaw(indexing);
            db.Database.ExecuteSqlRaw("VACUUM ANALYZE");
        }
        else
        {
            db.Database.ExecuteSqlRaw("PRAGMA synchronous = OFF; PRAGMA cache_size = -1000000");
            Insert((SqliteConnection)db.Database.GetDbConnection(), target, properties, rows);
            db.Database.ExecuteSqlRaw(indexing);
            db.Database.ExecuteSqlRaw("ANALYZE; PRAGMA cache_size = -2000");
        }
    }

    public void Dispose()
    {
        using var db = Open();
        db.Database.EnsureDeleted();
    }

    private static void Copy(
        NpgsqlConnection connection, string target, IProperty[] properties, IEnumerable<object> rows)
    {
        using var writer = connection.BeginBinaryImport($"COPY {target} FROM STDIN (FORMAT BINARY)");
        writer.Timeout = TimeSpan.FromMinutes(10);
        foreach (var row in rows)
        {
            writer.WriteRow([.. properties.Select(property => property.GetGetter().GetClrValue(row))]);
        }

        writer.Complete();
    }

    private static void Insert(
        SqliteConnection connection, string target, IProperty[] properties, IEnumerable<object> rows)
    {
        using var transaction = connection.BeginTransaction();
        using var insert = connection.CreateCommand();
        var parameters = properties.Select((_, i) => insert.Parameters.Add(new SqliteParameter($"@p{i}", null)))
            .ToArray();
        insert.CommandText = $"INSERT INTO {target} VALUES ({string.Join(", ", parameters.Select(parameter => parameter.ParameterName))})";
        foreach (var row in rows)
        {
            for (var i = 0; i < properties.Length; i++)
            {
                parameters[i].Value = properties[i].GetGetter().GetClrValue(row) ?? DBNull.Value;
            }

            insert.ExecuteNonQuery();
        }

        transaction.Commit();
    }
}
