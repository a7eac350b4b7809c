using System.Collections.Concurrent;
using static Diversify.Linq.Databases.IndexNames;

namespace Diversify.Linq.Databases;

/// <summary>
/// Inspects one declaration's index. That takes the server longer to plan than a search does, so a search first asks only
/// for the versions of the catalogue's rows, and takes what was found when they were last the same.
/// </summary>
internal sealed class PostgreSqlInspector
{
    private const int MostKept = 4_096;

    private readonly ConcurrentDictionary<string, IndexInspection> _byVersions = new();
    private readonly IndexShape _shape;
    private readonly string _versions;
    private readonly string _inspection;

    public PostgreSqlInspector(IndexShape shape)
    {
        var (watch, first) = (new PostgreSqlWatch(shape), shape.Tables[0]);
        var home = $"pg_identify_object('pg_class'::regclass, {PostgreSqlWatch.OidOf(first)}, 0) AS home";
        static string Beside(string name) => $"home.schema || {DirectSql.Literal($".{Quote(name)}")}";
        string Part(string part) => $"to_regclass({Beside($"{shape.Name}_{part}")})::oid";
        List<string> parts = shape.StoresText ? [Part("state"), Part("log"), Part("rows"), Part("words")] : [Part("log")];
        var (watched, ours) = (string.Join(", ", shape.Tables.Select(PostgreSqlWatch.OidOf)), string.Join(", ", parts));
        var functions = shape.Tables.Select((_, source) => $"to_regproc({Beside($"{HookPrefix}{shape.Stem}_watch{source}")})::oid");
        var versions = $"""
            concat(pg_postmaster_start_time(), current_database(), ' ', current_user, ' ', home.schema, {watch.HidesRows},
              ARRAY(SELECT oid::int8 # (xmin::text::int8 << 32) FROM pg_class WHERE oid IN ({watched}, {ours}, {Part("tokens")})),
              ARRAY(SELECT xmin FROM pg_trigger WHERE tgrelid IN ({watched})),
              ARRAY(SELECT xmin FROM pg_attribute WHERE attrelid IN ({watched}, {ours}) AND attnum > 0),
              ARRAY(SELECT has_table_privilege(proowner, {Part("log")}, 'INSERT') FROM pg_proc WHERE oid IN ({string.Join(", ", functions)})))
            """;
        var keyTypes = shape.Tables.Select(table => $"ARRAY[{string.Join(", ", table.Key.Select(column => "(SELECT format_type(atttypid, atttypmod) "
            + $"FROM pg_attribute WHERE attrelid = {PostgreSqlWatch.OidOf(table)} AND attname = {DirectSql.Literal(column)})"))}]");
        (_shape, _versions) = (shape, $"SELECT FROM ONLY {Quote(first.Name, first.Schema)} LIMIT 0; SELECT {versions} FROM {home}");

        // A new child or partition need not change a row of its parent's.
        _inspection = $"""
            SELECT (SELECT nspname::text FROM pg_namespace WHERE oid = {watch.Home}), current_setting('server_encoding') = 'UTF8',
              (SELECT count(*) FROM pg_attribute WHERE attrelid IN ({ours}) AND attnum > 0 AND NOT attisdropped)
                = {PostgreSqlChangeLog.FixedColumns + (shape.StoresText ? PostgreSqlTextStore.FixedColumns : 0) + shape.Tables.Max(table => table.Key.Count)},
              {Part("tokens")} IS NOT NULL,
              {string.Join(" AND ", parts.Select(part => $"has_table_privilege({part}, 'SELECT') AND NOT row_security_active({part})"))},
              {watch.HidesRows}, {watch.IsWatched("tree.oids")}, {watch.StampOf("tree.oids")},
              CASE WHEN NOT EXISTS (SELECT FROM pg_class WHERE oid IN ({watched}) AND relhassubclass) THEN {versions} END,
              {string.Join(", ", keyTypes)}
            FROM {watch.Tree} LEFT JOIN {home} ON true
            """;
    }

    /// <inheritdoc cref="IndexCatalogue.InspectAsync"/>
    public async ValueTask<IndexInspection> InspectAsync(DirectSql sql, bool isForQuery)
    {
        if (isForQuery && await sql.ValueAsync(_versions).ConfigureAwait(false) is string now && _byVersions.TryGetValue(now, out var kept))
        {
            return kept;
        }

        var row = (await sql.ListAsync(_inspection).ConfigureAwait(false))[0];
        var place = new IndexPlace((string?)row[0]) { HoldsUnicode = row[1] is true, KeyTypes = [.. row[9..].Cast<string[]>()] };
        var found = new IndexInspection(new PostgreSqlTextStore(new(_shape, place)))
        {
            HasTables = row[2] is true,
            HasTokenIndex = row[3] is true,
            CanRead = row[4] is not false,
            HidesRows = row[5] is true,
            IsWatched = row[6] is true,
            Stamp = (string)row[7]!,
        };
        if (row[8] is string versions && found is { HidesRows: true } or { HasTables: true, CanRead: true, IsWatched: true })
        {
            if (_byVersions.Count >= MostKept)
            {
                _byVersions.Clear();
            }

            _byVersions[versions] = found;
        }

        return found;
    }
}
