using Rows = System.Linq.IQueryable<Diversify.Linq.Scored<Diversify.Linq.Tests.Listing>>;

namespace Diversify.Linq.Tests;

/// <summary>LINQ before, between and after the operators means what it means in LINQ to Objects.</summary>
public class LinqAroundTests
{
    private static readonly Similarity<Listing> Alike = Similarity.For<Listing>().Number(l => l.Price, 40).Category(l => l.Kind);
    private static readonly Listing Example = new() { Price = 150, Kind = Kind.Loft };
    private static readonly int[] Districts = [1, 3];

    private static readonly Func<Rows, object?>[] Afterwards =
    [
        rows => rows.Skip(3).Take(5).Ids(),
        rows => rows.Take(9).Skip(2).Take(50).Skip(-1).Ids(),
        rows => rows.Take(0).Ids(),
        rows => rows.Where(row => Districts.Contains(row.Item.District)).Take(7).Ids(),
        rows => rows.Take(15).Where(row => row.Score < 0.99 || row.Item.HasGarden).Ids(),
        rows => rows.Take(15).OrderBy(row => row.Item.Area).Take(10).Ids(),
        rows => rows.OrderByDescending(row => row.Item.District).ThenBy(row => row.Score).Take(10).Ids(),
        rows => rows.Select(row => new { row.Item.Id, IsClose = row.Score > 0.8, row.Item.City }).Skip(1).Take(4).ToArray(),
        rows => rows.Take(12).Select(row => row.Item).Where(l => l.HasGarden).Select(l => l.Id).ToArray(),
        rows => rows.Take(12).GroupBy(row => row.Item.District).Select(group => new { group.Key, Count = group.Count() }).OrderBy(group => group.Key).ToArray(),
        rows => rows.TakeWhile(row => row.Item.Id % 7 > 0).Ids(),
        rows => rows.Take(12).DistinctBy(row => row.Item.City).Reverse().Ids(),
        rows => rows.Take(12).Where((row, place) => place % 2 == 0).Ids(),
        rows => rows.Select(row => row.Item).OrderBy(l => l.District).ThenBy(l => l.HasGarden).Take(9).Select(l => l.Id).ToArray(),
        rows => (from row in rows let l = row.Item where l.District > 0 orderby l.HasGarden select l.Id).Take(9).ToArray(),
        rows => rows.Select(row => new Scored<Listing>(row.Item, row.Score / 2)).Where(row => row.Score > 0.28).Take(30).Ids(),
        rows => rows.GroupBy(row => row.Item.District).Select(group => group.First().Item.Id).ToArray().Order(),
        rows => rows.Take(5).Select((row, place) => row.Item.Id * place).ToArray(),
        rows => rows.Count(),
        rows => rows.Count(row => row.Item.HasGarden),
        rows => rows.Any(row => row.Score > 2),
        rows => rows.First().Item.Id,
        rows => rows.Select(row => row.Item.Id).First(),
        rows => rows.First(row => row.Item.District == 2).Item.Id,
        rows => rows.FirstOrDefault(row => row.Item.District == 9),
        rows => rows.Take(10).Last().Item.Id,
        rows => rows.ElementAt(4).Item.Id,
        rows => rows.Take(10).Sum(row => row.Item.Price),
        rows => Math.Round(rows.Max(row => row.Score), 9),
    ];

