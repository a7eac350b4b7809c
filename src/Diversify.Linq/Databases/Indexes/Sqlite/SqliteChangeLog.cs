using static Diversify.Linq.Databases.IndexNames;

namespace Diversify.Linq.Databases;

/// <summary>With one writer at a time, an entry's row id is its place in the order of commits.</summary>
internal sealed class SqliteChangeLog(IndexShape shape, IndexPlace place) : ChangeLog(shape, place)
{
    public override string HeadColumns =>
        $"(SELECT max(at) FROM {Table}), (SELECT {MarkText} FROM {Table} ORDER BY at DESC LIMIT 1)";

    public override string MarkText => "CAST(mark AS text)";

    public override string AppendStart => $"INSERT INTO {Table} (time) VALUES (0)";

    protected override string IsOld => $"time < julianday('now', '-{KeptMinutes} minutes')";

    // The row id is declared so that it outlasts a VACUUM. Only a restored entry can name one that is taken.
    public override string CreateTable() =>
        $"CREATE TABLE {Table} (at INTEGER PRIMARY KEY ON CONFLICT REPLACE, mark DEFAULT (random()), "
        + $"time DEFAULT (julianday('now')), source, {string.Join(", ", KeyColumns)})";

    // SQLite would create a trigger on a column that is not there, and then fail every update.
    public override IEnumerable<string> Watch() =>
    [
        .. Shape.Tables.Select(table =>
            $"SELECT {string.Join(", ", table.Key.Concat(table.Columns).Select(column => $"t.{Quote(column)}"))} "
            + $"FROM {NameOf(table)} AS t WHERE 0"),
        .. Triggers().Select(trigger => trigger.Sql),
    ];

    public override IEnumerable<string> Unwatch() =>
        Triggers().Select(trigger => $"DROP TRIGGER IF EXISTS {Quote(trigger.Name, Place.Schema)}");

    /// <summary>Each is one line, so that the text which SQLite keeps can be compared with it.</summary>
    public IEnumerable<(string Name, string Sql)> Triggers() => Shape.Tables.SelectMany<WatchedTable, (string, string)>((table, source) =>
    {
        (string, string) Trigger(string change, string body) => (
            HookName($"{change}{source}"),
            $"CREATE TRIGGER {Quote(HookName($"{change}{source}"), Place.Schema)} AFTER {change.ToUpperInvariant()} "
            + $"ON {Quote(table.Name)} {body}; END");
        string Append(string row) => $"INSERT INTO {Quote($"{Shape.Name}_log")} (source, {KeyColumnsOf(table)}) "
            + $"SELECT {source}, {string.Join(", ", table.Key.Select(column => $"{row}.{Quote(column)}"))}";
        return
        [
            Trigger("insert", $"BEGIN {Append("new")}"),
            Trigger("delete", $"BEGIN {Append("old")}"),
            Trigger(
                "update",
                $"WHEN {Differs(table.Key.Concat(table.Columns))} BEGIN {Append("new")}; {Append("old")} WHERE {Differs(table.Key)}"),
        ];
    });

    public override LogHead HeadOf(ReadOnlySpan<object?> values)
    {
        var last = new EntryId((long?)values[0] ?? 0, (string?)values[1] ?? "");
        return new(new(last, last.At + 1, []), last.At + 1, EndsAtAnchor: true);
    }

    protected override string NameOf(WatchedTable table) => Quote(table.Name, Place.Schema);

    protected override string AppendAll(WatchedTable table, int source) =>
        $"INSERT INTO {Table} (time, source, {KeyColumnsOf(table)}) SELECT 0, {source}, {KeyOf(table)} "
        + $"FROM {NameOf(table)} AS t WHERE t.{Quote(table.Key[0])} IS NOT NULL";

    protected override string Compared(string comparison, string at, string mark) =>
        $"at {comparison} {at}{(comparison == "=" ? $" AND {MarkText} = {mark}" : "")}";

    protected override string Delete(string entries) => $"DELETE FROM {Table} WHERE at IN (SELECT at {entries})";

    protected override (string Sql, object[] Parameters) Unread(LogPosition position, LogHead head, int? limit) =>
        ($"SELECT * FROM {Table} WHERE at >= @p0 AND at < @p1 ORDER BY at LIMIT @p2", [position.Next, head.Horizon, limit ?? -1]);

    protected override string LoggedKey(int part) => $"l.k{part}";

    protected override string BytesOf(string column) => $"octet_length({column})";

    private static string Differs(IEnumerable<string> columns) =>
        string.Join(" OR ", columns.Select(column => $"old.{Quote(column)} IS NOT new.{Quote(column)} COLLATE BINARY"));
}
