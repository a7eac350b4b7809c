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
        (string, string) Trigger(string name, string when, string body) => (
            HookName($"{name}{source}"),
            $"CREATE TRIGGER {Quote(HookName($"{name}{source}"), Place.Schema)} {when} ON {Quote(table.Name)} {body}; END");

        // A null foreign key leads to no owner, while an entry without a key would say that anything may have changed.
        string Append(string row, string from = "", params IEnumerable<string> tests) =>
            $"INSERT INTO {Quote($"{Shape.Name}_log")} (source, {KeyColumnsOf(table)}) "
            + $"SELECT {source}, {string.Join(", ", table.Key.Select(column => $"{row}.{Quote(column)}"))}{from}"
            + string.Concat(tests.Concat(table.IsRelated ? [$"{row}.{Quote(table.Key[0])} IS NOT NULL"] : [])
                .Select((test, place) => $" {(place == 0 ? "WHERE" : "AND")} ({test})"));
        List<(string, string)> triggers =
        [
            Trigger("insert", "AFTER INSERT", $"BEGIN {Append("new")}"),
            Trigger("delete", "AFTER DELETE", $"BEGIN {Append("old")}"),
            Trigger("update", "AFTER UPDATE",
                $"WHEN {Differs(table.Key.Concat(table.Columns))} BEGIN {Append("new")}; {Append("old", "", Differs(table.Key))}"),
        ];

        // REPLACE fires no delete trigger, and the row that it replaces may have had another owner.
        var isReplaced = table.PrimaryKey.Select(column => $"t.{Quote(column)} = new.{Quote(column)}");
        return table.Key.All(table.PrimaryKey.Contains)
            ? triggers
            : [.. triggers, Trigger("replace", "BEFORE INSERT", $"BEGIN {Append("t", $" FROM {Quote(table.Name)} AS t", isReplaced)}")];
    });

    public override LogHead HeadOf(ReadOnlySpan<object?> values)
    {
        var last = new EntryId((long?)values[0] ?? 0, (string?)values[1] ?? "");
        return new(new(last, last.At + 1, []), last.At + 1, EndsAtAnchor: true);
    }

    protected override string NameOf(string table, string? schema) => Quote(table, Place.Schema);

    protected override string AppendAll(WatchedTable table, int source) =>
        $"INSERT INTO {Table} (time, source, {KeyColumnsOf(table)}) SELECT 0, {source}, {KeyOf(table)} "
        + $"FROM {NameOf(table)} AS t WHERE t.{Quote(table.Key[0])} IS NOT NULL";

    protected override string Compared(string comparison, string at, string mark) =>
        $"at {comparison} {at}{(comparison == "=" ? $" AND {MarkText} = {mark}" : "")}";

    protected override string Delete(string entries) => $"DELETE FROM {Table} WHERE at IN (SELECT at {entries})";

    protected override (string Sql, object[] Parameters) Unread(LogPosition position, LogHead head, int? limit) =>
        ($"SELECT * FROM {Table} WHERE at >= @p0 AND at < @p1 ORDER BY at LIMIT @p2", [position.Next, head.Horizon, limit ?? -1]);

    protected override string Typed(string logged, int source, int part) => logged;

    protected override string BytesOf(string column) => $"octet_length({column})";

    private static string Differs(IEnumerable<string> columns) =>
        string.Join(" OR ", columns.Select(column => $"old.{Quote(column)} IS NOT new.{Quote(column)} COLLATE BINARY"));
}
