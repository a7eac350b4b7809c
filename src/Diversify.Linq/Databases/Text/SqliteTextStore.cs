using System.Data.Common;
using System.Text.Json;

namespace Diversify.Linq.Databases;

/// <summary>
/// A text index in FTS5, which holds only our tokens. Triggers touch no virtual table, so any build of SQLite can
/// write.
/// </summary>
internal sealed class SqliteTextStore(TextIndexShape shape) : TextStore(shape)
{
    private const int PagesMergedAtOnce = 4_000;

    private static readonly string[] Events = ["insert", "update", "delete"];

    public override string HooksQuery => $"""
        SELECT substr(name, 1, length(rtrim(name, 'abcdefghijklmnopqrstuvwxyz0123456789')) - 1),
          'DROP TRIGGER "' || replace(name, '"', '""') || '"'
        FROM sqlite_master WHERE type = 'trigger' AND name GLOB '{TextIndexShape.NameStart}*'
          AND (tbl_name = {DirectSql.Literal(Shape.Tables[0].Name)}
            OR rtrim(name, 'abcdefghijklmnopqrstuvwxyz0123456789') = {DirectSql.Literal($"{Shape.Name}_")})
        """;

    protected override string PendingKey => string.Join(", ", KeyColumns);

    protected override string Health
    {
        get
        {
            List<string> parts =
            [
                .. Shape.Tables.SelectMany(Triggers),
                .. ((string[])["rows", "words", "tokens"]).Select(part => Entry(part, $"{Shape.Name}_{part}")),
            ];
            return $"(SELECT count(*) FROM sqlite_master WHERE {string.Join(" OR ", parts)}) = {parts.Count}, 1, 0";

            // A trigger follows a column that is renamed, and then misses the one that takes its name.
            IEnumerable<string> Triggers(WatchedTable table, int number) =>
            [
                Entry($"insert{number}", table.Name),
                Entry($"delete{number}", table.Name),
                $"{Entry($"update{number}", table.Name)} AND instr(sql, {DirectSql.Literal(Differs(table))})",
            ];

            string Entry(string part, string table) =>
                $"name = {PartAsText(part)} AND tbl_name = {DirectSql.Literal(table)} COLLATE NOCASE";
        }
    }

    protected override string ColumnCountQuery => $"""
        SELECT (SELECT count(*) FROM pragma_table_info({PartAsText("state")}) WHERE name IN ({StateColumns}))
          + (SELECT count(*) FROM pragma_table_info({PartAsText("pending")}) WHERE name IN ({PendingColumns}))
        """;

    // Small enough that a sum of them cannot overflow.
    protected override string RandomNumber => "(random() >> 30)";

    private string Tokens => Part("tokens");

    // An integer key is the row id itself. Any other gets one that is declared, and so outlasts a VACUUM.
    private string Key => Shape.HasIntegerKey ? "id" : "key";

    private string ListedRows => $"json_each(@p0) AS j CROSS JOIN {Rows} AS r ON r.{Key} = j.value";

    public override IEnumerable<string> DropTables() => [.. base.DropTables(), $"DROP TABLE IF EXISTS {Tokens}"];

    public override IEnumerable<string> Restart() => [.. base.Restart(), Command("'delete-all'")];

    public override bool IsMissing(DbException error) => error.Message.Contains("no such ", StringComparison.Ordinal);

    public override string Write(TokenQuery query) => query.Write('"', "*", " AND ", " OR ");

    public override object ListOf(IEnumerable<long> numbers) => JsonSerializer.Serialize(numbers);

    public override ValueTask ReadRowsAsync(DirectSql sql, string[] keys, Action<DbDataReader> onRow) => sql.ReadAsync(
        $"SELECT j.value, r.words FROM {ListedRows}", onRow, JsonSerializer.Serialize(keys));

    public override ValueTask ReadWordsAsync(DirectSql sql, string[] words, Action<DbDataReader> onRow) =>
        sql.ReadAsync(
            $"SELECT w.word, w.classes FROM json_each(@p0) AS j CROSS JOIN {Words} AS w ON w.word = j.value",
            onRow,
            JsonSerializer.Serialize(words));

    public override ValueTask WriteRowsAsync(DirectSql sql, string[] gone, List<StoredRow> added) => sql.RunAsync(
        $"""
        DELETE FROM {Tokens} WHERE rowid IN (SELECT r.id FROM {ListedRows});
        DELETE FROM {Rows} WHERE id IN (SELECT r.id FROM {ListedRows});
        INSERT INTO {Rows} ({Key}, words) SELECT j.key, j.value FROM json_each(@p1) AS j;
        INSERT INTO {Tokens} (rowid, tokens)
          SELECT r.id, j.value FROM json_each(@p2) AS j CROSS JOIN {Rows} AS r ON r.{Key} = j.key ORDER BY r.id;
        """,
        JsonSerializer.Serialize(gone),
        JsonSerializer.Serialize(added.ToDictionary(row => row.Key, row => row.Words)),
        JsonSerializer.Serialize(added.ToDictionary(row => row.Key, row => row.Tokens)));

