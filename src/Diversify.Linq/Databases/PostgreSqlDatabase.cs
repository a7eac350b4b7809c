using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Databases;

/// <summary>PostgreSQL, through Npgsql.</summary>
internal sealed class PostgreSqlDatabase : Database
{
    public override bool CanClamp => true;

    public override bool ComputesAsDotNet => true;

    public override bool TakesLists => true;

    public override bool JoinsStrings => true;

    public override Catalogue Catalogue { get; } = new PostgreSqlCatalogue();

    // It takes columns as independent, and so passes the index over, or starts workers, which takes about 10 ms. In an opaque
    // range it expects 0.5% of the rows (DEFAULT_RANGE_INEQ_SEL), so that pays where the range holds far more.
    public override bool OverratesRange(double share, double cost) => share > 0.02 && cost < 20_000;

    public override IndexCatalogue Indexes { get; } = new PostgreSqlIndexCatalogue();

    /// <summary>Seconds since 1970 as microseconds. The drivers store the first and last dates as infinities.</summary>
    public static SqlExpression Epoch(Sql sql, SqlExpression time, Type type)
    {
        var seconds = sql.Call<double>("date_part", sql.Constant("epoch"), time);
        var count = sql.Call<double>("round", sql.Factory.Multiply(seconds, sql.Constant(1e6)));
        if (IsTimeOfDay(type))
        {
            return count;
        }

        var last = type == typeof(DateOnly)
            ? NumberLine.OfTime<DateOnly>(DateOnly.MaxValue)
            : NumberLine.OfTime<DateTime>(DateTime.MaxValue);
        return sql.Factory.Case(
            [
                new(sql.Call<bool>("isfinite", time), count),
                new(sql.Factory.Equal(sql.Cast<string>(time), sql.Constant("infinity")), sql.Constant(last)),
                new(sql.Factory.IsNotNull(time), sql.Constant(NumberLine.OfTime<DateTime>(DateTime.MinValue))),
            ],
            elseResult: null);
    }

    public override Expression[]? SortKeysFor(Expression value, RelationalTypeMapping? mapping, bool hasFunctions) =>
        mapping.Is("xid", "cid") ? [AsText(value).ConvertTo(typeof(object)).ConvertTo(typeof(long))]
        : !mapping.Is("xml", "json", "point") ? null
        : value.Type == typeof(string) ? []
        : [AsText(value)];

    // Both sort highest. See https://www.postgresql.org/docs/current/datatype-numeric.html#DATATYPE-FLOAT.
    public override SortKey? HighestFirst(Expression number) => new SortKey(Expression.Negate(number));

    // NaN is above infinity, and null passes no test.
    public override Expression IsNumber(Expression number, Func<double, Expression>? parameter) =>
        Expression.LessThanOrEqual(
            number, parameter?.Invoke(double.PositiveInfinity) ?? Expression.Constant(double.PositiveInfinity));

    public override bool NeedsOwnCast(Type type, RelationalTypeMapping mapping) =>
        mapping.Is("money") || base.NeedsOwnCast(type, mapping);

    public override Expression Arithmetic(Expression node) => TruncatedCasts.In(node);

    // Before version 18, LIKE is an error under a nondeterministic collation.
    public override string SubstringCollation => "C";

    public override ValueTask<bool> IsInTransactionAsync(DirectSql sql) =>
        sql.GivesSameTwiceAsync("SELECT transaction_timestamp()::text");

    // The search path chooses the schema.
    public override async ValueTask<string?> ScopeAsync(DirectSql sql, IReadOnlyList<ITable> tables)
    {
        var oids = tables.Select(table => $"to_regclass({DirectSql.Literal(sql.Name(table.Name, table.Schema))})::oid").ToList();
        var hidesRows = string.Join(" OR ", oids.Select(oid => $"row_security_active({oid})"));
        return await sql.ValueAsync($"SELECT CASE WHEN {hidesRows} THEN NULL ELSE concat_ws(' ', {string.Join(", ", oids)}) END")
            .ConfigureAwait(false) as string;
    }

    public override async ValueTask<string?> FindViewAsync(DirectSql sql, IReadOnlyList<ITable> tables) => await sql.ValueAsync(
        "SELECT relname::text FROM pg_class, unnest(@p0) AS name WHERE oid = to_regclass(name) AND relkind IN ('v', 'f')",
        [tables.Select(table => sql.Name(table.Name, table.Schema)).ToArray()]).ConfigureAwait(false) as string;

    // A deterministic collation breaks ties by bytes. See https://www.postgresql.org/docs/current/collation.html.
    public override async ValueTask<bool> IsOrdinalAsync(DirectSql sql, IColumn column) => await sql.ValueAsync(
        """
        SELECT collisdeterministic FROM pg_attribute JOIN pg_collation AS c ON c.oid = attcollation
        WHERE attrelid = to_regclass(@p0) AND attname = @p1 AND atttypid IN ('text'::regtype, 'varchar'::regtype)
        """,
        sql.Name(column.Table.Name, column.Table.Schema),
        column.Name).ConfigureAwait(false) is true;

    public override bool HoldsEnumAsNumber(CoreTypeMapping mapping) => false;

    // Npgsql takes UTC values for a column with a time zone, and no others.
    public override DateTime? TimeBound(DateTime time, RelationalTypeMapping? mapping) =>
        DateTime.SpecifyKind(time, HasZone(mapping) ? DateTimeKind.Utc : DateTimeKind.Unspecified);

    public override Func<object?, object?>? TimeChangeOnReading(RelationalTypeMapping mapping) =>
        HasZone(mapping) && AppContext.TryGetSwitch("Npgsql.EnableLegacyTimestampBehavior", out var isLegacy)
            && isLegacy
            ? stored => stored is DateTime time ? DateTime.SpecifyKind(time, DateTimeKind.Utc).ToLocalTime() : stored
            : null;

    // Money cannot be cast in one step.
    public override SqlExpression AsDouble(Sql sql, SqlExpression number) =>
        sql.Cast<double>(number.TypeMapping.Is("money") ? sql.Cast<decimal>(number) : number);

    public override SqlExpression Microseconds(Sql sql, SqlExpression time, Type type) => Epoch(sql, time, type);

    private static bool HasZone(RelationalTypeMapping? mapping) => mapping?.StoreType is { } name
        && (name.Contains("with time zone", StringComparison.OrdinalIgnoreCase) || name.StartsWith("timestamptz", StringComparison.OrdinalIgnoreCase));
}
