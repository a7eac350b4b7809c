using System.Linq.Expressions;
using System.Text.RegularExpressions;

namespace Diversify.Linq.Tests.Planning;

/// <summary>On SQLite, each branch of an "or" must reach the index that was priced for it.</summary>
public partial class BranchTests
{
    [Fact]
    public async Task A_rare_flag_is_sought_beside_a_range()
    {
        using var db = Gauges.Create<IndexedGauges>(Store.Sqlite, rows: 40_000);

        var plan = await PlanAsync(db, g => g.Level.IsAbout(500, 1) || (g.IsFaulty && g.Level.IsAtMost(900, 50)));

        Assert.Contains(plan, step => step.Contains("IX_Gauges_IsFaulty"));
        Assert.DoesNotContain(plan, step => step.StartsWith("SCAN"));
    }

    [Fact]
    public async Task A_wider_index_tests_its_second_column_before_rows_are_fetched()
    {
        using var db = Gauges.Create<IndexedGauges>(Store.Sqlite, rows: 40_000);
        db.Database.ExecuteSqlRaw("CREATE INDEX wider ON Gauges (Level, Site)");

        var plan = await PlanAsync(db, g => (g.Level.IsAbout(500, 10) && g.Site.IsAtLeast(2, 0.5)) || g.Level.IsAbout(10, 1));

        Assert.Contains(plan, step => step.Contains("COVERING INDEX wider"));
        Assert.DoesNotContain(plan, step => step.StartsWith("SCAN"));
    }

    /// <summary>Checks the answer against a list's, and gives the steps of SQLite's plan for it.</summary>
    private static async Task<List<string>> PlanAsync(Gauges db, Expression<Func<Gauge, Degree>> condition)
    {
        var gauges = db.Set<Gauge>().AsNoTracking();
        var report = await gauges.Fuzzy(condition).ExplainAsync();
        Assert.Equal(
            gauges.ToList().AsQueryable().Fuzzy(condition).Select(row => row.Item.Id),
            report.Rows.Select(row => row.Item.Id));

        using var command = db.Database.GetDbConnection().CreateCommand();
        var sql = report.Statements[0].Sql;
        command.CommandText = "EXPLAIN QUERY PLAN " + Parameter().Replace(sql[sql.IndexOf("SELECT")..], "1");
        db.Database.OpenConnection();
        using var reader = command.ExecuteReader();
        return [.. reader.Cast<System.Data.IDataRecord>().Select(step => step.GetString(3))];
    }

    [GeneratedRegex(@"@\w+")]
    private static partial Regex Parameter();
}
