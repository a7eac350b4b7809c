using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Databases;

/// <summary>SQL Server and Azure SQL.</summary>
internal sealed class SqlServerDatabase : Database
{
    public override bool SortsNullLowest => true;

    public override bool HasFewParameters => true;

    public override bool TakesLists => true;

    public override Catalogue Catalogue { get; } = new SqlServerCatalogue();

    public override bool IndexesHoldKey => true;

    public override Expression[]? SortKeysFor(Expression value, RelationalTypeMapping? mapping, bool hasFunctions) =>
        mapping.Is("text", "ntext", "xml", "json") ? [] : null;

    public override Expression Sortable(Expression number) => SqlFunctions.OpaqueOf(number);

    public override DateTime? TimeBound(DateTime time, RelationalTypeMapping? mapping) =>
        mapping.Is("smalldatetime") && time.Year is <= 1900 or >= 2079 ? null : base.TimeBound(time, mapping);

    public override string? RemedyFor(string message)
    {
        bool Mentions(string text) => message.Contains(text, StringComparison.Ordinal);
        return (Mentions("Math.Min(") || Mentions("Math.Max(")) && !Mentions("Additional information")
            ? "Fuzzy &&, || and ordered averages need LEAST and GREATEST, which came with SQL Server 2022. "
                + "Call UseCompatibilityLevel(160), or pass logic: Logic.Product."
            : null;
    }

    public override SqlExpression Microseconds(Sql sql, SqlExpression time, Type type) =>
        sql.Call<long>(
            "DATEDIFF_BIG",
            sql.Factory.Fragment("microsecond"),
            sql.Constant(IsTimeOfDay(type) ? "00:00:00" : "1970-01-01"),
            time);
}
