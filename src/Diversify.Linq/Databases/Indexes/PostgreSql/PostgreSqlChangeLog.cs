using static Diversify.Linq.Databases.IndexNames;

namespace Diversify.Linq.Databases;

/// <summary>
/// An entry is numbered by its transaction, so a snapshot is a position, as in PgQ. Its mark is the time and then a UUID:
/// a sequence could be reset, and would change what <c>lastval()</c> gives the application.
/// </summary>
internal sealed class PostgreSqlChangeLog(IndexShape shape, IndexPlace place) : ChangeLog(shape, place)
{
    /// <summary>Its columns, without the keys.</summary>
    public const int FixedColumns = 3;

    private const string Random = "uuid_send(gen_random_uuid())";
    private const string Own = "pg_current_xact_id_if_assigned()::text::bigint";
    private const string Xmax = "pg_snapshot_xmax(pg_current_snapshot())::text::bigint";

    // Entries that were restored or replicated have another server's numbers, which may lie ahead of this one's.
    private const string Horizon = $"greatest({Xmax}, {Own} + 1)";

    public override string HeadColumns => $"""
        pg_current_snapshot()::text, {Own},
        (SELECT at || ':' || {MarkText} FROM {Table} WHERE at < pg_snapshot_xmin(pg_current_snapshot())::text::bigint
          ORDER BY at DESC, mark DESC LIMIT 1),
        (SELECT at FROM {Table} WHERE at < {Horizon} ORDER BY at DESC LIMIT 1),
        pg_is_in_recovery(), {PostgreSqlWatch.SeesOnlyThePast}, extract(epoch FROM pg_postmaster_start_time())::text
        """;

    public override string MarkText => "encode(mark, 'hex')";

    public override string Stamp => new PostgreSqlWatch(Shape).Stamp;

    public override string CanWatch => $"NOT EXISTS ({new PostgreSqlWatch(Shape).Obstacles})";

    public override string MayMissRows => $"{new PostgreSqlWatch(Shape).HidesRows} OR {PostgreSqlWatch.SeesOnlyThePast}";

    public override string AppendStart => $"INSERT INTO {Table} (at, mark) VALUES (0, int8send(0) || {Random})";

    /// <summary>Removes the entries that another server numbered ahead of this one.</summary>
    public string DeleteForeign => $"DELETE FROM {Table} WHERE at >= {Horizon}";

    protected override string IsOld => $"mark < timestamptz_send(now() - interval '{KeptMinutes} minutes')";

    // A published table needs a key, or the publisher could not delete from it.
    public override string CreateTable() => $"""
        CREATE TABLE {Table} (at bigint DEFAULT pg_current_xact_id()::text::bigint,
          mark bytea DEFAULT timestamptz_send(clock_timestamp()) || {Random},
          source smallint, {string.Join(", ", KeyColumns.Select(column => $"{column} text"))}, PRIMARY KEY (at, mark))
        """;

    public override IEnumerable<string> Watch() => Shape.Tables.SelectMany<WatchedTable, string>((table, source) =>
    {
        var (function, changes, emptied) =
            (Quote(HookName($"watch{source}")), Quote(HookName($"changes{source}")), Quote(HookName($"emptied{source}")));
        return
        [
            // A table that has moved to another schema brings its triggers along.
            $"DROP TRIGGER IF EXISTS {changes} ON {NameOf(table)}",
            $"DROP TRIGGER IF EXISTS {emptied} ON {NameOf(table)}",
            Function(function, table, source),
            $"REVOKE ALL ON FUNCTION {function}() FROM PUBLIC",
            $"CREATE TRIGGER {changes} AFTER INSERT OR UPDATE OR DELETE ON {NameOf(table)} FOR EACH ROW "
                + $"EXECUTE FUNCTION {function}()",
            $"CREATE TRIGGER {emptied} AFTER TRUNCATE ON {NameOf(table)} EXECUTE FUNCTION {function}()",
            $"ALTER TABLE {NameOf(table)} ENABLE ALWAYS TRIGGER {changes}, ENABLE ALWAYS TRIGGER {emptied}",
        ];
    });

    public override IEnumerable<string> Unwatch() =>
        Shape.Tables.Select((_, source) => $"DROP FUNCTION IF EXISTS {Quote(HookName($"watch{source}"))}() CASCADE");

    public override LogHead HeadOf(ReadOnlySpan<object?> values)
    {
        var (snapshot, own) = (((string)values[0]!).Split(':'), (long?)values[1]);
        var (xmin, xmax) = (LogPosition.Number(snapshot[0]), LogPosition.Number(snapshot[1]));
        var anchor = ((string?)values[2])?.Split(':') is [var at, var mark] ? new EntryId(LogPosition.Number(at), mark) : new(0, "");
        var (horizon, isStandby) = (Math.Max(xmax, own + 1 ?? 0), values[4] is true);

        // A snapshot lists neither its own transaction nor those after the last that ended; on a standby it lists none.
        List<long> open = [.. LogPosition.Numbers(snapshot[2]), .. own < xmax ? [own.Value] : (long[])[]];
        for (var later = xmax; later < horizon; later++)
        {
            open.Add(later);
        }

        return new(isStandby ? new(anchor, xmin, []) : new(anchor, horizon, [.. open]), horizon, (long?)values[3] == anchor.At)
        {
            Own = own,
            Server = (string)values[6]!,
            IsComparable = !isStandby || xmin == xmax || values[5] is false,
        };
    }

