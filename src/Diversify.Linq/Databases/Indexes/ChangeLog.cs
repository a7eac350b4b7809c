using System.Data.Common;

namespace Diversify.Linq.Databases;

/// <summary>One entry of a change log.</summary>
/// <param name="Id">Its place.</param>
/// <param name="Key">The key of the row that changed; empty if a related row did, and null if any row may have.</param>
/// <param name="Bytes">The size of that row's watched columns now.</param>
internal sealed record LogEntry(EntryId Id, object?[]? Key, long Bytes)
{
    /// <summary>Whether it stands for the rows that <see cref="ChangeLog.OwnersAsync"/> finds.</summary>
    public bool IsOfRelatedRow => Key is [];
}

/// <summary>
/// The change log of one declaration. Triggers append the number of a watched table and the key of its changed row, and
/// do nothing else. Any number of readers follow it, each from its own <see cref="LogPosition"/>. Nothing in it can
/// collide, so no reset, restore or replication makes a trigger fail.
/// </summary>
internal abstract class ChangeLog(IndexShape shape, IndexPlace place)
{
    /// <summary>How long an entry stays for other readers, after the stored index has taken it in.</summary>
    protected const int KeptMinutes = 60;

    private const int MostTrimmedAtOnce = 50_000;

    public IndexShape Shape => shape;

    public IndexPlace Place => place;

    public string Table => Part("log");

    /// <summary>The values that <see cref="HeadOf"/> reads.</summary>
    public abstract string HeadColumns { get; }

    /// <summary>An entry's mark as text.</summary>
    public abstract string MarkText { get; }

    /// <summary>A text that differs after anything by which a row may have changed without an entry.</summary>
    public virtual string Stamp => "''";

    /// <summary>A test that every watched table is of a kind that can be watched.</summary>
    public virtual string CanWatch => "1 = 1";

    /// <summary>A test that the caller may not see every committed row.</summary>
    public virtual string MayMissRows => "1 = 0";

    /// <summary>Appends an entry that is no change, for a position to be anchored on.</summary>
    public abstract string AppendStart { get; }

    protected IEnumerable<string> KeyColumns =>
        Enumerable.Range(0, shape.Tables.Max(table => table.Key.Count)).Select(position => $"k{position}");

    /// <summary>A test that an entry is older than <see cref="KeptMinutes"/>.</summary>
    protected abstract string IsOld { get; }

    public string Part(string part) => IndexNames.Quote($"{shape.Name}_{part}", place.Schema);

    public abstract string CreateTable();

    public abstract IEnumerable<string> Watch();

    public abstract IEnumerable<string> Unwatch();

    /// <summary>Appends the keys of the table's rows in their order, as entries that are already old.</summary>
    public IEnumerable<string> AppendAll(int? limit) => shape.Tables.Index().Where(table => table.Item.HoldsRows).Select(
        table => $"{AppendAll(table.Item, table.Index)} ORDER BY {KeyOf(table.Item)}{(limit is null ? "" : $" LIMIT {limit}")}");

    public abstract LogHead HeadOf(ReadOnlySpan<object?> values);

    /// <summary>A test that the entry with this number and this mark as text is there.</summary>
    public string Holds(string at, string mark) => $"EXISTS (SELECT 1 FROM {Table} WHERE {Compared("=", at, mark)})";

    public async ValueTask<bool> HoldsAsync(DirectSql sql, EntryId entry) =>
        await sql.ValueAsync($"SELECT 1 WHERE {Holds("@p0", "@p1")}", entry.At, entry.Mark).ConfigureAwait(false) is not null;

