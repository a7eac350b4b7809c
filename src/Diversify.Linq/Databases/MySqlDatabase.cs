using System.Data;
using System.Data.Common;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Databases;

/// <summary>MariaDB and MySQL.</summary>
internal class MySqlDatabase : Database
{
    public override bool SortsNullLowest => true;

    public override bool TakesLists => true;

    public override Catalogue Catalogue { get; } = new MySqlCatalogue();

    public override bool IndexesHold(string key, IReadOnlyList<StoredIndex> indexes) => true;

    public override bool InlinesLists => true;

    public override bool HasLateralJoins => false;

    public override bool CorrelatesDerivedTables => false;

    public override bool MisreadsGroupOfOne => true;

    public override bool TypesNumbersByValue => true;

    // The server prints a float with six digits.
    public override double FloatError => 1e-5;

    public override Expression Arithmetic(Expression node) =>
        DecimalQuotients.In(WholeQuotients.In(TruncatedCasts.In(node)));

    // MySQL has no variable for it, but a savepoint outlasts its statement only in a transaction.
    public override async ValueTask<bool> IsInTransactionAsync(DirectSql sql)
    {
        await sql.RunAsync("SAVEPOINT diversify").ConfigureAwait(false);
        try
        {
            await sql.RunAsync("RELEASE SAVEPOINT diversify").ConfigureAwait(false);
            return true;
        }
        catch (DbException) when (sql.Connection.State == ConnectionState.Open)
        {
            return false;
        }
    }

    public override async ValueTask<string?> FindViewAsync(DirectSql sql, IReadOnlyList<ITable> tables) => await sql.ValueAsync(
        "SELECT CAST(table_name AS char) FROM information_schema.views WHERE table_schema = database() "
        + $"AND table_name IN ({string.Join(", ", tables.Select((_, place) => $"@p{place}"))})",
        [.. tables.Select(table => table.Name)]).ConfigureAwait(false) as string;

    // MySqlConnector and Oracle's driver throw different types, with the same words.
    public override bool IsZeroDate(Exception error) =>
        error.Message.StartsWith("Unable to convert MySQL date/time", StringComparison.Ordinal);

    public override bool NeedsOwnCast(Type type, RelationalTypeMapping mapping) =>
        type == typeof(double) && mapping.Is("decimal", "numeric", "float");

    public override Expression[]? SortKeysFor(Expression value, RelationalTypeMapping? mapping, bool hasFunctions) =>
        null;

    public override SqlExpression Microseconds(Sql sql, SqlExpression time, Type type)
    {
        var start = sql.Constant("1970-01-01 00:00:00");
        var end = IsTimeOfDay(type) ? sql.Call<DateTime>("TIMESTAMP", start, time) : time;
        var count = sql.Call<long>("TIMESTAMPDIFF", sql.Factory.Fragment("MICROSECOND"), start, end);

        // A zero date gives null here, but range tests hold it earliest, as do the drivers when they convert it.
        var earliest = sql.Constant((long)NumberLine.OfTime<DateTime>(DateTime.MinValue));
        return IsTimeOfDay(type) ? count : sql.Factory.Coalesce(count, sql.If(sql.Factory.IsNotNull(time), earliest, null));
    }
}
