using System.Data.Common;

namespace Diversify.Linq.Databases;

/// <summary>A row as the index stores it.</summary>
internal sealed record StoredRow(string Key, string Words, string Tokens);

/// <summary>
/// The SQL of one text index: each row's words and tokens, each word's counts, and a state that says how far they have
/// followed the <see cref="ChangeLog"/>. A build is all that was stored since the index was last emptied.
/// </summary>
internal abstract class TextStore(ChangeLog log)
{
    /// <summary>Marks each part of a row that <see cref="Splits"/>.</summary>
    public const string SplitToken = "___";

    protected const string StateColumns =
        "stamp text, anchor_at bigint, anchor_mark text, unread text, generations text, totals text";

    // A migration on fewer rows than this leaves an index that serves at once, with all of them in the log.
    private const int FewRows = 10_000;

    public ChangeLog Log => log;

    /// <summary>
    /// For each state with the stamp <c>@p0</c>: its build, anchor, unread entries, generations and totals; whether the
    /// log holds that anchor; whether any row is stored, any word, and the tokens' own structure; how many states there
    /// are in all; and the log's head.
    /// </summary>
    public string StateQuery => field ??= $"""
        SELECT s.build, s.anchor_at, s.anchor_mark, s.unread, s.generations, s.totals, {log.Holds("s.anchor_at", "s.anchor_mark")},
          {Contents}, (SELECT count(*) FROM {State}), {log.HeadColumns}
        FROM {State} AS s WHERE s.stamp = @p0
        """;

    /// <summary>
    /// Sets generations <c>@p0</c>, totals <c>@p1</c> and the position <c>@p2</c> to <c>@p4</c>. It returns a row only if
    /// the generations were still <c>@p5</c>, in build <c>@p6</c>.
    /// </summary>
    public string Advance => $"""
        UPDATE {State} SET generations = @p0, totals = @p1, anchor_at = @p2, anchor_mark = @p3, unread = @p4
        WHERE generations = @p5 AND build = @p6 RETURNING 1
        """;

    /// <summary>The first <c>@p1</c> keys that match <c>@p0</c>, and a null if build <c>@p2</c> is gone.</summary>
    public string MatchQuery => field ??= $"""
        SELECT NULL WHERE NOT EXISTS (SELECT 1 FROM {State} WHERE build = @p2)
        UNION ALL SELECT * FROM ({Matches("@p0", "@p2")} LIMIT @p1) AS m
        """;

    /// <summary>For EF to compose on: integer keys that match {0} in build {1} and are not in list {2}, and list {3}.</summary>
    public string KeysSubquery => field ??= InJoinOrder($$"""
        SELECT m.key AS "Value" FROM ({{AsFormat(Matches)}}) AS m WHERE m.key NOT IN ({{Integers("{2}")}})
        UNION ALL {{Integers("{3}")}}
        """);

    /// <summary>The same without the lists. It suits many keys.</summary>
    public string PlainKeysSubquery => field ??= $"SELECT m.key AS \"Value\" FROM ({AsFormat(MatchesToJoin)}) AS m";

    /// <summary>From how many matches that form is the faster.</summary>
    public virtual int FewestKeysJoinedPlainly => 0;

    /// <summary>Selects about how many bytes it takes, with its log.</summary>
    public abstract string BytesQuery { get; }

    /// <summary>Makes it stale.</summary>
    public string Invalidate => $"DELETE FROM {State}";

    protected string State => log.Part("state");

    protected string Rows => log.Part("rows");

    protected string Words => log.Part("words");

    protected IndexShape Shape => log.Shape;

    /// <summary>Three tests: whether any row is stored, any word, and the tokens' own structure.</summary>
    protected abstract string Contents { get; }

    protected abstract string RandomNumber { get; }

    public abstract IEnumerable<string> CreateTables();

    public virtual IEnumerable<string> DropTables() =>
        new[] { State, log.Table, Rows, Words }.Select(table => $"DROP TABLE IF EXISTS {table}");

    /// <summary>Starts a new build, with every row in the log.</summary>
    public IEnumerable<string> Restart() => [.. Clear(), .. Start(limit: null)];

    /// <summary>Starts the first build in a migration, which must be quick and may not see every row.</summary>
    public IEnumerable<string> StartIfSmall() =>
    [
        .. Start(FewRows),
        $"{Invalidate} WHERE (SELECT count(*) FROM {log.Table}) > {FewRows} OR {log.MayMissRows} OR NOT ({log.CanWatch})",
    ];

    /// <summary>Removes what a restore or replication brought in beside this build.</summary>
    public virtual IEnumerable<string> DeleteOthers(long build) => [];

    /// <summary>Whether a row's tokens are stored in parts, each of which a query sees alone.</summary>
    public virtual bool Splits(int tokenCharacters) => false;

