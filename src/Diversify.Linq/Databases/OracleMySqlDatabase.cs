using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace Diversify.Linq.Databases;

/// <summary>MySQL through Oracle's provider, MySql.EntityFrameworkCore, whose arithmetic needs <see cref="DroppedCasts"/>.</summary>
internal sealed class OracleMySqlDatabase : MySqlDatabase
{
    public override Expression Arithmetic(Expression node) => DroppedCasts.In(base.Arithmetic(node));

    public override Expression CastToDouble(Expression number) => DroppedCasts.In(base.CastToDouble(number));

    public override Expression ReadAsDouble(Expression score, bool takesParameters = true) =>
        DroppedCasts.AsReal(DroppedCasts.In(score));

    // POWER gives a double, and unlike a sum with 0e0 it needs no brackets.
    public override SqlExpression AsDouble(Sql sql, SqlExpression number) =>
        sql.Call<double>("POWER", number, sql.Constant(1));
}
