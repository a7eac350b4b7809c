using System.Text.Json;

namespace Diversify.Linq.Tests.Relaxing;

public class MissTests
{
    [Theory, ClassData(typeof(AllStores))]
    public void Every_method_gives_the_value_and_the_bound_in_either_order(Store store)
    {
        using var listings = new Listings(store);
        var (budget, since) = (50, Listing.FirstDay.AddDays(100));
        foreach (var method in Wishes.Methods)
        {
            var rows = listings.Query.Where(l => l.Id < 40)
                .Relax(l => budget >= l.Price && l.Id > 0 && l.City == "?" && l.Area > 500.5 && since < l.Listed && l.Fee < -1, 39, method: method)
                .ToList();

            Assert.Contains(rows, row => row.Item.Area is null);
            Assert.All(rows, row =>
            {
                var (l, names) = (row.Item, row.Unmet);
                Assert.Equal(
                    [new(names[0], l.Price, 50), new(names[2], l.Area, 500.5), new(names[3], l.Listed, since), new Miss(names[4], l.Fee, -1m)],
                    row.Misses);
                Assert.Equal([l.Price - 50, l.Area - 500.5, null, (double)l.Fee + 1], row.Misses.Select(miss => miss.Difference));
                Assert.Equal([null, null, l.Listed - since, null], row.Misses.Select(miss => miss.TimeDifference));
            });
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task A_named_range_misses_on_one_side_and_guards_are_seen_through(Store store)
    {
        using var listings = new Listings(store);
        int? most = 3, least = null;
        ListingCondition[] wish =
        [
            ("in range", l => l.Price >= 201 && l.Price <= 204),
            ("central", l => most == null || l.District + 10 <= most.Value),
            ("large", l => least == null || l.Area >= least.Value),
        ];

        var cards = await listings.Query.Where(l => l.Id < 30).Relax(wish, 29)
            .Select(r => new { r.Item.Price, r.Item.District, r.Misses })
            .ToListAsync();

        Assert.Equal(29, cards.Count);
        Assert.All(cards, card => Assert.Equal(
            [new("in range", card.Price, card.Price < 201 ? 201 : 204), new Miss("central", card.District + 10, 3)], card.Misses));
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql), InlineData(Store.InMemory)]
    public void Values_come_through_navigations_and_subqueries_that_may_have_none(Store store)
    {
        using var db = Shop.Open(store);
        var bikes = Shop.NewBikes().ToDictionary(bike => bike.Id);

        var rows = db.Bikes
            .Relax(b => b.Price > 0 && b.Lock!.Grade > 9 && b.Reviews.Count >= 5 && b.Reviews.Max(r => (int?)r.Stars) > 5 && b.Frame.Size == 0, 48)
            .ToList();

        Assert.Equal(48, rows.Count);
        Assert.All(rows, row =>
        {
            var b = bikes[row.Item.Id];
            Assert.Equal([b.Lock?.Grade, b.Reviews.Count, b.Reviews.Max(r => (int?)r.Stars), b.Frame.Size], row.Misses.Select(miss => (int?)miss.Value));
        });
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public void Projections_are_narrowed_and_measured_as_entities_are(Store store)
    {
        using var listings = new Listings(store);

        var rows = listings.Query.Select(l => new { l.Id, Cost = l.Price * 2 }).Relax(l => l.Cost < 150 && l.Id > 0, 3).ToList();

        Assert.Equal([50.0, 50.0, 50.0], rows.Select(row => row.Misses.Single().Difference!.Value));
    }

    [Fact]
    public void A_guarded_value_that_throws_is_missing()
    {
        int? budget = null;
        int[][] rows = [[], [7]];

        var found = rows.AsQueryable().Relax(r => r.Length < 5 && r.Length > 0 && r[0] > 9 && budget != null && r.Length < budget.Value, 2).ToList();

        Assert.Equal([[7], [0, null]], found.Select(row => row.Misses.Select(miss => (int?)miss.Value).ToArray()));
    }

    [Fact]
    public void Misses_serialise_and_a_row_made_by_hand_has_none()
    {
        double[] values = [double.NaN];
        var row = values.AsQueryable().Relax(x => x < 1 && double.IsNaN(x), 1).Single();

        Assert.Equal(
            """[{"Condition":"item \u003C 1","Value":null,"Bound":1,"Difference":null,"TimeDifference":null}]""",
            JsonSerializer.Serialize(row.Misses));
        Assert.Empty(new Relaxed<int>(1, 1, []).Misses);
    }
}
