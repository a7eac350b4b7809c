namespace Diversify.Linq.Tests.Relaxing;

public class RelaxPropertyTests
{
    [Theory, ClassData(typeof(AllStores))]
    public async Task Every_method_gives_the_naive_answer(Store store)
    {
        using var listings = new Listings(store);
        var random = new Random(5);
        for (var round = 0; round < (store switch { Store.List => 40, Store.DuckDb => 3, _ => 7 }); round++)
        {
            var wish = Wishes.Random(random, 7 - (round % 7));
            var (last, k, extraMisses) = (random.GetItems([4, 30, 200], 1)[0], random.Next(1, 10), random.GetItems([0, 0, 1, int.MaxValue], 1)[0]);
            var (diversity, byConditions) = (random.GetItems([0, 0.2, 0.5, 0.5, 1], 1)[0], random.Next(4) == 0);
            var naive = Wishes.Naive(Listings.All.Take(last), wish, k, diversity, byConditions);
            foreach (var method in Wishes.Methods)
            {
                var query = listings.Query.Where(l => l.Id <= last).Relax(wish, k, byConditions ? null : Wishes.Alike, diversity, extraMisses, method);

                var rows = round % 2 == 0 ? await query.ToListAsync() : [.. query];

                Assert.Equal($"{round} {method}: {string.Join(' ', naive.Answer(method, extraMisses).Select(l => l.Id))}", $"{round} {method}: {string.Join(' ', rows.Ids())}");
                Wishes.AssertTruthful(rows, wish);
            }
        }
    }

    [Theory, ClassData(typeof(Databases))]
    public void Past_its_pool_Auto_samples_the_same_rows_everywhere_and_stays_close_to_Greedy(Store store)
    {
        using var listings = new Listings(store);

        // Under an ||, a comparison has no size.
        ListingCondition[] wish = [("cheap", l => l.Price < 250 || l.Id < 0), ("dear", l => l.Price > 260 || l.Id < 0), ("rated", l => l.Rating > 0.2 || l.Id < 0)];
        var naive = Wishes.Naive(Listings.All, wish, k: 6);
        double ObjectiveOf(int[] ids) => naive.Objective([.. ids.Select(id => Listings.All[id - 1])]);

        var auto = listings.Query.Relax(wish, 6, Wishes.Alike).Ids();

        Assert.Equal(4, listings.Log.Statements.Count);
        Assert.Equal(Listings.All.AsQueryable().Relax(wish, 6, Wishes.Alike).Ids(), auto);
        Assert.InRange(ObjectiveOf(auto) / ObjectiveOf(Listings.All.AsQueryable().Relax(wish, 6, Wishes.Alike, method: RelaxMethod.Greedy).Ids()), 0.97, 2);
    }

    [Fact]
    public void The_sample_keeps_a_rare_trade_off_and_the_far_end_of_the_table()
    {
        var rows = Enumerable.Range(0, 50_000).Select(id => new Listing { Id = id, Price = id, HasGarden = id != 33_333 }).AsQueryable();

        var byConditions = rows.Relax(l => l.HasGarden && l.Id == 33_333, k: 2).Ids();
        var byPrice = rows.Relax(l => l.Price >= 0, k: 2, Similarity.For<Listing>().Number(l => l.Price, 50_000)).Ids();

        Assert.Equal([0, 33_333], byConditions);
        Assert.InRange(byPrice[1], 49_900, 49_999);
    }

    [Theory, ClassData(typeof(Databases))]
    public void Auto_takes_at_most_six_statements_whatever_k_and_the_number_of_conditions(Store store)
    {
        using var listings = new Listings(store);
        var random = new Random(2);
        foreach (var (count, k, extraMisses) in new[] { (4, 1, 0), (10, 100, 0), (40, 5, 0), (40, 300, int.MaxValue) })
        {
            ListingCondition[] wish = [.. Enumerable.Range(0, 4).SelectMany(copy => Wishes.Random(random, 10).Select(named => named with { Name = $"{named.Name} {copy}" })).Take(count)];
            listings.Log.Clear();

            var rows = listings.Query.Relax(wish, k, Wishes.Alike, extraMisses: extraMisses).ToList();

            Assert.InRange(listings.Log.Statements.Count, 2, 6);
            Assert.Equal(k, rows.Ids().Distinct().Count());
            Wishes.AssertTruthful(rows, wish);
        }
    }
}
