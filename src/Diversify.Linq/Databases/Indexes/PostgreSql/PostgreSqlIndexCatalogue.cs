using System.Runtime.CompilerServices;
using static Diversify.Linq.Databases.IndexNames;

namespace Diversify.Linq.Databases;

/// <summary>A table is found by the search path, and its index only in that table's own schema.</summary>
internal sealed class PostgreSqlIndexCatalogue : IndexCatalogue
{
    private static readonly ConditionalWeakTable<IndexShape, PostgreSqlInspector> Inspectors = [];

    // Every commit changes the snapshot, one that alters a table or a role too.
    public override string MomentQuery => """
        SELECT concat_ws(' ', pg_current_snapshot(), extract(epoch FROM pg_postmaster_start_time()), current_database(),
          quote_ident(current_user), current_schemas(true))
        WHERE pg_current_xact_id_if_assigned() IS NULL
        """;

    public override Maintenance Maintenance { get; } = new PostgreSqlMaintenance();

    public override TextStore StoreFor(IndexShape shape, IndexPlace place) => new PostgreSqlTextStore(new(shape, place));

    public override ValueTask<IndexInspection> InspectAsync(DirectSql sql, IndexShape shape, bool isForQuery) =>
        Inspectors.GetOrAdd(shape, static shape => new(shape)).InspectAsync(sql, isForQuery);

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
}
