using System.Runtime.CompilerServices;
using static Diversify.Linq.Databases.IndexNames;

namespace Diversify.Linq.Databases;

/// <summary>SQLite keeps the text that made each object, and rewrites it when a name changes. So texts are compared.</summary>
internal sealed class SqliteIndexCatalogue : IndexCatalogue
{
    private const string Main = "main";

    private static readonly ConditionalWeakTable<IndexShape, Expected> ExpectedOf = [];

    public override Maintenance Maintenance { get; } = new SqliteMaintenance();

    public override TextStore StoreFor(IndexShape shape, IndexPlace place) => new SqliteTextStore(new(shape, place));

    public override async ValueTask<IndexInspection> InspectAsync(DirectSql sql, IndexShape shape, bool isForQuery)
    {
        var expected = ExpectedOf.GetOrAdd(shape, static shape => new(new(new(shape, IndexPlace.Unknown))));
        var (schema, texts) = (Main, await TextsAsync(Main).ConfigureAwait(false));
        if (texts.Count == 0 && (schema = await SchemaOfAsync(sql, shape.Tables[0].Name).ConfigureAwait(false)) != Main)
        {
            texts = await TextsAsync(schema).ConfigureAwait(false);
        }

        bool IsThere((string Name, string? Sql) wanted) =>
            texts.Exists(found => found.Name == wanted.Name && found.Sql == (wanted.Sql ?? found.Sql));
        return new(schema == Main ? expected.InMain : StoreFor(shape, new(schema)))
        {
            HasTables = expected.Tables.TrueForAll(IsThere),
            IsWatched = expected.Triggers.TrueForAll(IsThere),
        };

        ValueTask<List<(string Name, string Sql)>> TextsAsync(string schema) => sql.ListAsync(
            $"SELECT name, sql FROM {Quote(schema)}.sqlite_master WHERE {expected.IsWanted}",
            reader => (reader.GetString(0), reader.GetString(1)));
    }

    public override async ValueTask<(ObstacleKind Kind, string Name)?> ObstacleAsync(DirectSql sql, IndexShape shape)
    {
        var schema = await SchemaOfAsync(sql, shape.Tables[0].Name).ConfigureAwait(false);
        foreach (var table in shape.Tables)
        {
            var columns = await sql.ListAsync(
                "SELECT name FROM pragma_table_xinfo(@p0, @p1)", reader => reader.GetString(0), table.Name, schema).ConfigureAwait(false);
            if (table.Key.Concat(table.Columns).Except(columns, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } missing)
            {
                return (ObstacleKind.MissingColumn, $"{table.Name}.{missing}");
            }

            var isOther = $"SELECT 1 FROM {Quote(schema)}.sqlite_master WHERE name = @p0 COLLATE NOCASE AND rootpage = 0";
            if (await sql.ValueAsync(isOther, table.Name).ConfigureAwait(false) is not null)
            {
                return (ObstacleKind.NotLocal, table.Name);
            }
        }

        return null;
    }

    public override IEnumerable<string> InSchemaOf(IndexShape shape, IEnumerable<string> drops, IEnumerable<string> creations) =>
        [.. drops, .. creations];

    public override IEnumerable<string> DropFormatOne(IndexShape shape)
    {
        string Named(string part) => Quote($"{TablePrefix}{StemOfFormatOne(shape.Label)}_{part}", Main);
        return
        [
            .. shape.Tables.SelectMany((_, source) => ((string[])["insert", "update", "delete"])
                .Select(change => $"DROP TRIGGER IF EXISTS {Named($"{change}{source}")}")),
            .. ((string[])["state", "pending", "rows", "words", "tokens"]).Select(part => $"DROP TABLE IF EXISTS {Named(part)}"),
        ];
    }

    // Only where it is needed, since a connection in defensive mode may not write to the tables of FTS5.
    public override async ValueTask<List<string>> MendingAsync(DirectSql sql, string table)
    {
        var (schema, statements) = (await SchemaOfAsync(sql, table).ConfigureAwait(false), new List<string>());
        var names = (await ObjectsAsync(sql, table, schema).ConfigureAwait(false)).ConvertAll(found => found.Name);
        foreach (var tokens in names.Where(name => names.Contains($"{name}_config") && names.Contains($"{name}_data")))
        {
            if (await sql.ValueAsync($"SELECT {SqliteTextStore.CanOpen(tokens, schema)}").ConfigureAwait(false) is 0L)
            {
                statements.Add(SqliteTextStore.Reopen(tokens, schema));
            }
        }

        return statements;
    }

    protected override async ValueTask<List<StoredObject>> ObjectsAsync(DirectSql sql, string table, string? schema)
    {
        var home = await SchemaOfAsync(sql, table).ConfigureAwait(false);
        return await sql.ListAsync(
            $"""
            SELECT name, type = 'table', tbl_name = @p0 COLLATE NOCASE FROM {Quote(home)}.sqlite_master
            WHERE type IN ('table', 'trigger') AND name GLOB '_diversify*'
            """,
            reader =>
            {
                var (name, isTable) = (reader.GetString(0), reader.GetBoolean(1));
                var drop = $"DROP {(isTable ? "TABLE" : "TRIGGER")} IF EXISTS {Quote(name, home)}";
                return new StoredObject(name, Quote(name, home), drop, isTable, reader.GetBoolean(2));
            },
            table).ConfigureAwait(false);
    }

    /// <summary>The attached database in which SQLite finds a table that a query does not qualify.</summary>
    private static async ValueTask<string> SchemaOfAsync(DirectSql sql, string table) => (string?)await sql.ValueAsync(
        "SELECT d.name FROM pragma_database_list AS d WHERE EXISTS (SELECT 1 FROM pragma_table_info(@p0, d.name)) ORDER BY d.seq",
        table).ConfigureAwait(false) ?? Main;

    private sealed class Expected
    {
        public Expected(SqliteTextStore store)
        {
            var log = (SqliteChangeLog)store.Log;
            Tables = [.. store.Tables().Where(table => log.Shape.StoresText || table.Sql == log.CreateTable())];
            Triggers = [.. log.Triggers().Select(trigger => (trigger.Name, (string?)trigger.Sql))];
            InMain = new(new(log.Shape, new(Main)));
            IsWanted = $"name IN ({string.Join(", ", Tables.Concat(Triggers).Select(wanted => DirectSql.Literal(wanted.Name)))}) "
                + $"OR name = {DirectSql.Literal(log.Shape.Tables[0].Name)} COLLATE NOCASE";
        }

        public List<(string Name, string? Sql)> Tables { get; }

        public List<(string Name, string? Sql)> Triggers { get; }

        public SqliteTextStore InMain { get; }

        /// <summary>A test for those, and for the watched table.</summary>
        public string IsWanted { get; }
    }
}