    protected override string NameOf(string table, string? schema) => Quote(table, schema);

    protected override string AppendAll(WatchedTable table, int source) => $"""
        INSERT INTO {Table} (mark, source, {KeyColumnsOf(table)})
        SELECT int8send(row_number() OVER (ORDER BY {KeyOf(table)})) || (SELECT {Random}), {source}, {AsLogged("t", table)}
        FROM {NameOf(table)} AS t
        """;

    protected override string Compared(string comparison, string at, string mark) =>
        $"(at, mark) {comparison} ({at}, decode({mark}, 'hex'))";

    protected override string Delete(string entries) => $"DELETE FROM {Table} WHERE ctid = ANY (ARRAY(SELECT ctid {entries}))";

    protected override (string Sql, object[] Parameters) Unread(LogPosition position, LogHead head, int? limit)
    {
        var first = limit is null ? "" : " ORDER BY at, mark LIMIT @p5";
        IEnumerable<string> ranges =
        [
            "at >= @p0 AND at < @p1",
            .. position.Open.Length > 0 ? ["at = ANY (@p2)"] : (string[])[],
            .. position.Partial is not null ? ["at = @p3 AND mark > decode(@p4, 'hex')"] : (string[])[],
        ];
        var each = ranges.Select(range => $"(SELECT * FROM {Table} WHERE {range}{first})");
        return (
            $"SELECT * FROM ({string.Join(" UNION ALL ", each)}) AS unread{first}",
            [position.Next, head.Horizon, position.Open, position.Partial?.At ?? 0, position.Partial?.Mark ?? "", limit ?? 0]);
    }

    protected override string Typed(string logged, int source, int part) => $"CAST({logged} AS {Place.KeyTypes[source][part]})";

    protected override string BytesOf(string column) => $"octet_length({column}::text)::bigint";

    // JSON spells a value in one way, whatever the session's settings.
    private static string AsLogged(string row, WatchedTable table) =>
        string.Join(", ", table.Key.Select(column => $"to_jsonb({row}.{Quote(column)}) #>> ARRAY[]::text[]"));

    /// <summary>
    /// It runs as its owner, so writers need no rights. No trigger names a column, so none is kept from being altered; if
    /// one is gone, it says that anything may have changed. It names no schema either: it looks for the log beside the
    /// table, and then beside itself. Without a log it does nothing, and the stamp shows that. A null foreign key
    /// leads to no owner, and is not logged.
    /// </summary>
    private string Function(string name, WatchedTable table, int source)
    {
        var log = Quote($"{Shape.Name}_log");
        var hasLog = $"has_table_privilege(to_regclass({DirectSql.Literal(log)}), 'INSERT')";
        string TextOf(string row) =>
            $"ARRAY[{string.Join(", ", table.Columns.Select(column => $"{row}.{Quote(column)}::text COLLATE \"C\""))}]::text[]";
        string Append(string key) => $"INSERT INTO {log} (source, {KeyColumnsOf(table)}) "
            + $"VALUES ({source}, {string.Join(", ", table.Key.Select((_, part) => $"{key}[{part + 1}]"))});";
        static string LooksIn(string schema) => $"path := set_config('search_path', 'pg_catalog, ' || {schema} || ', pg_temp', true);";
        return $"""
            CREATE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER
            SET search_path = pg_catalog, pg_temp AS $watch$
            DECLARE old_key text[]; new_key text[]; path text;
            BEGIN
              BEGIN
                IF TG_OP IN ('UPDATE', 'DELETE') THEN old_key := ARRAY[{AsLogged("OLD", table)}]; END IF;
                IF TG_OP IN ('UPDATE', 'INSERT') THEN new_key := ARRAY[{AsLogged("NEW", table)}]; END IF;
                IF old_key = new_key THEN IF {TextOf("OLD")} = {TextOf("NEW")} THEN RETURN NULL; END IF; END IF;
              EXCEPTION WHEN OTHERS THEN
                old_key := NULL; new_key := NULL;
              END;
              {(table.Schema == Shape.Tables[0].Schema ? LooksIn("quote_ident(TG_TABLE_SCHEMA)") : "")}
              IF {hasLog} IS NOT TRUE THEN
                BEGIN
                  {LooksIn(PostgreSqlWatch.SchemaOfTriggersFunction)}
                EXCEPTION WHEN OTHERS THEN
                  RETURN NULL;
                END;
                IF {hasLog} IS NOT TRUE THEN RETURN NULL; END IF;
              END IF;
              IF old_key[1] IS NOT NULL AND old_key IS DISTINCT FROM new_key THEN {Append("old_key")} END IF;
              IF new_key[1] IS NOT NULL OR coalesce(old_key, new_key) IS NULL THEN {Append("new_key")} END IF;
              RETURN NULL;
            END $watch$
            """;
    }
}
