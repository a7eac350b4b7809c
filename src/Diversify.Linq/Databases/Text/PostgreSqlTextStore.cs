using System.Data.Common;

namespace Diversify.Linq.Databases;

/// <summary>A text index in GIN. Its vectors hold our tokens as they are, so no parser or dictionary applies.</summary>
internal sealed class PostgreSqlTextStore(TextIndexShape shape) : TextStore(shape)
{
    public override string HooksQuery => $"""
        SELECT regexp_replace(p.proname, '_watch[0-9]+$', ''), 'DROP FUNCTION ' || p.oid::regprocedure || ' CASCADE'
        FROM pg_proc AS p WHERE starts_with(p.proname, '{TextIndexShape.NameStart}') AND (
          p.oid IN (SELECT tgfoid FROM pg_trigger WHERE tgrelid = {ClassOf(NameOf(Shape.Tables[0]))})
          OR (regexp_replace(p.proname, '_watch[0-9]+$', '') = {DirectSql.Literal(Shape.Name)}
            AND p.pronamespace = (SELECT relnamespace FROM pg_class WHERE oid = {ClassOf(State)})))
        """;

    public override string Lock => $"SELECT pg_advisory_xact_lock(hashtext({DirectSql.Literal(State)}))";

    public override string SeesOnlyThePast =>
        "current_setting('transaction_isolation') IN ('repeatable read', 'serializable')";

    public override bool ErrorsEndTransactions => true;

    protected override string PendingKey =>
        string.Join(", ", KeyColumns.Zip(Shape.KeyTypes, (column, type) => $"CAST({column} AS {type})"));

    // A trigger that was disabled and enabled again, and so has missed writes, is no longer enabled "always".
    protected override string Health => $"""
        (SELECT count(*) FROM pg_trigger WHERE tgrelid IN ({string.Join(", ", TableClasses)}) AND tgenabled = 'A'
          AND tgname IN ({PartAsText("changes")}, {PartAsText("emptied")})) = {2 * Shape.Tables.Count}
          AND s.layout = {Layout} AND {ClassOf(Rows)} IS NOT NULL AND {ClassOf(Words)} IS NOT NULL,
        {ClassOf(Part("tokens"))} IS NOT NULL, {HidesRows}
        """;

    protected override string ColumnCountQuery => $"""
        SELECT count(*) FROM pg_attribute WHERE (attrelid = {ClassOf(State)} AND attname IN ({StateColumns}))
          OR (attrelid = {ClassOf(Pending)} AND attname IN ({PendingColumns}))
        """;

    protected override string Layout => string.Join(" || ", Shape.Tables.Select(table => $"""
        ARRAY(SELECT attnum FROM pg_attribute WHERE attrelid = {ClassOf(NameOf(table))}
          AND attname IN ({string.Join(", ", table.Key.Concat(table.Columns).Select(DirectSql.Literal))})
          ORDER BY attname)::text
        """));

    protected override IEnumerable<string> BlindSpots => [HidesRows, SeesOnlyThePast];

    protected override string RandomNumber => "(random() * 1e10)::bigint";

    private IEnumerable<string> TableClasses => Shape.Tables.Select(table => ClassOf(NameOf(table)));

    private string HidesRows =>
        $"coalesce({string.Join(" OR ", TableClasses.Select(table => $"row_security_active({table})"))}, false)";

    private string KeyType => Shape.HasIntegerKey ? "bigint" : "text";

    // Without fastupdate a search never has a list of recent entries to scan.
    private string IndexTokens => $"""
        CREATE INDEX IF NOT EXISTS {Quote($"{Shape.Name}_tokens")} ON {Rows} USING gin (tokens) WITH (fastupdate = off)
        """;

    public override bool IsMissing(DbException error) => error.SqlState is "42P01" or "42703";

    public override string Write(TokenQuery query) => query.Write('\'', ":*", " & ", " | ");

    public override object ListOf(IEnumerable<long> numbers) => numbers.ToArray();

