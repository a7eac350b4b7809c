using System.Data.Common;
using System.Text.Json;
using static Diversify.Linq.Databases.IndexNames;

namespace Diversify.Linq.Databases;

/// <summary>A text index in FTS5, which holds only our tokens. Triggers touch no virtual table, so any build of SQLite can write.</summary>
internal sealed class SqliteTextStore(SqliteChangeLog log) : TextStore(log)
{
    private const int PagesMergedAtOnce = 4_000;

    public override string BytesQuery => $"""
        SELECT (SELECT coalesce(sum(octet_length(words) + 16), 0) FROM {Rows})
          + (SELECT coalesce(sum(octet_length(word) + octet_length(classes) + 16), 0) FROM {Words})
          + (SELECT coalesce(sum(octet_length(block)), 0) FROM {Log.Part("tokens_data")}) + (SELECT 40 * count(*) FROM {Log.Table})
        """;

    protected override string Contents => $"""
        EXISTS (SELECT 1 FROM {Rows}) AND EXISTS (SELECT 1 FROM {Log.Part("tokens_docsize")}), EXISTS (SELECT 1 FROM {Words}),
        {CanOpen(TokensName, Log.Place.Schema)}
        """;

    protected override string RandomNumber => "random()";

    private string Guard => Log.Part("guard");

    private string TokensName => $"{Shape.Name}_tokens";

    private string Tokens => Log.Part("tokens");

    /// <summary>FTS5 gives its table a column of the same name.</summary>
    private string TokensColumn => Quote(TokensName);

    // An integer key is the row id itself. Any other gets one that is declared, and so outlasts a VACUUM.
    private string Key => Shape.HasIntegerKey ? "id" : "key";

    private string ListedRows => $"json_each(@p0) AS j CROSS JOIN {Rows} AS r ON r.{Key} = j.value";

    /// <summary>
    /// A test for the two rows without which FTS5 cannot open its table, not even to drop it: its version and its structure.
    /// </summary>
    public static string CanOpen(string tokens, string? schema) =>
        $"EXISTS (SELECT 1 FROM {Quote($"{tokens}_config", schema)} WHERE k = 'version') "
        + $"AND EXISTS (SELECT 1 FROM {Quote($"{tokens}_data", schema)} WHERE id = 10)";

    /// <summary>Puts those rows back as an empty table has them: https://sqlite.org/fts5.html#structure_record_format.</summary>
    public static string Reopen(string tokens, string? schema) =>
        $"INSERT OR IGNORE INTO {Quote($"{tokens}_config", schema)} VALUES ('version', 4); "
        + $"INSERT OR IGNORE INTO {Quote($"{tokens}_data", schema)} VALUES (10, X'00000000FF000001000000')";

    /// <summary>Each table's name, and the statement that makes it; null for those that FTS5 makes.</summary>
    public IEnumerable<(string Name, string? Sql)> Tables() => new (string Part, string? Sql)[]
    {
        // A test clean-up empties every table, those of FTS5 too. The guard's trigger then reopens the tokens.
        ("guard", $"CREATE TABLE {Guard} (kept)"),
        ("state", $"CREATE TABLE {State} (build bigint, {StateColumns})"),
        ("log", Log.CreateTable()),
        ("rows", $"CREATE TABLE {Rows} (id INTEGER PRIMARY KEY, {(Shape.HasIntegerKey ? "" : "key TEXT UNIQUE, ")}words TEXT)"),
        ("words", $"CREATE TABLE {Words} (word TEXT PRIMARY KEY, classes TEXT, generation INTEGER) WITHOUT ROWID"),
        ("tokens", $"CREATE VIRTUAL TABLE {Tokens} USING fts5(tokens, content = '', contentless_delete = 1, detail = none, "
            + "tokenize = \"ascii tokenchars '_.+#'\")"),
        ("tokens_data", null),
        ("tokens_docsize", null),
        ("tokens_config", null),
    }.Select(table => ($"{Shape.Name}_{table.Part}", table.Sql));

