using System.Globalization;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query.SqlExpressions;
using Microsoft.EntityFrameworkCore.Storage;

namespace Diversify.Linq.Databases;

/// <summary>SQL Server and Azure SQL.</summary>
internal sealed class SqlServerDatabase : Database
{
    private const int FirstLevelWithOpenJson = 130;

    public override bool SortsNullLowest => true;

    public override bool HasFewParameters => true;

    public override bool TakesLists => true;

    public override Catalogue Catalogue { get; } = new SqlServerCatalogue();

    public override bool IndexesHold(string key, IReadOnlyList<StoredIndex> indexes) => true;

    public override Expression[]? SortKeysFor(Expression value, RelationalTypeMapping? mapping, bool hasFunctions) =>
        mapping.Is("text", "ntext", "xml", "json") ? [] : null;

    // A parameter for each value could pass the 2,100 that a statement may have.
    public override Expression WholeList(Expression list, DbContext? context) => HasOpenJson(context)
        ? base.WholeList(list, context)
        : Expression.Call(typeof(EF), nameof(EF.Constant), [list.Type], list);

    // The option is IMPLICIT_TRANSACTIONS, under which a read begins one.
    public override async ValueTask<bool> IsInTransactionAsync(DirectSql sql) =>
        await sql.ValueAsync("SELECT @@TRANCOUNT + (@@OPTIONS & 2)").ConfigureAwait(false) is not 0;

    // A user sees a security policy only with VIEW DEFINITION, so without that any table may have one.
    public override async ValueTask<string?> ScopeAsync(DirectSql sql, IReadOnlyList<ITable> tables) =>
        await sql.ValueAsync(ScopeQuery([.. tables.Select(table => sql.Name(table.Name, table.Schema))])).ConfigureAwait(false) as string;

    public static string ScopeQuery(IReadOnlyList<string> tables)
    {
        var ids = string.Join(", ", tables.Select(table => $"OBJECT_ID(N{DirectSql.Literal(table)})"));
        return $"""
            SELECT CONCAT_WS(' ', DB_ID(), {ids}) WHERE HAS_PERMS_BY_NAME(DB_NAME(), 'DATABASE', 'VIEW DEFINITION') = 1
              AND NOT EXISTS (SELECT 1 FROM sys.security_predicates WHERE predicate_type = 0 AND target_object_id IN ({ids}))
              AND NOT EXISTS (SELECT 1 FROM sys.views WHERE object_id IN ({ids}))
            """;
    }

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

    /// <summary>The provider's options are internal, and tell the compatibility level only in their debug information.</summary>
    private static bool HasOpenJson(DbContext? context)
    {
        var settings = new Dictionary<string, string>();
        context?.GetService<IDbContextOptions>().Extensions
            .FirstOrDefault(extension => extension.Info.IsDatabaseProvider)?.Info.PopulateDebugInfo(settings);
        return context is not null && !settings.Any(setting =>
            setting.Key is "SqlServerCompatibilityLevel" or "AzureSqlCompatibilityLevel"
            && int.TryParse(setting.Value, CultureInfo.InvariantCulture, out var level) && level < FirstLevelWithOpenJson);
    }
}