    /// <summary>The microseconds to find every row that matches, in a table of so many.</summary>
    public virtual double CostOfAll(TokenQuery query, double rows) => query.CostOn(rows);

    public abstract string Write(TokenQuery query);

    /// <summary>A list as one parameter.</summary>
    public abstract object ListOf(IEnumerable<long> numbers);

    /// <summary>Hands over the words that changed after a generation; false if the generations are no longer these.</summary>
    public async ValueTask<bool> ReadChangedWordsAsync(
        DirectSql sql, long build, long after, string generations, Action<string, string> onWord)
    {
        var isCurrent = true;
        await sql.ReadAsync(
            $"""
            SELECT word, classes FROM {Words} WHERE generation > @p0 AND {IsOf("@p2")}
            UNION ALL SELECT NULL, NULL WHERE NOT EXISTS (SELECT 1 FROM {State} WHERE generations = @p1 AND build = @p2)
            """,
            reader =>
            {
                if (isCurrent &= !reader.IsDBNull(0))
                {
                    onWord(Decoded(reader.GetString(0)), reader.GetString(1));
                }
            },
            after,
            generations,
            build).ConfigureAwait(false);
        return isCurrent;
    }

    /// <summary>The words of those of some rows that it holds.</summary>
    public ValueTask<List<(string Key, string Words)>> ReadRowsAsync(DirectSql sql, long build, string[] keys) =>
        ListRowsAsync(sql, build, keys, "r.words", reader => (reader.GetString(0), Decoded(reader.GetString(1))));

    /// <summary>The size of those words.</summary>
    public ValueTask<List<(string Key, long Bytes)>> MeasureRowsAsync(DirectSql sql, long build, string[] keys) =>
        ListRowsAsync(sql, build, keys, "octet_length(r.words)", reader => (reader.GetString(0), reader.GetInt64(1)));

    /// <summary>The classes of those of some words that it holds.</summary>
    public abstract ValueTask<List<(string Word, string Classes)>> ReadWordsAsync(DirectSql sql, long build, string[] words);

    /// <summary>Removes the rows with the keys <paramref name="gone"/>, and then adds others.</summary>
    public abstract ValueTask WriteRowsAsync(DirectSql sql, long build, string[] gone, List<StoredRow> added);

    public abstract ValueTask WriteWordsAsync(DirectSql sql, long build, Dictionary<string, string> classes, long generation);

    /// <summary>A change that goes before most of the table is written, while no query uses the index.</summary>
    public abstract ValueTask<bool> BeginBulkAsync(DirectSql sql);

    /// <summary>A change that makes the tokens quicker to search; true if another is to follow.</summary>
    public abstract ValueTask<bool> EndBulkAsync(DirectSql sql, bool isFirst);

    protected virtual IEnumerable<string> Clear() =>
        new[] { State, log.Table, Rows, Words }.Select(table => $"DELETE FROM {table}");

    /// <summary>A stored word, or a row's words, as they were given.</summary>
    protected virtual string Decoded(string stored) => stored;

    /// <summary>A test that a row or word is of a build.</summary>
    protected abstract string IsOf(string build);

    /// <summary>Selects the key as text, and a value, of those of some rows <c>r</c> that it holds.</summary>
    protected abstract ValueTask<List<TRow>> ListRowsAsync<TRow>(
        DirectSql sql, long build, string[] keys, string value, Func<DbDataReader, TRow> map);

    /// <summary>Selects, as <c>key</c>, the rows that match a parameter from <see cref="Write"/>.</summary>
    protected abstract string Matches(string query, string build);

    /// <summary>The same, in a form that the database may merge into the query around it.</summary>
    protected virtual string MatchesToJoin(string query, string build) => Matches(query, build);

    /// <summary>A query of keys, in the form in which their rows are quickest to fetch.</summary>
    protected virtual string InJoinOrder(string keys) => keys;

    /// <summary>Selects the numbers of a parameter from <see cref="ListOf"/>.</summary>
    protected abstract string Integers(string list);

    private static string AsFormat(Func<string, string, string> matches) =>
        matches("\u0001", "\u0002").Replace("{", "{{").Replace("}", "}}").Replace("\u0001", "{0}").Replace("\u0002", "{1}");

    private IEnumerable<string> Start(int? limit) =>
    [
        log.AppendStart,
        $"""
        INSERT INTO {State} (build, stamp, anchor_at, anchor_mark, unread, generations, totals)
        SELECT {RandomNumber}, {log.Stamp}, at, {log.MarkText}, CAST(at + 1 AS text), '0', ''
        FROM (SELECT at, mark FROM {log.Table} ORDER BY at LIMIT 1) AS start
        """,
        .. log.AppendAll(limit),
    ];
}
