using System.Data.Common;
using System.Globalization;
using System.Text.RegularExpressions;
using static Diversify.Linq.Databases.IndexNames;

namespace Diversify.Linq.Databases;

/// <summary>
/// A text index in GIN. Its vectors hold our tokens as they are, so no parser or dictionary applies. The build is part of
/// every key, so what a restore or a publisher brings in collides with nothing.
/// </summary>
internal sealed partial class PostgreSqlTextStore(PostgreSqlChangeLog log) : TextStore(log)
{
    /// <summary>The columns of its three tables.</summary>
    public const int FixedColumns = 7 + 5 + 4;

    // A tsvector holds 1 MB, and a character may take five bytes.
    private const int MostCharactersInVector = 150_000;

    // It starts workers for a plain join, which fewer rows than this do not repay.
    public override int FewestKeysJoinedPlainly => 50_000;

    public override string BytesQuery =>
        $"SELECT {string.Join(" + ", new[] { Log.Table, Rows, Words }.Select(table => $"pg_total_relation_size({ClassOf(table)})"))}";

    protected override string Contents =>
        $"(SELECT key FROM {Rows} ORDER BY 1 LIMIT 1) IS NOT NULL, (SELECT word FROM {Words} ORDER BY 1 LIMIT 1) IS NOT NULL, true";

    protected override string RandomNumber => "hashtextextended(gen_random_uuid()::text, 0)";

    private string KeyType => Shape.HasIntegerKey ? "bigint" : "text";

    // Without fastupdate a search never has a list of recent entries to scan.
    private string IndexTokens => $"CREATE INDEX {Quote($"{Shape.Name}_tokens")} ON {Rows} USING gin (tokens) WITH (fastupdate = off)";

    public override IEnumerable<string> CreateTables() =>
    [
        $"CREATE TABLE {State} (build bigint PRIMARY KEY, {StateColumns})",
        Log.CreateTable(),
        $"CREATE TABLE {Rows} (key {KeyType}, build bigint, part smallint, words text, tokens tsvector, PRIMARY KEY (key, build, part))",
        $"""
        CREATE TABLE {Words} (word text COLLATE "C", build bigint, classes text, generation bigint, PRIMARY KEY (word, build))
        WITH (fillfactor = 50)
        """,
        IndexTokens,
    ];

    public override IEnumerable<string> DeleteOthers(long build) =>
    [
        .. new[] { State, Rows, Words }.Select(table => FormattableString.Invariant($"DELETE FROM {table} WHERE build <> {build}")),
        log.DeleteForeign,
    ];

    public override bool Splits(int tokenCharacters) => tokenCharacters > MostCharactersInVector;

    // GIN tests every token for each row that matches, at about 20 ns.
    public override double CostOfAll(TokenQuery query, double rows) => query.CostOn(rows) + (query.Tokens * query.Share * rows * 0.02);

    public override string Write(TokenQuery query) => Encoded(query.Write('\'', ":*", " & ", " | ", " & !"));

    public override object ListOf(IEnumerable<long> numbers) => numbers.ToArray();

    public override ValueTask<List<(string Word, string Classes)>> ReadWordsAsync(DirectSql sql, long build, string[] words) =>
        sql.ListAsync(
            $"SELECT word, classes FROM {Words} WHERE word = ANY (@p0) AND {IsOf("@p1")}",
            reader => (Decoded(reader.GetString(0)), reader.GetString(1)),
            Array.ConvertAll(words, Encoded),
            build);

    public override ValueTask WriteRowsAsync(DirectSql sql, long build, string[] gone, List<StoredRow> added)
    {
        List<(string Key, int Part, string? Words, string Tokens)> parts =
        [
            .. added.SelectMany(row => PartsOf(row.Tokens)
                .Select((tokens, part) => (row.Key, part, part == 0 ? Encoded(row.Words) : null, Encoded(tokens)))),
        ];
        return sql.RunAsync(
            $"""
            DELETE FROM {Rows} WHERE key = ANY (@p0::{KeyType}[]) AND {IsOf("@p1")};
            INSERT INTO {Rows} SELECT key::{KeyType}, @p1, part, words, array_to_tsvector(string_to_array(tokens, ' '))
            FROM unnest(@p2, @p3, @p4, @p5) AS added (key, part, words, tokens);
            """,
            gone,
            build,
            parts.Select(part => part.Key).ToArray(),
            parts.Select(part => part.Part).ToArray(),
            parts.Select(part => part.Words).ToArray(),
            parts.Select(part => part.Tokens).ToArray());
    }

