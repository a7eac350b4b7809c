namespace Diversify.Linq.Databases;

/// <summary>SQL Server and Azure SQL.</summary>
internal sealed class SqlServerCatalogue : KeyRangeCatalogue
{
    // Without row versions, a plain read waits for every writer of the rows that it looks up.
    protected override string Unlocked(DirectSql sql, StoredTable table) => $"{sql.Name(table)} WITH (NOLOCK)";

    // An included column has key_ordinal 0, and so has a partitioning column that is not in the key.
    protected override string IndexesSql(DirectSql sql, StoredTable table) => $"""
        SELECT i.name, COL_NAME(c.object_id, c.column_id)
        FROM sys.indexes i
        JOIN sys.index_columns c ON c.object_id = i.object_id AND c.index_id = i.index_id
        WHERE i.object_id = OBJECT_ID(N{DirectSql.Literal(sql.Name(table))})
          AND i.type IN (1, 2) AND i.has_filter = 0 AND i.is_disabled = 0
        ORDER BY i.name, CASE WHEN c.key_ordinal = 0 THEN 1 ELSE 0 END, c.key_ordinal
        """;
}