    /// <summary>The first unread entries, in order.</summary>
    /// <param name="sql">The connection.</param>
    /// <param name="position">The reader's.</param>
    /// <param name="head">Where to stop.</param>
    /// <param name="limit">How many at most.</param>
    /// <param name="readKey">Reads a key from some column on.</param>
    public ValueTask<List<LogEntry>> ReadAsync(
        DirectSql sql, LogPosition position, LogHead head, int limit, Func<DbDataReader, int, object?[]> readKey)
    {
        var (entries, parameters) = Unread(position, head, limit);
        var key = LoggedKey(source: 0, isOfSource: $"l.source < {shape.Tables.Count(table => !table.IsRelated)}");
        return sql.ListAsync(
            $"SELECT at, {MarkText}, {Bytes(key)}, l.k0 IS NULL, {string.Join(", ", key)} FROM ({entries}) AS l ORDER BY at, l.mark",
            reader => new LogEntry(
                new(reader.GetInt64(0), reader.GetString(1)),
                reader.GetBoolean(3) ? null : reader.IsDBNull(4) ? [] : readKey(reader, 4),
                reader.GetInt64(2)),
            parameters);
    }

    /// <summary>
    /// The indexed rows that now reach a related row which changed, each once and without a place in the log. One that has
    /// stopped reaching it was logged for that, or reaches a nearer row that was.
    /// </summary>
    /// <param name="sql">The connection.</param>
    /// <param name="position">The reader's.</param>
    /// <param name="head">What <see cref="ReadAsync"/> was given.</param>
    /// <param name="last">The last entry that it gave.</param>
    /// <param name="limit">How many rows at most.</param>
    /// <param name="readKey">Reads a key from some column on.</param>
    public ValueTask<List<LogEntry>> OwnersAsync(
        DirectSql sql, LogPosition position, LogHead head, EntryId last, int limit, Func<DbDataReader, int, object?[]> readKey)
    {
        var (entries, parameters) = Unread(position, head with { Horizon = Math.Min(head.Horizon, last.At + 1) }, limit: null);
        var owners = shape.Tables.Index().Where(table => table.Item.IsRelated).Select(each =>
        {
            var (source, way) = (each.Index, each.Item.Way);
            var logged = LoggedKey(source, $"l.source = {source}").Select((value, part) => $"{value} AS k{part}");
            var joins = Enumerable.Range(0, way.Count).Reverse().Select(hop => $" JOIN {NameOf(way[hop].Name, way[hop].Schema)} AS w{hop} ON "
                + AreEqual(Of($"w{hop}", way[hop].From),
                    hop + 1 < way.Count ? Of($"w{hop + 1}", way[hop + 1].Key) : KeyColumns.Select(part => $"c.{part}")));
            return $"SELECT DISTINCT {string.Join(", ", Of("w0", way[0].Key).Select((column, part) => $"{column} AS k{part}"))} "
                + $"FROM (SELECT DISTINCT {string.Join(", ", logged)} FROM listed AS l WHERE l.source = {source}) AS c{string.Concat(joins)}";
        });
        List<string> key = [.. shape.Tables[0].Key.Select((_, part) => $"o.k{part}")];
        return sql.ListAsync(
            $"""
            WITH listed AS (SELECT * FROM ({entries}) AS l WHERE {Compared("<=", $"@p{parameters.Length}", $"@p{parameters.Length + 1}")})
            SELECT {Bytes(key)}, {string.Join(", ", key)} FROM ({string.Join(" UNION ", owners)} LIMIT @p{parameters.Length + 2}) AS o
            """,
            reader => new LogEntry(default, readKey(reader, 1), reader.GetInt64(0)),
            [.. parameters, last.At, last.Mark, limit]);
    }

    /// <summary>How many entries are unread, as far as a limit, and whether one of those says that any row may have changed.</summary>
    public async ValueTask<(long Entries, bool HasKeyless)> CountAsync(
        DirectSql sql, LogPosition position, LogHead head, int? limit = null)
    {
        var (entries, parameters) = Unread(position, head, limit);
        var counts = await sql.ListAsync(
            $"SELECT count(*), count(k0) FROM ({entries}) AS l",
            reader => (reader.GetInt64(0), reader.GetInt64(1) < reader.GetInt64(0)),
            parameters).ConfigureAwait(false);
        return counts[0];
    }