    public override ValueTask WriteWordsAsync(DirectSql sql, long build, Dictionary<string, string> classes, long generation) =>
        sql.RunAsync(
            $"""
            INSERT INTO {Words} SELECT word, @p2, classes, @p3 FROM unnest(@p0, @p1) AS changed (word, classes)
            ON CONFLICT (word, build) DO UPDATE SET classes = excluded.classes, generation = excluded.generation
            """,
            classes.Keys.Select(Encoded).ToArray(),
            classes.Values.ToArray(),
            build,
            generation);

    // Building GIN at the end is many times faster than adding to it, but only the owner may.
    public override async ValueTask<bool> BeginBulkAsync(DirectSql sql) =>
        await sql.ValueAsync($"SELECT pg_has_role(relowner, 'USAGE') FROM pg_class WHERE oid = {ClassOf(Rows)}").ConfigureAwait(false) is true
        && await Maintenance.RunAsync(sql, [$"DROP INDEX IF EXISTS {Log.Part("tokens")}"]).ConfigureAwait(false);

    public override async ValueTask<bool> EndBulkAsync(DirectSql sql, bool isFirst)
    {
        var isMissing = await sql.ValueAsync($"SELECT {ClassOf(Log.Part("tokens"))} IS NULL").ConfigureAwait(false) is true;
        await sql.RunAsync($"{(isMissing ? $"{IndexTokens}; " : "")}ANALYZE (SKIP_LOCKED) {Rows} (key, build)").ConfigureAwait(false);
        return false;
    }

    protected override string Decoded(string stored) => Log.Place.HoldsUnicode
        ? stored
        : Escaped().Replace(stored, code => $"{(char)int.Parse(code.ValueSpan[1..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)}");

    // Not an equality, for which stale statistics could make the planner walk the primary key.
    protected override string IsOf(string build) => $"build IS NOT DISTINCT FROM {build}";

    protected override ValueTask<List<TRow>> ListRowsAsync<TRow>(
        DirectSql sql, long build, string[] keys, string value, Func<DbDataReader, TRow> map) => sql.ListAsync(
        $"SELECT key::text, {value} FROM {Rows} AS r WHERE key = ANY (@p0::{KeyType}[]) AND part = 0 AND {IsOf("@p1")}", map, keys, build);

    protected override string Matches(string query, string build) => $"SELECT key FROM ({MatchesToJoin(query, build)} OFFSET 0) AS found";

    // As a subquery, the tokens are hidden from the planner, which would scan the table for a common one.
    protected override string MatchesToJoin(string query, string build) =>
        $"SELECT key FROM {Rows} WHERE tokens @@ (SELECT {query}::tsquery) AND {IsOf(build)}";

    // Otherwise it would hash the keys to make them distinct, and fetch their rows in no order.
    protected override string InJoinOrder(string keys) => $"SELECT DISTINCT * FROM ({keys}) AS keys ORDER BY 1";

    protected override string Integers(string list) => $"SELECT unnest({list})";

    private static string ClassOf(string name) => $"to_regclass({DirectSql.Literal(name)})";

    [GeneratedRegex("[^\0-\x7f]")]
    private static partial Regex NotAscii();

    [GeneratedRegex("~[0-9a-f]{4}")]
    private static partial Regex Escaped();

    /// <summary>Folding can give a letter that the database's encoding lacks, such as the Greek μ for a LATIN1 µ.</summary>
    private string Encoded(string text) =>
        Log.Place.HoldsUnicode ? text : NotAscii().Replace(text, letter => $"~{(int)letter.ValueSpan[0]:x4}");

    private IEnumerable<string> PartsOf(string tokens)
    {
        if (!Splits(tokens.Length))
        {
            yield return tokens;
            yield break;
        }

        for (var start = 0; start < tokens.Length;)
        {
            var end = start + MostCharactersInVector >= tokens.Length
                ? tokens.Length
                : tokens.LastIndexOf(' ', start + MostCharactersInVector);
            yield return $"{SplitToken} {tokens[start..end]}";
            start = end + 1;
        }
    }
}
