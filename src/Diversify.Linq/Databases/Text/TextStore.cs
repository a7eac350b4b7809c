using System.Data.Common;

namespace Diversify.Linq.Databases;

/// <summary>
/// The SQL of one text index. Triggers append the keys of changed rows to a pending table, and do nothing else; a
/// pending row without a key means that any row may have changed. A refresh moves them into the rows and words, and
/// advances the state.
/// </summary>
internal abstract class TextStore(TextIndexShape shape)
{
    /// <summary>What <see cref="StateQuery"/> reads of the state table and of the pending table.</summary>
    protected const string StateColumns = "'version', 'fingerprint', 'layout', 'build', 'generations', 'totals'";
    protected const string PendingColumns = "'mark', 'k0'";
    private const int ColumnsRead = 8;

    // A new index of fewer rows than this serves at once, with all of them pending.
    private const int FewRows = 10_000;

    public TextIndexShape Shape => shape;

    /// <summary>
    /// One row: version, fingerprint, build, generations, totals; the count of pending rows, of those with a key, and
    /// the sum of their marks; and whether the triggers stand, the tokens are indexed, and rows are hidden from this
    /// user.
    /// </summary>
    public string StateQuery => field ??= $"""
        SELECT s.version, s.fingerprint, s.build, s.generations, s.totals, p.changes, p.keyed, p.marks, {Health}
        FROM {State} AS s, (SELECT count(*) AS changes, count(k0) AS keyed,
          CAST(coalesce(sum(mark), 0) AS bigint) AS marks FROM {Pending}) AS p
        """;

    /// <summary>The id, mark and key of the first <c>@p1</c> pending rows after id <c>@p0</c>.</summary>
    public string PendingQuery =>
        $"SELECT id, mark, {PendingKey} FROM {Pending} WHERE id > @p0 AND k0 IS NOT NULL ORDER BY id LIMIT @p1";

    /// <summary>
    /// The words that changed after generation <c>@p0</c>, with their classes; and a null unless the generations are
    /// still <c>@p1</c>, in build <c>@p2</c>.
    /// </summary>
    public string WordsQuery => $"""
        SELECT word, classes FROM {Words} WHERE generation > @p0
        UNION ALL SELECT NULL, NULL FROM {State} WHERE generations <> @p1 OR build <> @p2
        """;

    /// <summary>
    /// Sets generations <c>@p0</c> and totals <c>@p1</c>. It returns a row only if the generations were still
    /// <c>@p2</c>, in build <c>@p3</c>.
    /// </summary>
    public string Advance =>
        $"UPDATE {State} SET generations = @p0, totals = @p1 WHERE generations = @p2 AND build = @p3 RETURNING 1";

    /// <summary>The first <c>@p1</c> keys that match <c>@p0</c>, after a null unless the build is <c>@p2</c>.</summary>
    public string MatchQuery => field ??= $"""
        SELECT NULL FROM {State} WHERE build <> @p2 UNION ALL SELECT * FROM ({Matches("@p0")} LIMIT @p1) AS m
        """;

    /// <summary>For EF to compose on: integer keys that match {0} and are not in list {1}, and list {2}.</summary>
    public string KeysSubquery => field ??= InJoinOrder($"""
        SELECT m.key AS "Value"
        FROM ({AsFormat(Matches)}) AS m
        WHERE m.key NOT IN ({Integers("{1}")}) UNION ALL {Integers("{2}")}
        """);

    /// <summary>For EF to compose on: integer keys that match {0}. It suits many, when nothing is pending.</summary>
    public string PlainKeysSubquery => field ??= $"SELECT m.key AS \"Value\" FROM ({AsFormat(MatchesToJoin)}) AS m";

    /// <summary>The names of the text indexes that watch the first table, each with a statement to unhook it.</summary>
    public abstract string HooksQuery { get; }

    /// <summary>Makes those who create or clear this index take turns, until their transaction ends.</summary>
    public virtual string? Lock => null;

    /// <summary>A condition that holds when the transaction cannot see what others commit after its start.</summary>
    public virtual string? SeesOnlyThePast => null;

    /// <summary>Whether a statement that fails makes the rest of its transaction fail.</summary>
    public virtual bool ErrorsEndTransactions => false;

    protected string State => Part("state");

    protected string Pending => Part("pending");

    protected string Rows => Part("rows");

    protected string Words => Part("words");

    protected IEnumerable<string> KeyColumns => shape.KeyTypes.Select((_, position) => $"k{position}");

    protected abstract string PendingKey { get; }

    protected abstract string Health { get; }

    protected abstract string RandomNumber { get; }

    /// <summary>Counts those of <see cref="StateColumns"/> and <see cref="PendingColumns"/> that exist.</summary>
    protected abstract string ColumnCountQuery { get; }

    /// <summary>A text that differs once another column has taken the name of a watched one.</summary>
    protected virtual string Layout => "''";

    /// <summary>Conditions under which this user may not see every committed row.</summary>
    protected virtual IEnumerable<string> BlindSpots => [];

    private IEnumerable<WatchedTable> Holders => shape.Tables.Where(table => table.HoldsRows);

