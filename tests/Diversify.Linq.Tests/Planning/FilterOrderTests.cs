using System.Text.RegularExpressions;

namespace Diversify.Linq.Tests.Planning;

/// <summary>SQLite does as the statement is written, so the planner orders and hides its tests.</summary>
public class FilterOrderTests
{
    [Theory]
    [InlineData(1, "\"Level\"")]
    [InlineData(3, "\"Site\"")]
    public async Task A_scan_starts_with_the_test_that_passes_fewest_rows(int leastSite, string first)
    {
        using var db = Gauges.Create(Store.Sqlite, rows: 40_000);

        var report = await db.Set<Gauge>()
            .Where(gauge => gauge.Site >= leastSite || gauge.Id <= 400)
            .Fuzzy(gauge => gauge.Level.IsAbout(500, 200))
            .Take(100)
            .ExplainAsync();

        var filter = report.Statements[0].Sql.Split("WHERE")[1];
        Assert.Equal(first, new[] { "\"Level\"", "\"Site\"" }.MinBy(column => filter.IndexOf(column, StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Rare_ticks_find_the_rows_of_a_wide_ranking()
    {
        var log = new SqlLog();
        using var db = Gauges.Create<IndexedGauges>(Store.Sqlite, rows: 40_000, log);
        var facets = Vocabulary.For<Gauge>().Category(gauge => gauge.Site).Category(gauge => gauge.IsFaulty);
        await db.Set<Gauge>().Where(gauge => gauge.Id % 400 == 0).ExecuteUpdateAsync(set => set.SetProperty(g => g.Site, 7));
        var ranking = db.Set<Gauge>().Fuzzy(gauge => gauge.Level.IsAbout(500, 200));
        var matches = (await ranking.ExplainAsync()).Rows.Select(row => row.Item).ToList();

        var counts = await ranking.CountFacetsAsync(facets, ["Site=7", "IsFaulty=True"]);

        Assert.Equal(matches.Count(gauge => gauge.IsFaulty), counts.Facets["Site"].Sum(site => site.Count));
        Assert.Equal(matches.Count(gauge => gauge.Site == 7), counts.Facets["IsFaulty"].Sum(flag => flag.Count));
        var counting = log.Statements.FindAll(sql => sql.Contains("CountFacets"));
        Assert.Contains(counting, sql => Regex.IsMatch(sql, "AND \"g\".\"Site\" = @\\w+\\s"));
        Assert.All(counting, sql => Assert.Contains("\"Level\" + 0.0 >= @", sql));
    }
}