    /// <summary>
    /// Removes some of the old entries before an anchor; true if there may be more. The newest of them stays, as the
    /// anchor of readers who have had nothing to read since.
    /// </summary>
    public async ValueTask<bool> TrimAsync(DirectSql sql, EntryId anchor)
    {
        var last = await sql.ListAsync(
            $"""
            SELECT at, {MarkText} FROM (
              SELECT at, mark FROM {Table} WHERE {Compared("<=", "@p0", "@p1")} AND {IsOld} ORDER BY at DESC, mark DESC LIMIT 1) AS l
            """,
            anchor.At,
            anchor.Mark).ConfigureAwait(false);
        var first = $"FROM {Table} WHERE {Compared("<", "@p0", "@p1")} ORDER BY at, mark LIMIT {MostTrimmedAtOnce}";
        return last is [var bound]
            && (await sql.ListAsync($"{Delete(first)} RETURNING 1", _ => 0, bound).ConfigureAwait(false)).Count == MostTrimmedAtOnce;
    }

    protected static string KeyOf(WatchedTable table) =>
        string.Join(", ", table.Key.Select(column => $"t.{IndexNames.Quote(column)}"));

    protected string HookName(string part) => $"{IndexNames.HookPrefix}{shape.Stem}_{part}";

    protected string KeyColumnsOf(WatchedTable table) => string.Join(", ", KeyColumns.Take(table.Key.Count));

    protected string NameOf(WatchedTable table) => NameOf(table.Name, table.Schema);

    protected abstract string NameOf(string table, string? schema);

    /// <summary>An INSERT that selects from the table as <c>t</c>.</summary>
    protected abstract string AppendAll(WatchedTable table, int source);

    /// <summary>Compares an entry's place with that of another.</summary>
    protected abstract string Compared(string comparison, string at, string mark);

    /// <summary>Deletes the entries of a statement that lacks only its SELECT list.</summary>
    protected abstract string Delete(string entries);

    /// <summary>Selects the unread entries; with a limit, the first of them.</summary>
    protected abstract (string Sql, object[] Parameters) Unread(LogPosition position, LogHead head, int? limit);

    /// <summary>A logged value, in the type of its column.</summary>
    protected abstract string Typed(string logged, int source, int part);

    protected abstract string BytesOf(string column);

    private static IEnumerable<string> Of(string row, IEnumerable<string> columns) => columns.Select(column => $"{row}.{IndexNames.Quote(column)}");

    private static string AreEqual(IEnumerable<string> left, IEnumerable<string> right) =>
        string.Join(" AND ", left.Zip(right, (one, other) => $"{one} = {other}"));

    /// <summary>The key of entry <c>l</c>. Other sources have keys of other types, so theirs are null.</summary>
    private List<string> LoggedKey(int source, string isOfSource) =>
        [.. shape.Tables[source].Key.Select((_, part) => Typed($"CASE WHEN {isOfSource} THEN l.k{part} END", source, part))];

    /// <summary>The size of all that the indexed row with a key reads.</summary>
    private string Bytes(List<string> key) => string.Join(" + ", shape.Tables.Where(table => table.Columns.Count > 0).Select(table =>
    {
        List<Hop> way = [.. table.Way, new(table.Name, table.Schema, table.Key, [])];
        var sizes = Of($"w{way.Count - 1}", table.Columns).Select(column => $"coalesce({BytesOf(column)}, 0)");
        var tests = way.Select((hop, step) => AreEqual(Of($"w{step}", hop.Key), step == 0 ? key : Of($"w{step - 1}", way[step - 1].From)));
        return $"coalesce((SELECT CAST(sum({string.Join(" + ", sizes)}) AS bigint) "
            + $"FROM {string.Join(", ", way.Select((hop, step) => $"{NameOf(hop.Name, hop.Schema)} AS w{step}"))} "
            + $"WHERE {string.Join(" AND ", tests)}), 0)";
    }));
}
