using static System.FormattableString;

namespace Diversify.Linq.Databases;

/// <summary>SQLite, where a table has integer row ids whatever its key.</summary>
internal sealed class SqliteCatalogue : KeyRangeCatalogue
{
    protected override int MostKeys => 65_536;

    protected override string Version => "(SELECT schema_version FROM pragma_schema_version)";

    public override SampleStatement? Sampling(
        DirectSql sql, StoredTable table, TablePulse pulse, double share, string columns)
    {
        var step = (long)Math.Ceiling(1 / share);
        return base.Sampling(sql, table, pulse, share, columns)
            ?? new(Invariant($"SELECT {columns} FROM {sql.Name(table)} WHERE random() % {step} = 0"), 1.0 / step);
    }

    protected override string Key(DirectSql sql, StoredTable table) => "_rowid_";

    protected override string IndexesSql(DirectSql sql, StoredTable table) => $"""
        SELECT list.name, part.name
        FROM pragma_index_list({DirectSql.Literal(table.Name)}) AS list, pragma_index_info(list.name) AS part
        WHERE NOT list.partial
        ORDER BY list.name, part.seqno
        """;
}
