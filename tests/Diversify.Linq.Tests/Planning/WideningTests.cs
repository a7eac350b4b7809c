namespace Diversify.Linq.Tests.Planning;

/// <summary>Where the best rows all share a few keys, a query reads on, within one budget for all its operators.</summary>
public class WideningTests
{
    // Five demands, then the plain statement, and one statement to load the winners.
    private const int MostStatements = 7;

    private static readonly Pin[] Pins = [.. Enumerable.Range(1, 1_900).Select(id => new Pin
    {
        Id = id,
        Depth = id * 7 % 1_901,
        Shelf = (int)Math.Log2(1 + (id * 7 % 1_901)) * 2 + (id % 41 == 0 ? 1 : 0),
        Weight = id % 10,
    })];

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public void Scattering_gives_the_answer_over_all_rows(Store store)
    {
        var log = new SqlLog();
        using var db = new TestDatabase(store).Seed<Board>(Pins).Open<Board>(log);
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var (depth, k, maxLoss) = (random.Next(1_900), 2 + random.Next(24), random.Next(1, 6) * 0.2);
            IQueryable<Scored<Pin>> Near(IQueryable<Pin> pins) => pins.Fuzzy(pin => pin.Depth.IsAbout(depth, 2_000));
            var all = Near(Pins.AsQueryable()).Take(Pins.Length).ScatteredOn(pin => pin.Shelf, k, maxLoss);
            log.Clear();

            Assert.Equal(all.Select(row => row.Item.Id), Near(db.Set<Pin>()).ScatteredOn(pin => pin.Shelf, k, maxLoss).Select(row => row.Item.Id));
            Assert.InRange(log.Statements.Count, 1, MostStatements);
        }
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public void A_boost_a_cap_and_a_selection_share_the_budget(Store store)
    {
        var log = new SqlLog();
        using var db = new TestDatabase(store).Seed<Board>(Pins).Open<Board>(log);
        static IEnumerable<int> Page(IQueryable<Scored<Pin>> ranking) => ranking
            .Boost(pin => pin.Weight.IsAtLeast(9, 9), 0.9)
            .AtMostPer(pin => pin.Shelf, 2)
            .ScatteredOn(pin => pin.Shelf, k: 12, maxLoss: 1)
            .AsEnumerable()
            .Select(row => row.Item.Id);
        log.Clear();

        Assert.Equal(Page(Pins.AsQueryable().RankBy(pin => pin.Depth / 1_901.0).Take(Pins.Length)), Page(db.Set<Pin>().RankBy(pin => pin.Depth / 1_901.0)));
        Assert.InRange(log.Statements.Count, 3, MostStatements + 1);
    }

    [Fact]
    public void Scattering_past_its_limit_is_refused_unless_there_is_no_choice()
    {
        var ranked = Enumerable.Range(0, 12_000).AsQueryable().RankBy(number => 1 - (number / 1e6));

        var error = Assert.Throws<InvalidOperationException>(() => ranked.ScatteredOn(number => number / 100, k: 10_000).ToList());

        Assert.Contains("at most 5,000 rows", error.Message, StringComparison.Ordinal);
        Assert.Equal(12_000, ranked.ScatteredOn(number => number / 100, k: 20_000).Count());
    }

    public sealed class Pin
    {
        public int Id { get; set; }

        public int Depth { get; set; }

        public int Shelf { get; set; }

        public int Weight { get; set; }
    }

    public sealed class Board(DbContextOptions options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Pin>();
    }
}
