using System.Linq.Expressions;
using Diversify.Linq.Tests.Faults;
using Diversify.Linq.Tests.Planning;

namespace Diversify.Linq.Tests;

/// <summary>The operators on MySQL itself, through both of its providers. The shared suite runs on MariaDB.</summary>
public class MySqlTests
{
    // More than a small table has, so that it is sampled.
    private static readonly List<Listing> Rows = Listings.Generate(2_100);

    private static readonly Lazy<string> Seeded = new(Seed);

    private static readonly Similarity<Listing> Alike = Similarity.For<Listing>()
        .Number(l => l.Price, 70).Number(l => l.Area, 30).Date(l => l.Listed, TimeSpan.FromDays(20)).Category(l => l.City);

    public enum Provider
    {
        Microting,
        Oracle,
    }

    public static TheoryData<Provider> Both => [.. Enum.GetValues<Provider>()];

    [Theory, MemberData(nameof(Both))]
    public void Rankings_and_selections_answer_as_a_list_does(Provider provider)
    {
        using var db = new ListingsDb(Options(provider, Seeded.Value));
        var cities = FuzzySet.Categories(("City 1", 1), ("City 2", 1 / 3.0));
        var (day, week) = (Listing.FirstDay.AddDays(30), TimeSpan.FromDays(7));
        var fields = TextSearch.For<Listing>().Field(l => l.City);
        Expression<Func<Listing, Degree>> both = l => l.Price.IsAbout(150, 70) && l.Area.IsAtLeast(110, 37);
        Expression<Func<IQueryable<Listing>, IQueryable<Scored<Listing>>>>[] queries =
        [
            q => q.Fuzzy(both, 0.3, Logic.MinMax),
            q => q.Fuzzy(both, 0, Logic.Product).Skip(3).Take(20),
            q => q.Fuzzy(both, 0, Logic.Lukasiewicz).Take(20),
            q => q.Fuzzy(l => l.Fee.IsAtMost(1, 7).Very() || !l.Rating.IsBetween(0.2, 4.9, 0.7).Somewhat(), 0, Logic.MinMax).Take(90),
            q => q.Fuzzy(l => l.Listed.IsAbout(day, week) && l.City!.Is(cities), 0, Logic.MinMax),
            q => q.Fuzzy(l => Degree.Mean(l.HasGarden, l.Kind == Kind.Loft, l.District > 2), 0, Logic.MinMax).Take(400),
            q => q.Fuzzy(l => Degree.OrderedWeightedAverage(new[] { 3.0, 2, 1 }, l.HasGarden, l.Price.IsAbout(500, 310), l.Area.IsAbout(60, 9)), 0, Logic.MinMax).Take(20),
            q => q.Fuzzy(l => Degree.Near(l.Latitude, l.Longitude, 48.851, 2.353, 1, 30), 0, Logic.MinMax).Take(20),
            q => q.RankBy(l => (double?)(l.Price - l.District) / l.Area).Take(20),
            q => q.RankBy(l => l.Rating + (int)l.Kind).ThenBy(row => row.Item.Area).Take(20),
            q => q.Nearest(Rows[0], 0, Alike).Take(20),
            q => q.ByExample(Rows.GetRange(0, 3), 0.1, Alike, null, ExampleScoring.Choquet).Take(20),
            q => q.Search("citty 7", fields).Take(20),
            q => q.Fuzzy(both, 0, Logic.MinMax).Boost(l => l.Rating.IsAtLeast(5, 3), 0.3, Logic.MinMax).Take(20),
            q => q.Fuzzy(both, 0, Logic.MinMax).AtMostPer(l => l.City, 2).Take(15),
            q => q.Fuzzy(both, 0, Logic.MinMax).Take(30).Fuse(q.RankBy(l => l.Rating).Take(30), 0.5, 60).Take(20),
            q => q.Nearest(Rows[0], 0, Alike).Take(300).Where(row => row.Item.HasGarden).OrderBy(row => row.Item.Id),
        ];
        (int, double)[] Read(IQueryable<Scored<Listing>> rows) =>
            [.. rows.AsEnumerable().Select(row => (row.Item.Id, Math.Round(row.Score, 12)))];

        Assert.All(queries, query =>
        {
            var run = query.Compile();
            var expected = Read(run(Rows.AsQueryable()));
            Assert.NotEmpty(expected);
            Assert.Equal(expected, Read(run(db.Listings)));
        });
        Models.EveryOperator.AssertAsList(db.Listings, Rows, l => l.Price / 3, l => l.City, l => l.Id);
        Assert.Equal(Rows.AsQueryable().Fuzzy(both, 0.3).Count(), db.Listings.Fuzzy(both, 0.3).Count());
        Assert.Equal(Rows.Count(l => both.Compile()(l).Value > 0.5), db.Listings.Count(l => (l.Price.IsAbout(150, 70) && l.Area.IsAtLeast(110, 37)).Value > 0.5));
        Assert.Equal(Trailing(Rows.AsQueryable()), Trailing(db.Listings));

        List<(int?, double)> Trailing(IQueryable<Listing> rows) =>
        [
            .. rows.Nearest(Rows[0], 0, Alike).Take(9).GroupBy(row => row.Item.District)
                .Select(group => new { group.Key, Best = group.Max(row => row.Score) })
                .AsEnumerable().Select(group => ((int?)group.Key, group.Best)).Order(),
        ];
    }

