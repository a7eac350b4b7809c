using System.Linq.Expressions;
using System.Text.RegularExpressions;

namespace Diversify.Linq.Tests.Planning;

/// <summary>A statement is written so that the database takes the index that was priced for it.</summary>
public partial class SteeringTests
{
    [Fact]
    public async Task In_an_or_SQLite_seeks_a_rare_flag_beside_a_range()
    {
        using var db = Gauges.Create<IndexedGauges>(Store.Sqlite, rows: 40_000);

        var plan = await PlanAsync(db, g => g.Level.IsAbout(500, 1) || (g.IsFaulty && g.Level.IsAtMost(900, 50)));

        Assert.Contains(plan, step => step.Contains("IX_Gauges_IsFaulty"));
        Assert.DoesNotContain(plan, step => step.StartsWith("SCAN", StringComparison.Ordinal));
    }

    [Fact]
    public async Task In_an_or_SQLite_tests_a_second_column_before_it_fetches_rows()
    {
        using var db = Gauges.Create<IndexedGauges>(Store.Sqlite, rows: 40_000);
        db.Database.ExecuteSqlRaw("CREATE INDEX wider ON Gauges (Level, Site)");

        var plan = await PlanAsync(db, g => (g.Level.IsAbout(500, 10) && g.Site.IsAtLeast(2, 0.5)) || g.Level.IsAbout(10, 1));

        Assert.Contains(plan, step => step.Contains("COVERING INDEX wider"));
        Assert.DoesNotContain(plan, step => step.StartsWith("SCAN", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("Site")]
    [InlineData("Level")]
    public async Task PostgreSQL_is_not_shown_a_wide_range_that_its_index_narrows(string column)
    {
        using var db = Gauges.Create(Store.PostgreSql, rows: 40_000);
        db.Database.ExecuteSqlRaw(column == "Site"
            ? """CREATE INDEX ON "Gauges" ("Site", "Level")"""
            : """CREATE INDEX ON "Gauges" ("Level", "Site")""");

        var sql = await CheckedSqlAsync(db, g => g.Site.IsAtLeast(2, 0.5) && g.Level.IsAbout(500, 30));

        Assert.Equal([column, column], OpaqueBound().Matches(sql).Select(bound => bound.Groups[1].Value));
    }

    /// <summary>The statement of a ranking, whose answer is checked against a list's.</summary>
    private static async Task<string> CheckedSqlAsync(Gauges db, Expression<Func<Gauge, Degree>> condition)
    {
        var gauges = db.Set<Gauge>().AsNoTracking();
        var report = await gauges.Fuzzy(condition).ExplainAsync();
        Assert.Equal(
            gauges.ToList().AsQueryable().Fuzzy(condition).Select(row => row.Item.Id),
            report.Rows.Select(row => row.Item.Id));
        return report.Statements[0].Sql;
    }

    /// <summary>The steps of SQLite's plan for that statement.</summary>
    private static async Task<List<string>> PlanAsync(Gauges db, Expression<Func<Gauge, Degree>> condition)
    {
        var sql = await CheckedSqlAsync(db, condition);
        using var command = db.Database.GetDbConnection().CreateCommand();
        command.CommandText =
            "EXPLAIN QUERY PLAN " + Parameter().Replace(sql[sql.IndexOf("SELECT", StringComparison.Ordinal)..], "1");
        db.Database.OpenConnection();
        using var reader = command.ExecuteReader();
        return [.. reader.Cast<System.Data.IDataRecord>().Select(step => step.GetString(3))];
    }

    [GeneratedRegex(@"@\w+")]
    private static partial Regex Parameter();

    [GeneratedRegex(@"""(\w+)"" [<>]= @\w+ \+ ABS\(\(SELECT 0")]
    private static partial Regex OpaqueBound();
}