    public override IEnumerable<string> CreateTables() =>
    [
        .. Tables().Select(table => table.Sql).OfType<string>(),
        $"INSERT INTO {Guard} VALUES (1)",
        $"CREATE TRIGGER {Quote($"{HookPrefix}{Shape.Stem}_guard", Log.Place.Schema)} BEFORE DELETE ON {Quote($"{Shape.Name}_guard")} "
            + $"BEGIN {Reopen(TokensName, schema: null)}; SELECT RAISE(IGNORE); END",
    ];

    public override IEnumerable<string> DropTables() =>
        [$"DROP TABLE IF EXISTS {Guard}", .. base.DropTables(), $"DROP TABLE IF EXISTS {Tokens}"];

    public override string Write(TokenQuery query) => query.Write('"', "*", " AND ", " OR ", " NOT ");

    public override object ListOf(IEnumerable<long> numbers) => JsonSerializer.Serialize(numbers);

    public override ValueTask<List<(string Word, string Classes)>> ReadWordsAsync(DirectSql sql, long build, string[] words) =>
        sql.ListAsync(
            $"SELECT w.word, w.classes FROM json_each(@p0) AS j CROSS JOIN {Words} AS w ON w.word = j.value",
            reader => (reader.GetString(0), reader.GetString(1)),
            JsonSerializer.Serialize(words));

    public override ValueTask WriteRowsAsync(DirectSql sql, long build, string[] gone, List<StoredRow> added) => sql.RunAsync(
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

    public override ValueTask WriteWordsAsync(DirectSql sql, long build, Dictionary<string, string> classes, long generation) =>
        sql.RunAsync(
            $"INSERT OR REPLACE INTO {Words} SELECT j.key, j.value, @p1 FROM json_each(@p0) AS j",
            JsonSerializer.Serialize(classes),
            generation);

    // Everything is merged at the end, so there is little point in merging on the way.
    public override ValueTask<bool> BeginBulkAsync(DirectSql sql) =>
        Maintenance.RunAsync(sql, [Command("'hashsize'", 64 << 20), .. MergeAt(segments: 64)]);

    // Merging in steps lets writers in between them.
    public override async ValueTask<bool> EndBulkAsync(DirectSql sql, bool isFirst)
    {
        await Maintenance.RunAsync(sql, isFirst ? MergeAt(segments: 4) : []).ConfigureAwait(false);
        var before = await ChangesAsync().ConfigureAwait(false);
        await sql.RunAsync(Command("'merge'", isFirst ? -PagesMergedAtOnce : PagesMergedAtOnce)).ConfigureAwait(false);
        return await ChangesAsync().ConfigureAwait(false) - before >= 2;

        async ValueTask<long> ChangesAsync() => (long)(await sql.ValueAsync("SELECT total_changes()").ConfigureAwait(false))!;
    }

    protected override IEnumerable<string> Clear() => [.. DropTables(), .. CreateTables()];

    protected override string IsOf(string build) => "1 = 1";

    protected override ValueTask<List<TRow>> ListRowsAsync<TRow>(
        DirectSql sql, long build, string[] keys, string value, Func<DbDataReader, TRow> map) =>
        sql.ListAsync($"SELECT j.value, {value} FROM {ListedRows}", map, JsonSerializer.Serialize(keys));

    protected override string Matches(string query, string build) => Shape.HasIntegerKey
        ? $"SELECT t.rowid AS key FROM {Tokens} AS t WHERE t.{TokensColumn} MATCH {query}"
        : $"SELECT r.key FROM {Tokens} AS t CROSS JOIN {Rows} AS r ON r.id = t.rowid WHERE t.{TokensColumn} MATCH {query}";

    protected override string Integers(string list) => $"SELECT value FROM json_each({list})";

    private string[] MergeAt(int segments) => [Command("'automerge'", segments), Command("'crisismerge'", 4 * segments)];

    private string Command(string name, int argument) =>
        FormattableString.Invariant($"INSERT INTO {Tokens} ({TokensColumn}, rank) VALUES ({name}, {argument})");
}