    [Theory, MemberData(nameof(Both))]
    public async Task Near_misses_facets_inference_and_explanations_answer_as_a_list_does(Provider provider)
    {
        using var db = new ListingsDb(Options(provider, Seeded.Value));
        var terms = Vocabulary.For<Listing>().Category(l => l.City).Category(l => l.Kind)
            .Ranges(l => l.Fee, [10.5m, 50m]).Term("roomy", l => (double?)l.Area / l.Price > 0.5);

        async Task<List<string>> AnswersAsync(IQueryable<Listing> rows) =>
        [
            .. Enum.GetValues<RelaxMethod>().Select(method => string.Join(
                ' ',
                rows.Relax(l => l.Price < 100 && l.Area > 110 && l.Kind == Kind.Loft, 5, Alike, method: method)
                    .AsEnumerable().Select(row => (row.Item.Id, row.Score)))),
            .. (await rows.CountFacetsAsync(terms, ["Kind=Loft", "City=City 1", "City=City 2"])).Facets
                .SelectMany(facet => facet.Value).Select(value => value.ToString()),
            $"{(await rows.Explore(terms).QueryAsync(["roomy", "Kind=Flat"])).Count}",
            (await Similarity.InferAsync(rows)).ToString(),
            .. (await rows.Fuzzy(l => l.Price.IsAbout(151, 70) && l.Area.IsAtLeast(125, 37)).Take(2).ExplainAsync())
                .Breakdowns.SelectMany(parts => parts).Select(part => part.ToString()),
        ];

        Assert.Equal(await AnswersAsync(Rows.AsQueryable()), await AnswersAsync(db.Listings));
    }

    [Theory, MemberData(nameof(Both))]
    public void Arithmetic_and_value_objects_give_what_the_code_does(Provider provider)
    {
        var (crates, sales) = (StoreArithmeticTests.NewCrates(), ValueObjectTests.NewSales());
        using var db = new NumbersDb(Options(provider, $"numbers_{provider}"));
        db.Database.EnsureCreated();
        db.AddRange([.. crates, .. sales]);
        db.SaveChanges();

        Assert.All(
            [.. StoreArithmeticTests.Quotients, .. StoreArithmeticTests.Narrow, .. StoreArithmeticTests.Decimals],
            number => Computed.AssertAsInCode(db.Set<StoreArithmeticTests.Crate>(), crates, number));
        Assert.All(ValueObjectTests.Numbers, number => Computed.AssertAsInCode(db.Set<ValueObjectTests.Sale>(), sales, number));
    }

    [Theory, MemberData(nameof(Both))]
    public void A_zero_date_is_sampled_and_scored_as_the_earliest(Provider provider)
    {
        using var db = new ListingsDb(Options(provider, $"zero_{provider}"));
        db.Database.EnsureCreated();
        var copy = $"""
            SET sql_mode = '';
            INSERT INTO Listings SELECT * FROM {Seeded.Value}.Listings;
            UPDATE Listings SET Listed = '0000-00-00' WHERE Listed IS NULL
            """;
        db.Database.ExecuteSqlRaw(copy);
        var (day, tolerance) = (Listing.FirstDay, TimeSpan.FromDays(50));
        int[] Best(IQueryable<Listing> rows) =>
            [.. rows.Fuzzy(l => l.Listed.IsAbout(day, tolerance)).Take(5).Select(row => row.Item.Id)];
        var early = db.Listings.Fuzzy(l => l.Listed.IsAtMost(day, tolerance), alpha: 0.5);

        var answers = Enumerable.Range(0, 4).Select(_ => Best(db.Listings)).ToList();

        Assert.All(answers, answer => Assert.Equal(Best(Rows.AsQueryable()), answer));
        var expected = Rows.Count(l => (l.Listed ?? DateTime.MinValue) <= day + (tolerance / 2));
        Assert.Equal((expected, expected), (early.Count(), early.Select(row => row.Score).ToList().Count));
        var sampled = KnownFacts.Of<Listing>(db).Facts.Sample!.Columns[nameof(Listing.Listed)]!;
        Assert.InRange(sampled.Count(microseconds => microseconds < 0), 1, sampled.Length / 5);
    }

    [Fact]
    public async Task Without_UseDiversify_Oracles_provider_names_it()
    {
        using var db = new ListingsDb(
            new DbContextOptionsBuilder().AmongMany().UseMySQL(MySqlServer.Shared.ConnectionString(Seeded.Value)).Options);

        var scoring = Assert.Throws<InvalidOperationException>(() => db.Listings.Fuzzy(l => l.Price.IsAbout(150, 70)).ToList());
        var inferring = await Assert.ThrowsAsync<InvalidOperationException>(() => Similarity.InferAsync(db.Listings));

        Assert.All([scoring, inferring], error => Assert.Contains("UseDiversify()", error.Message));
    }

    private static DbContextOptions Options(Provider provider, string database)
    {
        var (options, address) = (new DbContextOptionsBuilder().AmongMany(), MySqlServer.Shared.ConnectionString(database));
        _ = provider == Provider.Oracle
            ? options.UseMySQL(address)
            : options.UseMySql(address, ServerVersion.AutoDetect(MySqlServer.Shared.ConnectionString("")));
        return options.UseDiversify().Options;
    }

    private static string Seed()
    {
        const string Name = "listings";
        using var db = new ListingsDb(Options(Provider.Microting, Name));
        db.Database.EnsureCreated();
        db.AddRange(Rows);
        db.SaveChanges();
        return Name;
    }

    private sealed class NumbersDb(DbContextOptions options) : TableDb<StoreArithmeticTests.Crate>(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            base.OnModelCreating(modelBuilder);
            StoreArithmeticTests.Crate.Map(modelBuilder, this);
            ValueObjectTests.Sale.Map(modelBuilder, this);
        }
    }
}
