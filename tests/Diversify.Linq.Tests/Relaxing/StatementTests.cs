using System.Globalization;

namespace Diversify.Linq.Tests.Relaxing;

public class StatementTests
{
    [Theory, ClassData(typeof(Databases))]
    public void Values_are_parameters_that_are_read_again_for_each_run(Store store)
    {
        using var listings = new Listings(store, useDiversify: false);
        var (price, city) = (0, "'; --");
        var queries = Array.ConvertAll(Wishes.Methods, method =>
            listings.Query.Where(l => l.Id <= 200).Relax(l => l.Price < price && l.City == city && l.HasGarden && l.Area > 100, 6, Wishes.Alike, method: method));

        // A table's first queries have no sample to plan by, and this one may be the first.
        Assert.All(queries, Assert.NotEmpty);
        var unplanned = listings.Log.Statements.Count;

        for (price = 101; price < 300; price += 50)
        {
            Assert.All(queries.SelectMany(query => query), row => Assert.Equal(row.Item.Price >= price, row.Unmet.Contains($"Price < {price}")));
        }

        Assert.InRange(listings.Log.Statements.Skip(unplanned).Distinct().Count(), 4, 14);
        Assert.All(listings.Log.Statements, sql => Assert.DoesNotContain(city, sql));
        Assert.All(listings.Log.Statements, sql =>
            Assert.Matches(listings.Db.Quoted("""^-- Diversify.Linq: Relax[\s\S]*"Id" <= 200"""), sql));
    }

    [Theory, InlineData("tr-TR"), InlineData("de-DE")]
    public void Decimals_on_Sqlite_give_the_same_answer_and_text_in_any_culture(string culture)
    {
        using var listings = new Listings(Store.Sqlite);
        List<string> Run(IQueryable<Listing> rows) =>
            [.. rows.Where(l => l.Id < 99).Relax(l => l.Fee < 9.5m && l.Fee > 90.25m, 4, Wishes.Alike).AsEnumerable().Select(row => $"{row.Item.Id} {row.Unmet[0]}")];
        var (expected, before) = (Run(Listings.All.AsQueryable()), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            Assert.Equal(expected, Run(listings.Query));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public void Rows_that_change_between_statements_leave_a_truthful_answer(Store store)
    {
        var database = new TestDatabase(store).Seed<ListingsDb>(Listings.Generate(400));
        var log = new SqlLog();
        using ListingsDb writer = database.Open<ListingsDb>(), db = database.Open<ListingsDb>(log);
        ListingCondition[] wish = [("cheap", l => l.Price < 150), ("dear", l => l.Price > 250), ("garden", l => l.HasGarden), ("large", l => l.Area > 80)];
        foreach (var (method, changes) in Wishes.Methods.SelectMany(method => new[] { (method, 2), (method, int.MaxValue) }))
        {
            log.Clear();
            log.BeforeStatement = number =>
            {
                if (number < changes)
                {
                    writer.Listings.Where(l => l.Id % 97 == number % 11).ExecuteDelete();
                    writer.Listings.Where(l => l.Id % 3 == number % 3).ExecuteUpdate(set => set.SetProperty(l => l.Price, l => 400 - l.Price).SetProperty(l => l.District, l => (l.District + 1) % 4));
                }
            };

            var rows = db.Listings.AsNoTracking().Where(l => l.District > 0).Relax(wish, 8, Wishes.Alike, method: method).ToList();

            Assert.InRange(rows.Count, changes == 2 ? 8 : 1, 8);
            Assert.Distinct(rows.Ids());
            Assert.All(rows, row => Assert.True(row.Item.District > 0 && row.Score > 0));
            Wishes.AssertTruthful(rows, wish);
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Cancelling_stops_the_selection_and_leaves_the_context_usable(Store store)
    {
        using var listings = new Listings(store);
        foreach (var method in Wishes.Methods)
        {
            using var cancellation = new CancellationTokenSource();
            var comparisons = 0;
            var alike = Similarity.For<Listing>().Custom(l => l.Price, (_, _) =>
            {
                comparisons++;
                cancellation.Cancel();
                return 0.5;
            });
            var query = listings.Query.Where(l => l.Id < 500).Relax(l => l.HasGarden && l.Price < 0, 20, alike, method: method);

            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => query.ToListAsync(cancellation.Token));
            listings.Log.Clear();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => query.ExplainAsync(cancellation.Token));

            Assert.Equal(1, comparisons);
            Assert.Empty(listings.Log.Statements);
            Assert.Equal(20, await query.CountAsync());
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task ExplainAsync_reports_the_rows_the_statements_and_the_relaxed_queries(Store store)
    {
        using var listings = new Listings(store);
        foreach (var method in Wishes.Methods)
        {
            var query = listings.Query.Where(l => l.Id < 300).Relax(l => l.Price < 120 && l.Price > 500 && l.HasGarden, 5, Wishes.Alike, method: method);
            listings.Log.Clear();
            var rows = query.ToList();
            var sent = listings.Log.Statements.Count;

            var report = await query.ExplainAsync();

            Assert.Equal(rows, report.Rows);

            // InMemory runs its queries without commands, so the log cannot see them.
            if (store != Store.InMemory)
            {
                Assert.Equal(sent, report.Statements.Count);
            }

            Assert.Equal(rows.Average(row => row.Score), report.MeanScore);
            Assert.True(report.Diversity > report.TopKDiversity);
            Assert.False(report.IsProvenOptimal);
            Assert.Equal(5, report.RelaxedQueries.Sum(relaxed => relaxed.RowsChosen));
            Assert.All(report.RelaxedQueries, relaxed => Assert.True(rows.Count(row => !row.Unmet.Intersect(relaxed.Kept).Any()) >= relaxed.RowsChosen));
            Assert.Equal(rows.Select(row => row.Unmet), report.Breakdowns.Select(parts => parts.Where(part => part.Value == 0).Select(part => part.Name)));
            Assert.Contains("Relaxed     without Price > 500", report.ToString());
        }

        Assert.True((await listings.Query.Relax(l => l.Id < 3 && l.Id > 9, 3, diversity: 0).ExplainAsync()).IsProvenOptimal);
    }
}