    public override ValueTask WriteWordsAsync(DirectSql sql, Dictionary<string, string> classes, long generation) =>
        sql.RunAsync(
            $"INSERT OR REPLACE INTO {Words} SELECT j.key, j.value, @p1 FROM json_each(@p0) AS j",
            JsonSerializer.Serialize(classes),
            generation);

    // Everything is merged at the end, so there is little point in merging on the way.
    public override ValueTask BeginBulkAsync(DirectSql sql) => MergeAtAsync(sql, segments: 64);

    // Merging in steps lets writers in between them.
    public override async ValueTask EndBulkAsync(DirectSql sql)
    {
        await MergeAtAsync(sql, segments: 4).ConfigureAwait(false);
        for (var pages = -PagesMergedAtOnce; ; pages = PagesMergedAtOnce)
        {
            var before = await ChangesAsync(sql).ConfigureAwait(false);
            await sql.RunAsync(Command("'merge'", pages)).ConfigureAwait(false);
            if (await ChangesAsync(sql).ConfigureAwait(false) - before < 2)
            {
                return;
            }
        }
    }

    protected override IEnumerable<string> CreateTables() =>
    [
        $"""
        CREATE TABLE {Pending} (id INTEGER PRIMARY KEY, mark INTEGER NOT NULL DEFAULT {RandomNumber}, {PendingKey})
        """,
        Shape.HasIntegerKey
            ? $"CREATE TABLE {Rows} (id INTEGER PRIMARY KEY, words TEXT NOT NULL)"
            : $"CREATE TABLE {Rows} (id INTEGER PRIMARY KEY, key TEXT NOT NULL UNIQUE, words TEXT NOT NULL)",
        $"CREATE TABLE {Words} (word TEXT NOT NULL PRIMARY KEY, classes TEXT NOT NULL, generation INTEGER NOT NULL) "
            + "WITHOUT ROWID",
        $"""
        CREATE VIRTUAL TABLE {Tokens} USING fts5(
          tokens, content = '', contentless_delete = 1, detail = none, tokenize = "ascii tokenchars '_'")
        """,
        Command("'hashsize'", 64 << 20),
    ];

    protected override IEnumerable<string> Watch(WatchedTable table, int number)
    {
        string Append(string row) => $"INSERT INTO {Pending} ({PendingKey}) SELECT "
            + string.Join(", ", table.Key.Select(column => $"{row}.{Quote(column)}"));

        return
        [
            $"CREATE TRIGGER {Part($"insert{number}")} AFTER INSERT ON {NameOf(table)} BEGIN {Append("new")}; END",
            $"CREATE TRIGGER {Part($"delete{number}")} AFTER DELETE ON {NameOf(table)} BEGIN {Append("old")}; END",
            $"""
            CREATE TRIGGER {Part($"update{number}")} AFTER UPDATE ON {NameOf(table)}
            WHEN {Differs(table)}
            BEGIN {Append("new")}; {Append("old")} WHERE {Differs(table.Key)}; END
            """,
        ];
    }

    protected override IEnumerable<string> Unwatch(int number) =>
        Events.Select(change => $"DROP TRIGGER IF EXISTS {Part($"{change}{number}")}");

    protected override string AsPending(string column) => column;

    protected override string Matches(string query) => Shape.HasIntegerKey
        ? $"SELECT rowid AS key FROM {Tokens} WHERE {Tokens} MATCH {query}"
        : $"SELECT r.key FROM {Tokens} AS t CROSS JOIN {Rows} AS r ON r.id = t.rowid WHERE t.{Tokens} MATCH {query}";

    protected override string Integers(string list) => $"SELECT value FROM json_each({list})";

    private static string Differs(WatchedTable table) => Differs(table.Key.Concat(table.Columns));

    private static string Differs(IEnumerable<string> columns) => string.Join(
        " OR ", columns.Select(column => $"old.{Quote(column)} IS NOT new.{Quote(column)} COLLATE BINARY"));

    private static async ValueTask<long> ChangesAsync(DirectSql sql) =>
        (long)(await sql.ListAsync("SELECT total_changes()").ConfigureAwait(false))[0][0]!;

    private ValueTask MergeAtAsync(DirectSql sql, int segments) =>
        sql.RunAsync($"{Command("'automerge'", segments)}; {Command("'crisismerge'", 4 * segments)}");

    private string Command(string name, int? argument = null) => argument is null
        ? $"INSERT INTO {Tokens} ({Tokens}) VALUES ({name})"
        : FormattableString.Invariant($"INSERT INTO {Tokens} ({Tokens}, rank) VALUES ({name}, {argument})");
}
