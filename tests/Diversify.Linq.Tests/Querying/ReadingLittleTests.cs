namespace Diversify.Linq.Tests;

/// <summary>Pins the statements and rows that each shortcut takes, on 6,000 rows, and that it changes no answer.</summary>
public class ReadingLittleTests
{
    private static readonly Similarity<Listing> Indexed = Similarity.For<Listing>()
        .Number(l => l.Price, 100)
        .Number(l => l.Area, 60);
    private static readonly Listing[] Examples = [new() { Price = 150, Area = 40, Rating = 2, Noise = 3 }, new() { Price = 270, Area = 100 }, new() { Price = 700, Area = 30 }];

    private static readonly Dictionary<string, (Func<IQueryable<Listing>, IQueryable<Scored<Listing>>> Query, int Statements, int Rows)> Cases = new()
    {
        ["dense"] = (source => source.Fuzzy(l => l.Price.IsAbout(200, 100) && l.Area.IsAbout(60, 60)).Take(10), 3, 30),
        ["sparse"] = (source => source.Fuzzy(l => l.Price.IsAbout(900, 100) && l.Area.IsAbout(60, 60)).Take(10), 4, 40),
        ["fewer than k"] =
            (source => source.Fuzzy(l => l.Price.IsAbout(1080, 20) && l.Area.IsAbout(60, 60)).Take(10), 5, 20),
        ["no index"] = (source => source.Fuzzy(l => l.Rating.IsAbout(2, 1) && l.Noise.IsAbout(3, 2)).Take(10), 1, 10),
        ["plateau"] =
            (source => source.Fuzzy(l => l.Rating.IsAtMost(4, 1) && l.Area.IsAtLeast(30, 9)).Skip(5).Take(10), 2, 25),
        ["ties at k"] = (source => source.Fuzzy(l => l.Price.IsAbout(202, 100)).Take(10), 4, 30),
        ["scatter"] = (source => source.Fuzzy(l => l.Price.IsAbout(200, 100) && l.Area.IsAbout(60, 60)).ScatteredOn(l => l.City, 5), 5, 160),
        ["scatter on few groups"] =
            (source => source.Fuzzy(l => l.Rating.IsAtMost(4, 1)).ScatteredOn(l => l.Kind, 5), 4, 130),
        ["pool"] = (source => source.Fuzzy(l => l.Price.IsAbout(200, 100) && l.Area.IsAbout(60, 60)).Take(50).Diversify(5, similarity: Indexed), 4, 160),
        ["nearest"] = (source => source.Nearest(Examples[0], 0, Indexed).Take(10), 4, 120),
        ["nearest, no index"] = (source => source.Nearest(Examples[0], 0, Similarity.For<Listing>().Number(l => l.Rating, 2).Number(l => l.Noise, 4)).Take(10), 3, 4200),
        ["by example"] = (source => source.ByExample(Examples, 0, Indexed).Diversify(9), 4, 800),
    };

    public static TheoryData<Store, string> EveryCase =>
        [.. from store in Databases.Stores from name in Cases.Keys select (store, name)];

    [Theory, MemberData(nameof(EveryCase))]
    public void A_shortcut_reads_little(Store store, string name)
    {
        var log = new SqlLog();
        using var db = Listings.DatabaseOf(store).Open<ListingsDb>(log);
        var (query, statements, rows) = Cases[name];

        Ranked.AssertSame(query(Listings.All.AsQueryable()), query(db.Listings));

        Assert.InRange(log.Statements.Count, 1, statements);
        Assert.InRange(log.Reads - log.Statements.Count, 1, rows);
    }

    [Theory, ClassData(typeof(Databases))]
    public void A_small_table_takes_one_statement_and_does_not_mislead_a_large_one(Store store)
    {
        var (log, query) = (new SqlLog(), Cases["dense"].Query);
        using var small = new TestDatabase(store).Seed<ListingsDb>(Listings.Generate(300)).Open<ListingsDb>(log);
        using var large = Listings.DatabaseOf(store).Open<ListingsDb>(log);
        var expected = query(Listings.Generate(300).AsQueryable());
        Ranked.AssertSame(expected, query(small.Listings));
        log.Clear();

        Ranked.AssertSame(expected, query(small.Listings));
        Assert.Single(log.Statements);
        Ranked.AssertSame(query(Listings.All.AsQueryable()), query(large.Listings));
        Assert.InRange(log.Reads, 1, 50);
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.PostgreSql)]
    public void Nearest_on_a_small_table_takes_one_statement_with_the_same_scores_to_the_last_bit(Store store)
    {
        var (log, random, rows) = (new SqlLog(), new Random(3), Listings.Generate(300));
        using var small = new TestDatabase(store).Seed<ListingsDb>(rows).Open<ListingsDb>(log);
        using var large = Listings.DatabaseOf(store).Open<ListingsDb>();
        var alike = Similarity.For<Listing>()
            .Number(l => l.Price, 70, weight: 0.3)
            .Number(l => l.Area, 33)
            .Number(l => l.Rating, 1.7, weight: 1.1);
        Assert.Equal(10, small.Listings.Nearest(Examples[0], 0, alike).Take(10).AsEnumerable().Count());
        foreach (var example in rows.Where(row => row.Area is not null).Take(40))
        {
            var (alpha, skip) = (random.NextDouble() * 0.6, random.Next(3));
            IEnumerable<(int, double)> Answer(IQueryable<Listing> source) =>
                [.. source
                    .Nearest(example, alpha, alike)
                    .Skip(skip)
                    .Take(25)
                    .AsEnumerable()
                    .Select(row => (row.Item.Id, row.Score))];
            log.Clear();

            Assert.Equal(Answer(rows.AsQueryable()), Answer(small.Listings));
            Assert.Single(log.Statements);
        }

        Ranked.AssertSame(
            Listings.All.AsQueryable().Nearest(Examples[0], 0, alike).Take(10),
            large.Listings.Nearest(Examples[0], 0, alike).Take(10));
    }
}
