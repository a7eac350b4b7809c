using Microsoft.EntityFrameworkCore.Query.SqlExpressions;

namespace Diversify.Linq.Databases;

/// <summary>MySQL through Oracle's provider, MySql.EntityFrameworkCore, whose arithmetic needs <see cref="DroppedCasts"/>.</summary>
internal sealed class OracleMySqlDatabase : MySqlDatabase
{
    public override Expression Arithmetic(Expression node) => DroppedCasts.In(base.Arithmetic(node));

    public override Expression CastToDouble(Expression number) => DroppedCasts.In(base.CastToDouble(number));

    public override Expression ReadAsDouble(Expression score, bool takesParameters = true) =>
        DroppedCasts.AsReal(DroppedCasts.In(score));

    // A literal with an exponent is a double, and so is any sum with it.
    public override SqlExpression AsDouble(Sql sql, SqlExpression number) => new SqlBinaryExpression(
        ExpressionType.Add, number, sql.Factory.Fragment("0e0"), typeof(double), sql.MappingOf<double>());
}
