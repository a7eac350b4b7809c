using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Databases;

/// <summary>SQLite, which has few types: decimals, times and GUIDs are text.</summary>
internal sealed class SqliteDatabase : Database
{
    public override string Name => "SQLite";

    public override bool SortsNullLowest => true;

    public override bool CanClamp => true;

    public override bool ComputesAsDotNet => true;

    public override bool TakesLists => true;

    public override bool JoinsStrings => true;

    public override bool HasLateralJoins => false;

    public override Catalogue Catalogue { get; } = new SqliteCatalogue();

    public override Costs Costs { get; } =
        new(Visit: 0.06, Score: 0.14, Entry: 0.025, Lookup: 1.6, Stream: 1, Draw: 4, Statement: 150)
        {
            Insert = 0.28,
            Probe = 0.13,
            InKeyOrder = 0.6,
        };

    // The bundled library has no histograms.
    public override bool PlansByRule => true;

    // A key with an index of its own is not the row id. See https://sqlite.org/lang_createtable.html#rowid.
    public override bool IndexesHold(string key, IReadOnlyList<StoredIndex> indexes) =>
        !indexes.Any(index => index.IsInCatalogue && index.Columns is [var only] && only == key);

    public override IndexCatalogue Indexes { get; } = new SqliteIndexCatalogue();

    // SQL cannot ask this, and the library has no reference to the driver.
    public override ValueTask<bool> IsInTransactionAsync(DirectSql sql) =>
        sql.Connection.GetType().GetProperty("Handle")?.GetValue(sql.Connection) is { } handle
        && handle.GetType().Assembly.GetType("SQLitePCL.raw")?.GetMethod("sqlite3_get_autocommit") is { } autocommit
            ? new(autocommit.Invoke(null, [handle]) is 0)
            : base.IsInTransactionAsync(sql);

    // A collation can be named only in the statement that made the table. See https://sqlite.org/datatype3.html#collation.
    public override async ValueTask<bool> IsOrdinalAsync(DirectSql sql, IColumn column) => await sql.ValueAsync(
        "SELECT sql NOT LIKE '%collate%' FROM sqlite_master WHERE type = 'table' AND name = @p0 COLLATE NOCASE",
        column.Table.Name).ConfigureAwait(false) is 1L;

    public override bool BelongsToConnection(string connectionString) =>
        connectionString.Contains(":memory:", StringComparison.Ordinal);

    // Any number but 0 is true, and other tools do store -1 or 255.
    public override Expression SeekableFlag(Expression flag)
    {
        var compare = typeof(bool).GetMethod(nameof(bool.CompareTo), [typeof(bool)])!;
        var (order, zero) = (Expression.Call(flag, compare, Trees.Parameter(false)), Expression.Constant(0));
        return Expression.OrElse(Expression.GreaterThan(order, zero), Expression.LessThan(order, zero));
    }

    public override GroupingCosts Grouping => GroupingCosts.BySorting;

    public override bool FindsRowsOnDemand => true;

    public override bool ComparesByValue(Type type) => type != typeof(decimal) && type != typeof(DateTimeOffset);

    public override bool NeedsOwnCast(Type type, RelationalTypeMapping mapping) => false;

    public override Expression[]? SortKeysFor(Expression value, RelationalTypeMapping? mapping, bool hasFunctions)
    {
        var stored = (mapping?.Converter?.ProviderClrType ?? value.Type).NonNullable();
        if (stored == typeof(ulong))
        {
            // The upper half of the range is stored as negative numbers.
            var signed = value.ConvertTo(typeof(object)).ConvertTo(typeof(long?));
            return [Conditions.NumberIf(Expression.LessThan(signed, Expression.Constant(0L, typeof(long?)))), signed];
        }

        return stored != typeof(DateTimeOffset) && stored != typeof(TimeSpan) ? null
            : hasFunctions && stored == value.Type.NonNullable() ? [SqlFunctions.MicrosecondsOf(value), AsText(value)]
            : [AsText(value)];
    }

    // The driver writes a GUID in capitals, and most other tools in lower case. Casting the parameter leaves the index usable.
    public override Func<object, Expression>? OtherKeyForm(Type type) => type != typeof(Guid) ? null : key =>
        Expression.Call(typeof(EF), nameof(EF.Parameter), [typeof(string)], Trees.Parameter(key.ToString()))
            .ConvertTo(typeof(object))
            .ConvertTo(typeof(Guid));

    public override SqlExpression Microseconds(Sql sql, SqlExpression time, Type type) =>
        new SqliteTime(sql).Microseconds(time, type);
}