    public override ValueTask ReadRowsAsync(DirectSql sql, string[] keys, Action<DbDataReader> onRow) =>
        sql.ReadAsync($"SELECT key::text, words FROM {Rows} WHERE key = ANY (@p0::{KeyType}[])", onRow, [keys]);

    public override ValueTask ReadWordsAsync(DirectSql sql, string[] words, Action<DbDataReader> onRow) =>
        sql.ReadAsync($"SELECT word, classes FROM {Words} WHERE word = ANY (@p0)", onRow, [words]);

    public override ValueTask WriteRowsAsync(DirectSql sql, string[] gone, List<StoredRow> added) => sql.RunAsync(
        $"""
        DELETE FROM {Rows} WHERE key = ANY (@p0::{KeyType}[]);
        INSERT INTO {Rows} SELECT key::{KeyType}, words, array_to_tsvector(string_to_array(tokens, ' '))
          FROM unnest(@p1, @p2, @p3) AS added (key, words, tokens);
        """,
        gone,
        added.Select(row => row.Key).ToArray(),
        added.Select(row => row.Words).ToArray(),
        added.Select(row => row.Tokens).ToArray());

    public override ValueTask WriteWordsAsync(DirectSql sql, Dictionary<string, string> classes, long generation) =>
        sql.RunAsync(
            $"""
            INSERT INTO {Words} SELECT word, classes, @p2 FROM unnest(@p0, @p1) AS changed (word, classes)
            ON CONFLICT (word) DO UPDATE SET classes = excluded.classes, generation = excluded.generation
            """,
            classes.Keys.ToArray(),
            classes.Values.ToArray(),
            generation);

    // Building GIN at the end is many times faster than adding to it, but only the owner may.
    public override async ValueTask BeginBulkAsync(DirectSql sql)
    {
        var owned = $"SELECT 1 FROM pg_class WHERE oid = {ClassOf(Rows)} AND pg_has_role(relowner, 'USAGE')";
        if (await sql.ListAsync(owned).ConfigureAwait(false) is [_])
        {
            await sql.RunAsync($"DROP INDEX IF EXISTS {Part("tokens")}").ConfigureAwait(false);
        }
    }

    public override async ValueTask EndBulkAsync(DirectSql sql)
    {
        await sql.InTransactionAsync(async () =>
        {
            await sql.RunAsync(Lock).ConfigureAwait(false);
            if (await sql.ListAsync($"SELECT 1 WHERE {ClassOf(Part("tokens"))} IS NULL").ConfigureAwait(false) is [_])
            {
                await sql.RunAsync(IndexTokens).ConfigureAwait(false);
            }

            await sql.RunAsync($"ANALYZE {Rows} (key); ANALYZE {Pending}").ConfigureAwait(false);
            return true;
        }).ConfigureAwait(false);

        // Each search scans the pending table, which has just lost most of its rows.
        if (!sql.IsInTransaction)
        {
            await sql.RunAsync($"VACUUM {Pending}").ConfigureAwait(false);
        }
    }

    protected override string Qualified(string name, string? schema) =>
        schema is null ? Quote(name) : $"{Quote(schema)}.{Quote(name)}";

    protected override IEnumerable<string> CreateTables() =>
    [
        $"""
        CREATE TABLE {Pending} (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
          mark bigint NOT NULL DEFAULT {RandomNumber},
          {string.Join(", ", KeyColumns.Select(column => $"{column} text"))})
        """,
        $"CREATE TABLE {Rows} (key {KeyType} PRIMARY KEY, words text NOT NULL, tokens tsvector NOT NULL)",
        $"""
        CREATE TABLE {Words} (word text COLLATE "C" PRIMARY KEY, classes text NOT NULL, generation bigint NOT NULL)
          WITH (fillfactor = 50)
        """,
        IndexTokens,
    ];

