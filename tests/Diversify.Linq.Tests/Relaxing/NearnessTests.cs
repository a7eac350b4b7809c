namespace Diversify.Linq.Tests.Relaxing;

/// <summary>Of the rows that fail the same conditions, Auto considers only the k that miss by least.</summary>
public class NearnessTests
{
    private static readonly Similarity<Listing> ByPrice = Similarity.For<Listing>().Number(l => l.Price, 3_000_000);

    [Fact]
    public void Variety_does_not_reach_for_a_house_far_over_budget()
    {
        int[] prices = [3_000_000, 260_000, 900_000, 425_000];
        var homes = prices.Select((price, id) => new Listing { Id = id, Price = price, HasGarden = true }).AsQueryable();
        int[] Offered(RelaxMethod method) =>
            [.. homes.Relax(l => l.Price <= 250_000 && l.HasGarden, 2, ByPrice, method: method).Select(r => r.Item.Price)];

        Assert.Equal([260_000, 425_000], Offered(RelaxMethod.Auto));
        Assert.Equal([3_000_000, 260_000], Offered(RelaxMethod.Greedy));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void Past_its_pool_Auto_still_gives_the_naive_answer(Store store)
    {
        using var listings = new Listings(store);
        var since = Listing.FirstDay.AddDays(90);
        var anything = Wishes.Sized("rated", l => l.Rating >= 0, l => -l.Rating);
        var cheap = Wishes.Sized("cheap", l => 50 > l.Price, l => l.Price - 50);
        var large = Wishes.Sized("large", l => l.Area >= 200, l => 200 - l.Area);
        var recent = Wishes.Sized("recent", l => l.Listed > since, l => (since - l.Listed)?.TotalDays);
        var dear = Wishes.Sized("dear", l => l.Fee > 99.5m, l => (double)(99.5m - l.Fee));
        var low = Wishes.Sized("low", l => l.Fee < 40, l => (double)(l.Fee - 40));
        var high = Wishes.Sized("high", l => l.Fee >= 45, l => (double)(45 - l.Fee));
        ListingCondition[][] wishes =
            [[anything, cheap], [recent, anything], [cheap, large, anything, recent], [dear, large, anything], [low, high]];
        foreach (var (wish, diversity) in wishes.SelectMany(wish => new[] { (wish, 0.0), (wish, 0.5) }))
        {
            var expected = Wishes.Naive(Listings.All, wish, 5, diversity).Answer(RelaxMethod.Auto, 0);

            var rows = listings.Query.Relax(wish, 5, Wishes.Alike, diversity).ToList();

            Assert.Equal(expected.Select(l => l.Id), rows.Ids());
        }
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task Rows_that_cannot_be_near_stay_in_the_database(Store store)
    {
        using var listings = new Listings(store);

        var report = await listings.Query.Relax(l => l.Price < 50 && l.Rating >= 0, 5, Wishes.Alike).ExplainAsync();

        var cheapest = Listings.All.Count(l => l.Price == 100);
        Assert.Equal([4097, cheapest, cheapest, 5], report.Statements.Select(statement => statement.RowsRead));
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public void Thousands_that_tie_are_sampled_alike_everywhere(Store store)
    {
        using var listings = new Listings(store);
        int[] Ids(IQueryable<Listing> rows) => rows.Relax(l => l.District * 0 > 1 && l.Rating >= 0, 6, Wishes.Alike).Ids();

        Assert.Equal(Ids(Listings.All.AsQueryable()), Ids(listings.Query));
        Assert.Contains(Ids(listings.Query), id => id > 4097);
    }

    [Fact]
    public void Several_misses_weigh_the_same_in_any_unit_and_from_any_origin()
    {
        var rows = Listings.All.Take(900).AsQueryable();

        var plain = rows.Relax(l => l.Price < 90 && l.Area > 130 && l.HasGarden, 6, Wishes.Alike).Ids();
        var moved = rows
            .Relax(l => l.Price * 1000.0 < 90_000 && (l.Area + 5000) / 8.0 > 5130 / 8.0 && l.HasGarden, 6, Wishes.Alike)
            .Ids();

        Assert.Equal(plain, moved);
        var (price, area) = (rows.Average(l => l.Price), rows.Average(l => l.Area));
        Assert.All(plain.Select(id => Listings.All[id - 1]), l => Assert.True(l.Price < price && l.Area > area));
    }

    [Fact]
    public void An_identifier_an_enum_and_an_alternative_have_no_size()
    {
        var rows = Listings.All.Take(300).AsQueryable();
        int[] Ids(RelaxMethod method) => rows
            .Relax(l => l.Id == 1000 && l.Kind > Kind.Loft && (l.Price < 5 || l.Area < 5) && l.HasGarden, 5, Wishes.Alike, method: method)
            .Ids();

        Assert.Equal(Ids(RelaxMethod.Greedy), Ids(RelaxMethod.Auto));
    }
}
