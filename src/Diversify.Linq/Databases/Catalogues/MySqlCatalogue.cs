namespace Diversify.Linq.Databases;

/// <summary>MariaDB and MySQL.</summary>
internal sealed class MySqlCatalogue : KeyRangeCatalogue
{
    protected override string IndexesSql(DirectSql sql, StoredTable table) => $"""
        SELECT index_name, column_name FROM information_schema.statistics
        WHERE table_schema = DATABASE() AND table_name = {DirectSql.Literal(table.Name)} AND index_type = 'BTREE'
        ORDER BY index_name, seq_in_index
        """;
}