    /// <summary>Creates it empty. The rows of a small table become pending; a large one is marked as changed.</summary>
    public IEnumerable<string> Create() =>
    [
        $"""
        CREATE TABLE {State} (version integer NOT NULL PRIMARY KEY, fingerprint text NOT NULL, layout text NOT NULL,
          build bigint NOT NULL, generations text NOT NULL, totals text NOT NULL)
        """,
        .. CreateTables(),
        .. shape.Tables.SelectMany(Watch),
        $"""
        INSERT INTO {State}
        VALUES ({TextIndexShape.Version}, '{shape.Fingerprint}', {Layout}, {RandomNumber}, '0', '')
        """,
        .. Holders.Select(table => $"{MakePending(table)} LIMIT {FewRows}"),
        $"INSERT INTO {Pending} (k0) SELECT NULL WHERE "
            + string.Join(" OR ", BlindSpots.Prepend($"(SELECT count(*) FROM {Pending}) >= {FewRows}")),
    ];

    public IEnumerable<string> Drop() =>
        [.. shape.Tables.SelectMany((_, number) => Unwatch(number)), .. DropTables()];

    public virtual IEnumerable<string> DropTables() =>
        new[] { State, Pending, Rows, Words }.Select(table => $"DROP TABLE IF EXISTS {table}");

    /// <summary>Empties it, and makes every row pending.</summary>
    public virtual IEnumerable<string> Restart() =>
    [
        $"UPDATE {State} SET build = {RandomNumber}, generations = '0', totals = ''",
        $"DELETE FROM {Pending}",
        $"DELETE FROM {Rows}",
        $"DELETE FROM {Words}",
        .. Holders.Select(MakePending),
    ];

    /// <summary>Whether a statement failed because a table or column of the index is not there.</summary>
    public abstract bool IsMissing(DbException error);

    public abstract string Write(TokenQuery query);

    /// <summary>A list as one parameter.</summary>
    public abstract object ListOf(IEnumerable<long> numbers);

    /// <summary>Whether <see cref="StateQuery"/> can run; null if nothing that it reads exists.</summary>
    public async ValueTask<bool?> IsReadableAsync(DirectSql sql) =>
        (await sql.ListAsync(ColumnCountQuery).ConfigureAwait(false))[0][0] is long columns and > 0
            ? columns == ColumnsRead
            : null;

    /// <summary>The key and words of those of some rows that it holds.</summary>
    public abstract ValueTask ReadRowsAsync(DirectSql sql, string[] keys, Action<DbDataReader> onRow);

    /// <summary>The word and classes of those of some words that it holds.</summary>
    public abstract ValueTask ReadWordsAsync(DirectSql sql, string[] words, Action<DbDataReader> onRow);

    /// <summary>Removes the rows with the keys <paramref name="gone"/>, and then adds others.</summary>
    public abstract ValueTask WriteRowsAsync(DirectSql sql, string[] gone, List<StoredRow> added);

    public abstract ValueTask WriteWordsAsync(DirectSql sql, Dictionary<string, string> classes, long generation);

    public ValueTask ForgetPendingAsync(DirectSql sql, IEnumerable<long> ids) =>
        sql.RunAsync($"DELETE FROM {Pending} WHERE id IN ({Integers("@p0")})", ListOf(ids));

    /// <summary>Goes before most of the table is written, while no query uses the index.</summary>
    public virtual ValueTask BeginBulkAsync(DirectSql sql) => default;

    /// <summary>Makes the tokens quick to search again.</summary>
    public abstract ValueTask EndBulkAsync(DirectSql sql);

    protected static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    protected virtual string Qualified(string name, string? schema) => Quote(name);

    protected string Part(string part) => Qualified($"{shape.Name}_{part}", shape.Schema);

    protected string PartAsText(string part) => DirectSql.Literal($"{shape.Name}_{part}");

    protected string NameOf(WatchedTable table) => Qualified(table.Name, table.Schema);

    protected abstract IEnumerable<string> CreateTables();

    protected abstract IEnumerable<string> Watch(WatchedTable table, int number);

    protected abstract IEnumerable<string> Unwatch(int number);

    protected abstract string AsPending(string column);

    /// <summary>Selects, as <c>key</c>, the rows that match a parameter from <see cref="Write"/>.</summary>
    protected abstract string Matches(string query);

    /// <summary>The same, in a form that the database may merge into the query around it.</summary>
    protected virtual string MatchesToJoin(string query) => Matches(query);

    /// <summary>A query of keys, in the form in which their rows are quickest to fetch.</summary>
    protected virtual string InJoinOrder(string keys) => keys;

    /// <summary>Selects the numbers of a parameter from <see cref="ListOf"/>.</summary>
    protected abstract string Integers(string list);

    private string MakePending(WatchedTable table) => $"""
        INSERT INTO {Pending} ({string.Join(", ", KeyColumns)})
        SELECT {string.Join(", ", table.Key.Select(column => AsPending($"t.{Quote(column)}")))}
        FROM {NameOf(table)} AS t ORDER BY {string.Join(", ", table.Key.Select(column => $"t.{Quote(column)}"))}
        """;

    private static string AsFormat(Func<string, string> matches) =>
        matches("\0").Replace("{", "{{").Replace("}", "}}").Replace("\0", "{0}");
}
