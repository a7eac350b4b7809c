using System.Reflection;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Databases;

/// <summary>DuckDB.</summary>
internal sealed class DuckDbDatabase : Database
{
    public override bool CanClamp => true;

    public override bool TakesLists => true;

    public override Catalogue Catalogue { get; } = new KeyRangeCatalogue();

    public override bool TypesNumbersByValue => true;

    // The provider's own translations write their operand twice, which doubles the SQL with each hedge.
    public override MethodInfo Power => new Func<double, double, double>(SqlFunctions.Power).Method;

    public override MethodInfo Root => new Func<double, double>(SqlFunctions.Root).Method;

    public override MethodInfo Arcsine => new Func<double, double>(SqlFunctions.Asin).Method;

    public override Expression Arithmetic(Expression node) => WholeQuotients.In(TruncatedCasts.In(node));

    public override ValueTask<bool> IsInTransactionAsync(DirectSql sql) => sql.GivesSameTwiceAsync("SELECT txid_current()");

    // NaN is above infinity, which the provider cannot write as a constant.
    public override Expression IsNumber(Expression number, Func<double, Expression>? parameter) =>
        Expression.LessThanOrEqual(
            number, parameter?.Invoke(double.PositiveInfinity) ?? Expression.Constant(double.MaxValue));

    public override DateTime? TimeBound(DateTime time, RelationalTypeMapping? mapping) =>
        DateTime.SpecifyKind(
            time, mapping.Is("timestamptz", "timestamp with time zone") ? DateTimeKind.Utc : DateTimeKind.Unspecified);

    public override SqlExpression Microseconds(Sql sql, SqlExpression time, Type type) =>
        PostgreSqlDatabase.Epoch(sql, time, type);
}
