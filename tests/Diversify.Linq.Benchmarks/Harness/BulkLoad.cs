using Microsoft.Data.Sqlite;
using Npgsql;

namespace Diversify.Linq.Benchmarks;

/// <summary>Inserts rows through a context's open connection, by COPY, by one prepared statement or by many rows in each.</summary>
public static class BulkLoad
{
    public static void Into<T>(DbContext db, IEnumerable<T> rows)
        where T : class
    {
        var entity = db.Model.FindEntityType(typeof(T))!;
        var getters = entity.GetProperties().Select(property => property.GetGetter()).ToArray();
        var columns = entity.GetProperties().Select(property => $"\"{property.GetColumnName()}\"");
        var target = $"\"{entity.GetTableName()}\" ({string.Join(", ", columns)})";
        var values = rows.Select(row => Array.ConvertAll(getters, getter => getter.GetClrValue(row) ?? DBNull.Value));
        if (db.Database.GetDbConnection() is NpgsqlConnection postgres)
        {
            using var writer = postgres.BeginBinaryImport($"COPY {target} FROM STDIN (FORMAT BINARY)");
            writer.Timeout = TimeSpan.FromMinutes(30);
            foreach (var row in values)
            {
                writer.WriteRow(row);
            }

            writer.Complete();
            return;
        }

        if (db.Database.GetDbConnection() is not SqliteConnection sqlite)
        {
            foreach (var chunk in values.Chunk(1_000))
            {
                var places = chunk.Select((row, i) => $"({string.Join(", ", row.Select((_, cell) => $"{{{(i * row.Length) + cell}}}"))})");
                var sql = $"INSERT INTO {target.Replace('"', '`')} VALUES {string.Join(", ", places)}";
                db.Database.ExecuteSqlRaw(sql, chunk.SelectMany(row => row));
            }

            return;
        }

        using var transaction = sqlite.BeginTransaction();
        using var insert = sqlite.CreateCommand();
        var parameters = getters.Select((_, i) => insert.Parameters.Add(new SqliteParameter($"@p{i}", null))).ToArray();
        insert.CommandText =
            $"INSERT INTO {target} VALUES ({string.Join(", ", parameters.Select(p => p.ParameterName))})";
        foreach (var row in values)
        {
            for (var i = 0; i < row.Length; i++)
            {
                parameters[i].Value = row[i];
            }

            insert.ExecuteNonQuery();
        }

        transaction.Commit();
    }
}
