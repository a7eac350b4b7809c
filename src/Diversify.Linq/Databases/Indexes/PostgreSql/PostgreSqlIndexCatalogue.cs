using System.Runtime.CompilerServices;
using static Diversify.Linq.Databases.IndexNames;

namespace Diversify.Linq.Databases;

/// <summary>A table is found by the search path, and its index only in that table's own schema.</summary>
internal sealed class PostgreSqlIndexCatalogue : IndexCatalogue
{
    private static readonly ConditionalWeakTable<IndexShape, string> Inspections = [];

    public override Maintenance Maintenance { get; } = new PostgreSqlMaintenance();

    public override TextStore StoreFor(IndexShape shape, IndexPlace place) => new PostgreSqlTextStore(new(shape, place));

    public override async ValueTask<IndexInspection> InspectAsync(DirectSql sql, IndexShape shape, bool isForQuery)
    {
        var wait = isForQuery ? $"SELECT FROM ONLY {Quote(shape.Tables[0].Name, shape.Tables[0].Schema)} LIMIT 0; " : "";
        var row = (await sql.ListAsync(wait + Inspections.GetOrAdd(shape, Inspection)).ConfigureAwait(false))[0];
        var place = new IndexPlace((string?)row[0]) { HoldsUnicode = row[1] is true, KeyTypes = [.. row[8..].Cast<string>()] };
        return new(StoreFor(shape, place))
        {
            HasTables = row[2] is true,
            HasTokenIndex = row[3] is true,
            CanRead = row[4] is not false,
            HidesRows = row[5] is true,
            IsWatched = row[6] is true,
            Stamp = (string)row[7]!,
        };
    }

    public override async ValueTask<(ObstacleKind Kind, string Name)?> ObstacleAsync(DirectSql sql, IndexShape shape) =>
        await sql.ListAsync(new PostgreSqlWatch(shape).Obstacles).ConfigureAwait(false) is [[string kind, string name], ..]
            ? (Enum.Parse<ObstacleKind>(kind), name)
            : null;

    // A migration is written before the search path is known. Other watched tables may be further down that path.
    public override IEnumerable<string> InSchemaOf(IndexShape shape, IEnumerable<string> drops, IEnumerable<string> creations) =>
    [
        $"""
        DO $diversify$
        DECLARE _diversify_path text := current_setting('search_path');
          _diversify_home text := {new PostgreSqlWatch(shape).Home}::regnamespace;
        BEGIN
        IF _diversify_home IS NULL THEN RETURN; END IF;
        PERFORM set_config('search_path', _diversify_home, true);
        {string.Concat(drops.Select(statement => $"{statement};\n"))}
        PERFORM set_config('search_path', concat_ws(', ', _diversify_home, nullif(_diversify_path, '')), true);
        {string.Concat(creations.Select(statement => $"{statement};\n"))}
        PERFORM set_config('search_path', _diversify_path, true);
        END $diversify$
        """,
    ];

    public override IEnumerable<string> DropFormatOne(IndexShape shape)
    {
        string Named(string part) => Quote($"{TablePrefix}{StemOfFormatOne(shape.Label)}_{part}");
        return
        [
            .. shape.Tables.Select((_, source) => $"DROP FUNCTION IF EXISTS {Named($"watch{source}")}() CASCADE"),
            $"DROP TABLE IF EXISTS {string.Join(", ", ((string[])["state", "pending", "rows", "words"]).Select(Named))}",
        ];
    }

    protected override ValueTask<List<StoredObject>> ObjectsAsync(DirectSql sql, string table, string? schema)
    {
        var (home, ours) = (PostgreSqlWatch.HomeOf(table, schema), "ESCAPE '!'");
        return sql.ListAsync(
            $"""
            SELECT tgname::text, '', format('DROP TRIGGER IF EXISTS %I ON %s', tgname, tgrelid::regclass), false, true
            FROM pg_trigger WHERE tgrelid = to_regclass(@p0) AND tgname LIKE '!_diversify%' {ours}
            UNION ALL
            SELECT proname::text, '', format('DROP FUNCTION IF EXISTS %s.%I() CASCADE', pronamespace::regnamespace, proname), false, false
            FROM pg_proc WHERE pronamespace = {home} AND proname LIKE '!_diversify%' {ours}
            UNION ALL
            SELECT relname::text, name, 'DROP TABLE IF EXISTS ' || name, true, false
            FROM pg_class, format('%s.%I', relnamespace::regnamespace, relname) AS name
            WHERE relnamespace = {home} AND relkind = 'r' AND relname LIKE '!_diversify%' {ours}
            """,
            reader => new StoredObject(
                reader.GetString(0), reader.GetString(1), reader.GetString(2), reader.GetBoolean(3), reader.GetBoolean(4)),
            Quote(table, schema));
    }

    private static string Inspection(IndexShape shape)
    {
        var (watch, first) = (new PostgreSqlWatch(shape), shape.Tables[0]);
        string Named(string part) => $"to_regclass(home.oid::regnamespace || {DirectSql.Literal($".{Quote($"{shape.Name}_{part}")}")})::oid";
        var parts = ((string[])["state", "log", "rows", "words"]).Select(Named).ToList();
        var keyTypes = first.Key.Select(column => "(SELECT format_type(atttypid, atttypmod) FROM pg_attribute "
            + $"WHERE attrelid = {PostgreSqlWatch.OidOf(first)} AND attname = {DirectSql.Literal(column)})");
        return $"""
            SELECT (pg_identify_object_as_address('pg_namespace'::regclass, home.oid, 0)).object_names[1],
              current_setting('server_encoding') = 'UTF8',
              (SELECT count(*) FROM pg_attribute WHERE attrelid IN ({string.Join(", ", parts)}) AND attnum > 0 AND NOT attisdropped)
                = {PostgreSqlTextStore.FixedColumns + shape.Tables.Max(table => table.Key.Count)},
              {Named("tokens")} IS NOT NULL,
              {string.Join(" AND ", parts.Select(part => $"has_table_privilege({part}, 'SELECT') AND NOT row_security_active({part})"))},
              {watch.HidesRows}, {watch.IsWatched("tree.oids")}, {watch.StampOf("tree.oids")}, {string.Join(", ", keyTypes)}
            FROM (SELECT {watch.Home} AS oid OFFSET 0) AS home, {watch.Tree}
            """;
    }
}
