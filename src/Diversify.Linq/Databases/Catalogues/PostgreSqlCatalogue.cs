using static System.FormattableString;

namespace Diversify.Linq.Databases;

/// <summary>PostgreSQL, which samples by the page.</summary>
internal sealed class PostgreSqlCatalogue : Catalogue
{
    private const int MostPagesCounted = 200;
    private const int UsualRowsInPage = 60;

    // Rows of one page are often alike, so it takes a few from each of many pages.
    private const int Thinning = 16;

    public override SampleStatement Sampling(
        DirectSql sql, StoredTable table, TablePulse pulse, double share, string columns)
    {
        var pages = Math.Min(1, share * Thinning);
        var kept = Math.Ceiling(65_536 * share / pages);
        var statement = Invariant($"""
            SELECT {columns} FROM {sql.Name(table)} TABLESAMPLE SYSTEM ({100 * pages:R}) REPEATABLE (1)
            WHERE (hashtid(ctid) & 65535) < {kept}
            """);
        return new(WithoutWaiting(statement), pages * kept / 65_536);
    }

    // The setting lasts until the end of the batch, which is a transaction of its own.
    protected override string WithoutWaiting(string statement) =>
        $"SELECT FROM set_config('lock_timeout', '1ms', true); {statement}";

    protected override async ValueTask<TablePulse?> ReadPulseAsync(DirectSql sql, StoredTable table)
    {
        var oid = Oid(sql, table);
        var rows = await sql.ListAsync(WithoutWaiting($"""
            SELECT bool_and(relkind IN ('r', 'm')),
              sum(pg_relation_size(oid))::float8 / current_setting('block_size')::float8,
              sum(pg_stat_get_live_tuples(oid))::float8,
              sum(greatest(reltuples, 0)) / nullif(sum(relpages), 0),
              (SELECT coalesce(sum(indexrelid::int8), 0) FROM pg_index WHERE indrelid = {oid} AND indisvalid)
            FROM pg_class
            WHERE oid = ANY (ARRAY(SELECT relid::oid FROM pg_partition_tree({oid})) || {oid}) AND relkind <> 'p'
            """)).ConfigureAwait(false);

        // A view or a foreign table has no pages here, and would answer a sample with all its rows.
        if (rows is not [[true, var size, var live, var density, var version]])
        {
            return null;
        }

        var (pages, perPage) = (Number(size), Number(density));
        return new(pages, Number(live), (long)Number(version))
        {
            Rows = pages <= MostPagesCounted ? null : pages * (perPage >= 1 ? perPage : UsualRowsInPage),
        };
    }

    protected override string IndexesSql(DirectSql sql, StoredTable table) => $"""
        SELECT c.relname::text, a.attname::text
        FROM pg_index i
        JOIN pg_class c ON c.oid = i.indexrelid
        JOIN pg_am m ON m.oid = c.relam AND m.amname = 'btree'
        CROSS JOIN unnest(i.indkey) WITH ORDINALITY AS part (number, place)
        LEFT JOIN pg_attribute a ON a.attrelid = i.indrelid AND a.attnum = part.number
        WHERE i.indrelid = {Oid(sql, table)} AND i.indisvalid AND i.indpred IS NULL
        ORDER BY 1, part.place
        """;

    private static string Oid(DirectSql sql, StoredTable table) =>
        $"to_regclass({DirectSql.Literal(sql.Name(table))})::oid";
}
