using Diversify.Linq.Planning;

namespace Diversify.Linq.Tests.Planning;

/// <summary>Statistics may cost time, but never change an answer.</summary>
public class MisleadingStatisticsTests
{
    private static readonly List<Listing> Rows = Listings.Generate(700);
    private static readonly Similarity<Listing> Numbers = Similarity.For<Listing>()
        .Number(l => l.Price, 90)
        .Number(l => l.Area, 40);
    private static readonly Similarity<Listing> Mixed = Numbers.Category(l => l.City)
        .Place(l => l.Latitude, l => l.Longitude, 60);
    private static readonly Similarity<Listing> Place = Similarity.For<Listing>()
        .Place(l => l.Latitude, l => l.Longitude, 40);

    private static readonly Func<IQueryable<Listing>, IQueryable<Listing>>[] Filters =
    [
        source => source,
        source => source.Where(l => l.HasGarden && l.District != 1),
        source => source.Where(l => l.Kind == Kind.Loft || l.City == null),
        source => source.Where(l => new[] { 0, 2 }.Contains(l.District) && !(l.Area > 100)),
        source => source.Where(l => l.City != null && l.City.Substring(l.City.Length - 1) == "1"),
    ];

    private static readonly Func<IQueryable<Listing>, Listing, IQueryable<Scored<Listing>>>[] Queries =
    [
        (source, like) => About(source, like).Take(7),
        (source, like) =>
            About(source, like).Where(row => row.Item.Rating > 1).Where(row => row.Score < 0.9).Skip(30).Take(5),
        (source, like) =>
            source.Fuzzy(l => l.Price.IsAtMost(like.Price, 50) && l.Rating.IsAtLeast(like.Rating, 1) && l.HasGarden)
                .Take(9),
        (source, like) => source.Fuzzy(l => l.Price.IsAbout(like.Price, 64) || l.Area.IsAbout(like.Area, 16)).Take(20),
        (source, like) =>
            source.Fuzzy(l =>
                Degree.Mean(
                    l.Price.IsAbout(like.Price, 8),
                    l.Area.IsAbout(60, 4),
                    l.District.IsAbout(1, 1),
                    l.HasGarden)).Take(9),
        (source, like) => source.RankBy(l => l.Area).Take(9),
        (source, like) => source.RankBy(l => -Math.Abs(l.Price - like.Price) - (2 * l.District)).Take(9),
        (source, like) => About(source, like).Take(12).OrderBy(row => row.Item.Rating).Take(3),
        (source, like) => About(source, like).ScatteredOn(l => l.Kind, 5, maxLoss: 0.4),
        (source, like) => About(source, like).ScatteredOn(Numbers, 3),
        (source, like) => About(source, like).Diversify(4, Strategy.Mmr(0.2), Mixed),
        (source, like) => source.Nearest(like, 0, Numbers).Take(6),
        (source, like) => source.Nearest(like, 0, Mixed).Take(6),
        (source, like) => source.Nearest(like, 0, Mixed).ScatteredOn(l => l.District, 6),
        (source, like) => source.Nearest(like, 0, Mixed).Diversify(4, Strategy.Mmr(0.1), Numbers, shown: [Rows[0]]),
        (source, like) => source.Nearest(like, 0.1, Place),
        (source, like) =>
            source.Nearest(like, 0, Similarity.For<Listing>().Category(l => l.City).Category(l => l.Kind)).Take(4),
        (source, like) => source.ByExample([like, Rows[1], Rows[2]], 0, Numbers).Diversify(6),
        (source, like) => source.ByExample([like, Rows[3]], 0, Mixed, counterExamples: [Rows[4]]).Take(5),
    ];

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.PostgreSql)]
    public async Task Every_operator_gives_the_answer_of_a_list(Store store)
    {
        using var db = new TestDatabase(store).Seed<ListingsDb>(Listings.Generate(Rows.Count)).Open<ListingsDb>();
        var (random, memory, inflated) =
            (new Random(7), KnownFacts.Of<Listing>(db), KnownFacts.Inflated(db, db.Listings));
        TableFacts[] beliefs =
        [
            new(),
            new() { Rows = 1e6, CanSample = false, Indexes = inflated.Indexes },
            inflated,
            inflated with { Rows = 3_000 },
            inflated with { Rows = 1e9, Indexes = [] },
            inflated.WithValues(value => value * 3),
            inflated.WithValues(_ => 150),
            inflated.WithValues(value => random.Next(3) == 0 ? double.NaN : value + random.Next(-50, 50)),
        ];
        var vocabulary = Vocabulary.For<Listing>()
            .Category(l => l.City)
            .Category(l => l.Kind)
            .Category(l => l.District);
        foreach (var (turn, belief) in beliefs.Index())
        {
            memory.Believe(belief);
            foreach (var (number, query) in Queries.Index())
            {
                var (filter, like) = (Filters[(turn + number) % Filters.Length], Rows[random.Next(Rows.Count)]);
                var expected = query(filter(Rows.AsQueryable()), like).ToList();

                Ranked.AssertSame(expected, query(filter(db.Listings.AsNoTracking()), like));
                if (turn % 3 == 2)
                {
                    Assert.Equal(expected.Count, query(filter(db.Listings), like).Count());
                }
            }

            var filtered = Filters[turn % Filters.Length];
            Assert.Equal(Relaxed(filtered(Rows.AsQueryable())), Relaxed(filtered(db.Listings)));
            Assert.Equal(await CountsAsync(filtered(Rows.AsQueryable())), await CountsAsync(filtered(db.Listings)));
        }

        static int[] Relaxed(IQueryable<Listing> source) =>
            [.. source
                .Relax(l => l.Price < 110 && l.Area > 110 && l.HasGarden && l.District == 2, 5)
                .Select(row => row.Item.Id)];

        async Task<IReadOnlyDictionary<string, int>> CountsAsync(IQueryable<Listing> source) =>
            await (await source.Explore(vocabulary).QueryAsync([])).CountTermsAsync();
    }

    private static IQueryable<Scored<Listing>> About(IQueryable<Listing> source, Listing like) =>
        source.Fuzzy(l => l.Price.IsAbout(like.Price, 128) && l.Area.IsAbout(like.Area, 64));
}
