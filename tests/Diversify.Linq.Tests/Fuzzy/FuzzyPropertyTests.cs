namespace Diversify.Linq.Tests;

public class FuzzyPropertyTests
{
    [Theory, ClassData(typeof(AllStores))]
    public async Task Random_conditions_rank_as_their_definition(Store store)
    {
        using var listings = new Listings(store);
        for (var seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            var logic = (Logic)(seed % 3);
            var condition = RandomCondition.Next(random, logic, random.Next(4));
            var (alpha, count) = (random.Next(3) == 0 ? 0 : random.Next(11) / 10.0, random.Next(8) == 0 ? 2_000 : 1 + random.Next(40));

            var actual = await listings.Query.AsNoTracking().Fuzzy(condition.Lambda, alpha, logic).Take(count).ToListAsync();

            Ranked.AssertTop(Ranked.By(Listings.All, condition.Meaning, alpha), count, actual, $"seed {seed}");
        }
    }

    [Theory, ClassData(typeof(Databases))]
    public void Random_conditions_count_as_their_definition(Store store)
    {
        using var listings = new Listings(store);
        for (var seed = 2000; seed < 2060; seed++)
        {
            var (random, logic) = (new Random(seed), (Logic)(seed % 3));
            var condition = RandomCondition.Next(random, logic, random.Next(3));
            var alpha = random.Next(3) == 0 ? 0 : random.Next(11) / 10.0;

            var count = listings.Query.Fuzzy(condition.Lambda, alpha, logic).Count();

            // A degree that is 0 on paper may be a little more in another order of arithmetic.
            var scores = Listings.All.Select(condition.Meaning).Where(score => score >= alpha - 1e-9).ToList();
            Assert.InRange(count, scores.Count(score => score > 1e-7), scores.Count(score => score > 0));
        }
    }

    [Theory, ClassData(typeof(Databases))]
    public void Every_database_breaks_ties_as_a_list_does(Store store)
    {
        using var listings = new Listings(store);
        for (var seed = 1000; seed < 1040; seed++)
        {
            var random = new Random(seed);
            var condition = RandomCondition.Next(random, Logic.MinMax, random.Next(2)).Lambda;
            var skip = random.Next(3) * 7;
            IQueryable<int> Page(IQueryable<Listing> source) => source.Fuzzy(condition, alpha: 0.2).Select(row => row.Item.Id).Skip(skip).Take(25);

            Assert.Equal(Page(Listings.All.AsQueryable()).ToList(), Page(listings.Query).ToList());
        }
    }

    [Fact]
    public void Plain_csharp_agrees_with_the_definition()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var condition = RandomCondition.Next(new Random(seed), Logic.MinMax, seed % 4);
            var degree = condition.Lambda.Compile();

            Assert.All(Listings.All.Take(100), listing => Assert.Equal(condition.Meaning(listing), degree(listing).Value, 1e-7));
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public void Rows_exactly_on_the_cut_are_kept(Store store)
    {
        using var listings = new Listings(store);
        foreach (var tenths in Enumerable.Range(1, 10))
        {
            var alpha = tenths / 10.0;

            var prices = listings.Query.Fuzzy(l => l.Price.IsAbout(200, 50), alpha).Select(row => row.Item.Price).ToList();
            var ratings = listings.Query.Fuzzy(l => !l.Rating.IsAtMost(2, 0.5), alpha).Select(row => row.Item.Rating).ToList();
            var fees = listings.Query.Fuzzy(l => l.Fee.IsAtLeast(50m, 2.5m), alpha).Select(row => row.Item.Fee).ToList();

            Assert.Equal((150 + (5 * tenths), 250 - (5 * tenths)), (prices.Min(), prices.Max()));
            Assert.Equal(2 + (0.05 * tenths), ratings.Min(), 1e-9);
            Assert.Equal(47.5m + (0.25m * tenths), fees.Min());
        }
    }
}