    /// <summary>
    /// The function runs as its owner, so writers need no rights. The triggers name no column, so none is kept from
    /// being altered; if one is gone, the function says that anything may have changed.
    /// </summary>
    protected override IEnumerable<string> Watch(WatchedTable table, int number)
    {
        var (function, columns) = (Part($"watch{number}"), string.Join(", ", KeyColumns));
        string KeyOf(string row) =>
            string.Join(", ", table.Key.Select(column => AsPending($"{row}.{Quote(column)}")));
        string TextOf(string row) =>
            string.Join(", ", table.Columns.Select(column => $"{row}.{Quote(column)}::text COLLATE \"C\""));
        string Append(string key) => $"INSERT INTO {Pending} ({columns}) "
            + $"VALUES ({string.Join(", ", table.Key.Select((_, i) => $"{key}[{i + 1}]"))});";

        var (changes, emptied) = (Quote($"{Shape.Name}_changes"), Quote($"{Shape.Name}_emptied"));
        var call = $"EXECUTE FUNCTION {function}()";
        return
        [
            $"""
            CREATE FUNCTION {function}() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER AS $diversify$
            DECLARE old_key text[]; new_key text[];
            BEGIN
              BEGIN
                IF TG_OP IN ('UPDATE', 'DELETE') THEN old_key := ARRAY[{KeyOf("OLD")}]; END IF;
                IF TG_OP IN ('UPDATE', 'INSERT') THEN new_key := ARRAY[{KeyOf("NEW")}]; END IF;
                IF old_key = new_key THEN
                  IF ARRAY[{TextOf("OLD")}]::text[] = ARRAY[{TextOf("NEW")}]::text[] THEN RETURN NULL; END IF;
                END IF;
              EXCEPTION WHEN OTHERS THEN old_key := NULL; new_key := NULL;
              END;
              IF old_key IS NOT NULL AND old_key IS DISTINCT FROM new_key THEN {Append("old_key")} END IF;
              IF new_key IS NOT NULL OR old_key IS NULL THEN {Append("new_key")} END IF;
              RETURN NULL;
            END $diversify$
            """,
            $"""
            DO $diversify$ BEGIN EXECUTE format('ALTER FUNCTION %s() SET search_path = pg_catalog, %s, pg_temp',
              {DirectSql.Literal(function)},
              (SELECT relnamespace::regnamespace FROM pg_class WHERE oid = {ClassOf(Pending)}));
            END $diversify$
            """,
            $"REVOKE ALL ON FUNCTION {function}() FROM PUBLIC",
            $"CREATE TRIGGER {changes} AFTER INSERT OR UPDATE OR DELETE ON {NameOf(table)} FOR EACH ROW {call}",
            $"CREATE TRIGGER {emptied} AFTER TRUNCATE ON {NameOf(table)} FOR EACH STATEMENT {call}",
            $"ALTER TABLE {NameOf(table)} ENABLE ALWAYS TRIGGER {changes}, ENABLE ALWAYS TRIGGER {emptied}",
        ];
    }

    protected override IEnumerable<string> Unwatch(int number) =>
        [$"DROP FUNCTION IF EXISTS {Part($"watch{number}")}() CASCADE"];

    // JSON spells a value in one way, whatever the session's settings.
    protected override string AsPending(string column) => $"to_jsonb({column}) #>> ARRAY[]::text[]";

    protected override string Matches(string query) => $"SELECT key FROM ({MatchesToJoin(query)} OFFSET 0) AS found";

    // As a subquery, the tokens are hidden from the planner, which would scan the table for a common one.
    protected override string MatchesToJoin(string query) =>
        $"SELECT key FROM {Rows} WHERE tokens @@ (SELECT {query}::tsquery)";

    // Otherwise it would hash the keys to make them distinct, and fetch their rows in no order.
    protected override string InJoinOrder(string keys) => $"SELECT DISTINCT * FROM ({keys}) AS keys ORDER BY 1";

    protected override string Integers(string list) => $"SELECT unnest({list})";

    private static string ClassOf(string name) => $"to_regclass({DirectSql.Literal(name)})";
}
