using System.Linq.Expressions;
using Diversify.Linq.Tests.Differential;

namespace Diversify.Linq.Tests.Planning;

/// <summary>A table's first query learns only as much as its own cost pays for.</summary>
public class FirstQueryTests
{
    private const int Rows = 40_000;

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.PostgreSql)]
    public void One_whose_filter_an_index_may_answer_draws_no_sample_and_the_next_one_does(Store store)
    {
        using var db = Gauges.Create<IndexedGauges>(store, Rows);
        var few = db.Set<Gauge>().Where(gauge => gauge.Id < 100);
        var query = few.RankBy(gauge => gauge.Level).Take(5).Select(row => row.Item.Id);
        List<int> expected = [.. few.OrderByDescending(gauge => gauge.Level).Take(5).Select(g => g.Id)];

        Assert.Equal(expected, query);
        Assert.Null(KnownFacts.Of<Gauge>(db).Facts.Sample);
        Assert.Equal(expected, query);
        Assert.InRange(KnownFacts.Of<Gauge>(db).Facts.Sample!.Count, 500, 2_000);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(400)]
    public void SQLite_takes_a_narrow_range_through_its_index_at_once(double tolerance)
    {
        var log = new SqlLog();
        using var db = Gauges.Create<IndexedGauges>(Store.Sqlite, Rows, log);
        var expected = db.Set<Gauge>().AsEnumerable().OrderBy(gauge => Math.Abs(gauge.Level - 500)).Take(5).ToList();

        var found = db.Set<Gauge>().Fuzzy(gauge => gauge.Level.IsAbout(500, tolerance)).Take(5).ToList();

        Assert.Equal(expected, found.Select(row => row.Item));
        Assert.Contains("\"Level\" >= @", log.Statements.Last());
    }

    [Fact]
    public void SQLite_gives_a_lists_answer_whatever_the_range_is_on()
    {
        var (day, span) = (Differential.Rows.FirstDay.AddDays(2), TimeSpan.FromDays(2));
        Expression<Func<IntItem, Degree>>[] conditions =
        [
            x => x.Floor.IsAbout(1, 2), x => x.Views.IsAtLeast(4, 2), x => x.Noise.IsAtMost(1, 1),
            x => x.Fee.IsAbout(2, 2), x => x.Year.IsAbout(2003, 2), x => x.Sold.IsAbout(day, span),
            x => x.Built.IsAbout(DateOnly.FromDateTime(day), span), x => x.Wait.IsAtMost(span / 48, span / 24),
            x => x.Rooms.IsAbout(1, 1) || x.Rooms.IsAbout(4, 1), x => !x.Rating.IsAbout(2, 1) && x.Flag,
            x => x.Grade > Grade.Fair && x.Width.IsAbout(2, 2), x => Degree.Near(x.Width, x.Rooms, 2, 2, 100, 100),
        ];
        using Tables stored = new(Store.Sqlite), list = new(Store.List);
        static int[] Matches(Tables tables, Expression<Func<IntItem, Degree>> condition) =>
            [.. tables.Items<IntItem>().Fuzzy(condition).AsEnumerable().Select(row => row.Item.Id).Order()];

        Assert.All(conditions, condition =>
        {
            stored.Seem(isLarge: false, isNew: true);
            Assert.NotEmpty(Matches(list, condition));
            Assert.Equal(Matches(list, condition), Matches(stored, condition));
        });
    }
}
