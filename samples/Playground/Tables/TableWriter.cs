using Microsoft.Data.Sqlite;
using Playground.Csv;

namespace Playground.Tables;

/// <summary>Writes rows into a new SQLite file. Names in its SQL are made of letters and digits; cells are parameters.</summary>
internal static class TableWriter
{
    /// <summary>The columns that get an index, so that a fuzzy condition on them reads few rows. Each one slows the import.</summary>
    public static IEnumerable<Column> Indexed(IEnumerable<Column> columns) => columns.Where(column => column.Kind == ColumnKind.Number).Take(12);

    /// <summary>The columns of the text index, which holds at most 32: texts, and then categories.</summary>
    public static IReadOnlyList<Column> TextIndexed(IEnumerable<Column> columns) =>
    [
        .. columns.Where(column => column.Kind is ColumnKind.Text or ColumnKind.Category)
            .OrderBy(column => column.Kind != ColumnKind.Text)
            .Take(32),
    ];

    public static int Write(string path, IReadOnlyList<Column> columns, IEnumerable<object?[]> rows, Action<double> indexProgress)
    {
        using var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString());
        connection.Open();
        Execute(connection, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF");
        Execute(connection, $"CREATE TABLE Rows (RowNumber INTEGER PRIMARY KEY, {string.Join(", ", columns.Select(column => $"\"{column.Property}\" {column.Storage.Sql}"))})");
        var count = Insert(connection, columns.Count, rows);

        var indexed = Indexed(columns).ToList();
        foreach (var (done, column) in indexed.Index())
        {
            indexProgress((double)done / indexed.Count);
            Execute(connection, $"CREATE INDEX \"IX_Rows_{column.Property}\" ON Rows (\"{column.Property}\")");
        }

        Execute(connection, "ANALYZE");
        return count;
    }

    private static int Insert(SqliteConnection connection, int width, IEnumerable<object?[]> rows)
    {
        using var transaction = connection.BeginTransaction();
        using var insert = connection.CreateCommand();
        var parameters = Enumerable.Range(0, width).Select(i => insert.Parameters.Add(new SqliteParameter { ParameterName = $"@p{i}" })).ToArray();
        insert.CommandText = $"INSERT INTO Rows VALUES (NULL, {string.Join(", ", parameters.Select(parameter => parameter.ParameterName))})";
        var count = 0;
        foreach (var row in rows)
        {
            for (var i = 0; i < width; i++)
            {
                parameters[i].Value = row[i] ?? DBNull.Value;
            }

            count += insert.ExecuteNonQuery();
        }

        transaction.Commit();
        return count;
    }

    private static void Execute(SqliteConnection connection, string sql)
    {
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
    }
}
