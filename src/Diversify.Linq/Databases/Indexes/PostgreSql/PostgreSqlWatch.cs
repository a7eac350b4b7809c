using static Diversify.Linq.Databases.IndexNames;

namespace Diversify.Linq.Databases;

/// <summary>SQL that asks the catalogue whether a change log can have missed a change. It locks none of the tables.</summary>
internal sealed class PostgreSqlWatch(IndexShape shape)
{
    public const string SeesOnlyThePast = "current_setting('transaction_isolation') IN ('repeatable read', 'serializable')";

    /// <summary>In a trigger. A query of pg_trigger would go by the writer's snapshot, which may be older than the trigger.</summary>
    public const string SchemaOfTriggersFunction = $"""
        substring(pg_get_triggerdef((pg_get_object_address('trigger',
          ARRAY[TG_TABLE_SCHEMA, TG_TABLE_NAME, TG_NAME]::text[], ARRAY[]::text[])).objid, false)
          FROM ' EXECUTE FUNCTION (.*)[.]"?{HookPrefix}')
        """;

    public string Home => HomeOf(shape.Tables[0].Name, shape.Tables[0].Schema);

    public string HidesRows => $"coalesce({string.Join(" OR ", Roots.Select(table => $"row_security_active({table})"))}, false)";

    /// <summary>
    /// Changes with the server, with the database, and with any change to a trigger, a watched column, the log's name or
    /// a partition's file. The xmin of a catalogue's row stays when the row is frozen.
    /// </summary>
    public string Stamp => $"(SELECT {StampOf("tree.oids")} FROM {Tree})";

    /// <summary>Selects an <see cref="ObstacleKind"/> by its name, and what it is about.</summary>
    public string Obstacles => $"""
        SELECT CASE WHEN a.attnum IS NULL THEN 'MissingColumn' ELSE 'VirtualColumn' END, wanted.owner || '.' || wanted.name
        FROM (VALUES {string.Join(", ", shape.Tables.SelectMany(WantedColumns))}) AS wanted (oid, owner, name)
        LEFT JOIN pg_attribute AS a ON a.attrelid = wanted.oid AND a.attname = wanted.name AND NOT a.attisdropped
        WHERE a.attnum IS NULL OR a.attgenerated = 'v'
        UNION ALL
        SELECT CASE WHEN relkind IN ('r', 'p') THEN 'Child' ELSE 'NotLocal' END, relname::text FROM pg_class, {Tree}
        WHERE oid = ANY (tree.oids) AND (relkind NOT IN ('r', 'p') OR NOT (relispartition OR oid IN ({string.Join(", ", Roots)})))
        """;

    /// <summary>Gives <c>tree.oids</c>: the watched tables with all their partitions and children.</summary>
    public string Tree => $"""
        (SELECT ARRAY(WITH RECURSIVE down (oid) AS (SELECT unnest(ARRAY[{string.Join(", ", Roots)}])
          UNION ALL SELECT inhrelid FROM pg_inherits, down WHERE inhparent = down.oid) SELECT oid FROM down) AS oids OFFSET 0) AS tree
        """;

    private IEnumerable<string> Roots => shape.Tables.Select(OidOf);

    private string IsOurTrigger =>
        $"tgname IN ({string.Join(", ", shape.Tables.SelectMany((_, source) => (string[])[$"changes{source}", $"emptied{source}"])
        .Select(part => DirectSql.Literal($"{HookPrefix}{shape.Stem}_{part}")))})";

    private string Log => $"to_regclass({Home}::regnamespace || {DirectSql.Literal($".{Quote($"{shape.Name}_log")}")})";

    public static string HomeOf(string table, string? schema) =>
        $"(SELECT relnamespace FROM pg_class WHERE oid = to_regclass({DirectSql.Literal(Quote(table, schema))}))";

    public static string OidOf(WatchedTable table) => $"to_regclass({DirectSql.Literal(Quote(table.Name, table.Schema))})::oid";

    /// <summary>Whether every table's trigger fires always, even for replication, and may write to the log.</summary>
    public string IsWatched(string tree) => $"""
        (SELECT count(*) FROM pg_trigger WHERE tgrelid = ANY ({tree}) AND {IsOurTrigger} AND tgenabled = 'A'
          AND (SELECT has_table_privilege(proowner, {Log}, 'INSERT') AND has_schema_privilege(proowner, pronamespace, 'USAGE')
            AND pronamespace = {Home} FROM pg_proc WHERE oid = tgfoid)) = cardinality({tree}) + {shape.Tables.Count}
        """;

    public string StampOf(string tree)
    {
        var columns = shape.Tables.Select(table => $"attrelid = {OidOf(table)} AND attname IN "
            + $"({string.Join(", ", table.Key.Concat(table.Columns).Select(DirectSql.Literal))})");
        return $"""
            concat((pg_control_system()).system_identifier, ' ', (SELECT oid FROM pg_database WHERE datname = current_database()), ' ',
              (SELECT xmin FROM pg_type WHERE oid = (SELECT reltype FROM pg_class WHERE oid = {Log})),
              ARRAY(SELECT xmin FROM pg_trigger WHERE tgrelid = ANY ({tree}) AND {IsOurTrigger} ORDER BY oid),
              ARRAY(SELECT xmin FROM pg_attribute WHERE {string.Join(" OR ", columns)} ORDER BY attrelid, attnum),
              ARRAY(SELECT relfilenode FROM pg_class WHERE oid = ANY ({tree}[{shape.Tables.Count + 1}:]) ORDER BY oid))
            """;
    }

    private static IEnumerable<string> WantedColumns(WatchedTable table) => table.Key.Concat(table.Columns)
        .Select(column => $"({OidOf(table)}, {DirectSql.Literal(table.Name)}, {DirectSql.Literal(column)})");
}