    [Theory, ClassData(typeof(AllStores))]
    public void After_each_operator(Store store)
    {
        using var listings = new Listings(store);
        var source = listings.Query.AsNoTracking().Where(l => l.Id <= 600);
        Rows[] queries =
        [
            source.Fuzzy(l => l.Price.IsAbout(150, 40)),
            source.RankBy(l => l.Noise / 16.0),
            source.Nearest(Example, 0.3, Alike),
            source.Fuzzy(l => l.Price.IsAbout(150, 40)).ScatteredOn(l => l.City, 20),
            source.Nearest(Example, 0.3, Alike).Diversify(20),
        ];
        foreach (var query in queries)
        {
            var inMemory = query.ToList().AsQueryable();

            Assert.All(Afterwards, use => Assert.Equal(use(inMemory), use(query)));
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public void Between_ranking_and_selecting(Store store)
    {
        using var listings = new Listings(store);
        var source = listings.Query.Where(l => l.Id <= 600);
        Func<Rows, Rows>[] betweens =
        [
            rows => rows.Take(30),
            rows => rows.Skip(5),
            rows => rows.Where(row => Districts.Contains(row.Item.District)).Take(40).Where(row => row.Score < 1),
            rows => rows.OrderBy(row => row.Item.Area).Take(25),
            rows => rows.DistinctBy(row => row.Item.Area),
            rows => rows.Select(row => new Scored<Listing>(row.Item, row.Score * (row.Item.HasGarden ? 1 : 0.5))),
            rows => rows.Take(50).Rescaled().Where(row => row.Score > 0.1),
        ];
        foreach (var ranked in new Rows[] { source.Fuzzy(l => l.Price.IsAbout(150, 40)), source.Nearest(Example, 0.3, Alike) })
        {
            var inMemory = ranked.ToList().AsQueryable();

            Assert.All(betweens, between =>
            {
                Ranked.AssertSame(between(inMemory).ToList().Diversify(6, similarity: Alike), between(ranked).Diversify(6, similarity: Alike));
                Ranked.AssertSame(between(inMemory).ToList().AsQueryable().ScatteredOn(l => l.City, 6), between(ranked).ScatteredOn(l => l.City, 6));
            });
        }
    }

    [Theory, ClassData(typeof(Providers))]
    public void Odd_sources_and_keys_answer_as_a_list(Store store)
    {
        using var listings = new Listings(store);
        var byKind = Similarity.For<Listing>().Number(l => (int)l.Kind, 3).Number(l => l.Price, 40);
        Func<IQueryable<Listing>, IEnumerable<int>>[] queries =
        [
            source => source.RankBy(l => (int)l.Kind).Take(9).Ids(),
            source => source.RankBy(l => (double?)l.Kind + l.District).Take(9).Ids(),
            source => source.Fuzzy(l => ((int)l.Kind).IsAbout(2, 1.5) && l.Kind > Kind.Flat && l.Kind != Kind.Loft).Take(9).Ids(),
            source => source.Nearest(Example, 0, byKind).Take(9).Ids(),
            source => source.RankBy(l => l.Rating / 5).ScatteredOn(l => IsEven(l.District), 4, maxLoss: 0.5).Ids(),
            source => source.Select(l => new { l.Id, l.Price, Label = IsEven(l.Price) }).Fuzzy(x => x.Price.IsAbout(150, 40)).Take(9).Select(row => row.Item.Id),
            source => source.Concat(source).RankBy(l => l.Id / 1000.0).ScatteredOn(l => l.District > 9, 4, maxLoss: 1).Ids(),
        ];

        Assert.All(queries, query => Assert.Equal(query(Listings.All.Take(600).AsQueryable()), query(listings.Query.Where(l => l.Id <= 600))));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void ThenBy_breaks_ties_with_null_lowest(Store store)
    {
        using var listings = new Listings(store);
        foreach (var ranked in new[] { listings.Query.Fuzzy(l => l.Price.IsAbout(150, 40)), listings.Query.Fuzzy(l => l.Price.IsAtMost(150, 40)), listings.Query.Nearest(Example, 0.3, Alike) })
        {
            var expected = ranked.ToList().OrderByDescending(row => row.Score).ThenBy(row => row.Item.Area).ThenByDescending(row => row.Item.Listed).Take(60);

            Ranked.AssertSame(expected, ranked.ThenBy(row => row.Item.Area).ThenByDescending(row => row.Item.Listed).Take(60));
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public void Pages_of_a_selection_are_its_slices(Store store)
    {
        using var listings = new Listings(store);
        var pool = listings.Query.Where(l => l.Id <= 300).Nearest(Example, 0.1, Similarity.For<Listing>().Number(l => l.Price, 90).Number(l => l.Rating, 5).Category(l => l.Kind));
        var twenty = pool.Diversify(20).ToList();

        Assert.NotEqual(twenty.OrderByDescending(row => row.Score).Ids(), twenty.Ids());
        Ranked.AssertSame(twenty[..10], pool.Diversify(10));
        Ranked.AssertSame(twenty[10..], pool.Diversify(20).Skip(10).Take(10));
        Ranked.AssertSame(twenty[10..], pool.Diversify(10, shown: twenty[..10].Select(row => row.Item)));
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Two_rankings_can_be_joined_and_diversified(Store store)
    {
        using var listings = new Listings(store);
        var (near, cheap) = (listings.Query.Nearest(Example, 0.3, Alike).Take(10), listings.Query.Fuzzy(l => l.Price.IsAbout(300, 40)).Take(10));

        Ranked.AssertSame(near.ToList().Concat(cheap.ToList()).Diversify(5, similarity: Alike), await near.Concat(cheap).Diversify(5).ToListAsync());
        Ranked.AssertSame(cheap.ToList().Concat(near.ToList()).Diversify(5, similarity: Alike), await cheap.Concat(near).Diversify(5, similarity: Alike).ToListAsync());
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Async_terminals_agree_with_sync(Store store)
    {
        using var listings = new Listings(store);
        foreach (var query in new[] { listings.Query.Fuzzy(l => l.Price.IsAbout(150, 40)).Take(5), listings.Query.Nearest(Example, 0.3, Alike).Take(90).Diversify(5) })
        {
            var expected = query.ToList();

            Ranked.AssertSame(expected, await query.AsAsyncEnumerable().ToListAsync());
            Assert.Equal(expected[0], await query.FirstAsync());
            Assert.Equal(expected[2], await query.SingleAsync(row => row.Item.Id == expected[2].Item.Id));
            Assert.Equal(5, await query.CountAsync());
            Assert.True(await query.AnyAsync());
            Assert.Equal(expected.Average(row => row.Score), await query.AverageAsync(row => row.Score), 1e-9);
            await Assert.ThrowsAsync<InvalidOperationException>(() => query.FirstAsync(row => row.Score > 1));
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_captured_variable_is_read_at_each_run(Store store)
    {
        using var listings = new Listings(store);
        var (price, district) = (150, 1);
        var query = listings.Query.Fuzzy(l => l.Price.IsAbout(price, 40)).Where(row => row.Item.District == district).ScatteredOn(l => l.City, 1);

        Assert.Equal((150, 1), query.Select(row => ValueTuple.Create(row.Item.Price, row.Item.District)).Single());
        (price, district) = (220, 3);
        Assert.Equal((220, 3), query.Select(row => ValueTuple.Create(row.Item.Price, row.Item.District)).Single());
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_Where_before_the_ranking_holds_in_every_statement(Store store)
    {
        using var listings = new Listings(store);
        var source = listings.Query.Where(l => l.Price != 150);

        Scored<Listing>[] rows = [.. source.Fuzzy(l => l.Price.IsAbout(150, 40)).ScatteredOn(l => l.City, 20), .. source.ByExample([Example], similarity: Alike).Diversify(9)];

        Assert.Equal(29, rows.Count(row => row.Item.Price != 150));
        Assert.All(listings.Log.Statements, sql => Assert.Contains("<> 150", sql));
    }

    private static bool IsEven(int number) => number % 2 == 0;
}
