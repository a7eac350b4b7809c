namespace Diversify.Linq.Tests.Faults;

/// <summary>Two objects with one key are one row, also inside a wrapper.</summary>
public class RowIdentityTests
{
    [Theory, ClassData(typeof(Providers))]
    public void DistinctBy_compares_an_entity_by_key(Store store)
    {
        using var db = Market.Open(store);
        foreach (var by in new[] { Search.Fuzzy, Search.Nearest, Search.Diversify })
        {
            var rows = db.Items.AsNoTracking().Include(i => i.Maker).Scored(by);

            Assert.Equal([7, 11, 1], rows.DistinctBy(row => row.Item.Maker).Ids());
        }
    }

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public void Distinct_and_GroupBy_compare_an_entity_by_key(Store store, Search by)
    {
        using var db = Market.Open(store);
        var made = db.Items.AsNoTracking().Include(i => i.Maker).Won(by).Where(i => i.MakerId != null);

        Assert.Equal([1, 2], made.Select(i => i.Maker).Distinct().AsEnumerable().Select(maker => maker.Id).Order());
        Assert.Equal([1, 2], made.GroupBy(i => i.Maker).Select(group => group.Count()).AsEnumerable().Order());
    }

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public void Set_operations_compare_by_key(Store store, Search by)
    {
        using var db = Market.Open(store);
        var items = db.Items.AsNoTracking();
        var bolts = items.Where(i => i.MakerId == 2);
        foreach (var other in new[] { bolts, bolts.Won(Search.Nearest) })
        {
            Assert.Equal([1, 3, 5, 7, 11], items.Won(by).Union(other).Ids().Order());
            Assert.Equal([1, 3, 7], items.Won(by).Except(other).Ids().Order());
            Assert.Equal([11], items.Won(by).Intersect(other).Ids());
        }
    }

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public void Equality_and_Contains_compare_by_key(Store store, Search by)
    {
        using var db = Market.Open(store);
        var (won, three) = (db.Items.AsNoTracking().Won(by), Market.Whole(3));

        Assert.Equal([7, 11, 1], won.Where(i => i != three).Ids());
        Assert.Equal([7, 3], won.Where(i => i.Maker == three.Maker).Ids());
        Assert.True(won.Contains(three));
        Assert.False(won.Contains(Market.Whole(5)));
    }

    [Theory, ClassData(typeof(Providers))]
    public void Shown_rows_are_known_after_Concat(Store store)
    {
        using var db = Market.Open(store);
        var items = db.Items.AsNoTracking();
        var both = items.Where(i => i.MakerId == 1).Scored(Search.Fuzzy)
            .Concat(items.Where(i => i.MakerId == 2).Scored(Search.Nearest));

        var next = both.Diversify(4, Strategy.Mmr(0), Winners.ByPrice, shown: [Market.Whole(7), Market.Whole(11)]);

        Assert.Equal([3, 5], next.Ids());
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_wrapped_entitys_key_breaks_ties(Store store)
    {
        using var homes = Tied(store);
        var anonymous = homes.Query.Select(h => new { Home = h });
        var nested = homes.Query.Select(h => new { Inner = new Wrapper { Home = h } });
        var alike = Similarity.For<Wrapper>().Number(w => w.Home.Price, 10);
        var example = new Wrapper { Home = new() { Price = 100 } };

        AssertPages(anonymous.Fuzzy(w => w.Home.Price.IsAbout(100, 10)), w => w.Home.Id);
        AssertPages(nested.RankBy(w => w.Inner.Home.Price), w => w.Inner.Home.Id);
        AssertPages(homes.Query.Select(h => new Wrapper { Home = h }).Nearest(example, 0, alike), w => w.Home.Id);
    }

    [Theory, ClassData(typeof(Providers))]
    public void The_keys_of_both_sides_of_a_join_break_ties(Store store)
    {
        using var db = Market.Open(store);
        var pairs = from item in db.Items join note in db.Notes on item.Id equals note.ItemId select new { item, note };
        var expected = Market.NewItems().SelectMany(item => item.Notes).Take(60).Select(note => note.Id);

        var ranked = pairs.Fuzzy(pair => pair.item.Price.IsAtLeast(0, 1));

        Assert.Equal(expected, Pages(ranked).Select(pair => pair.note.Id));
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_wrapped_entitys_key_identifies_shown_rows(Store store)
    {
        using var homes = Tied(store);
        var ranked = homes.Query.AsNoTracking().Select(h => new Wrapper { Home = h }).Fuzzy(w => w.Home.Price.IsAbout(100, 10));
        var alike = Similarity.For<Wrapper>().Number(w => w.Home.Price, 10);

        var first = ranked.Diversify(3, Strategy.Mmr(), alike).AsEnumerable().Select(row => row.Item).ToList();
        var second = ranked.Diversify(3, Strategy.Mmr(), alike, shown: first).AsEnumerable().Select(row => row.Item);

        Assert.Equal([1, 2, 3, 4, 5, 6], first.Concat(second).Select(w => w.Home.Id));
    }

    private static Table<Home> Tied(Store store)
    {
        // Saved one at a time, since EF would sort a batch by key.
        var homes = new Table<Home>(store, []);
        foreach (var i in Enumerable.Range(0, 60))
        {
            homes.Db.Add(new Home { Id = (i * 37 % 60) + 1, Price = 100 });
            homes.Db.SaveChanges();
        }

        homes.Db.ChangeTracker.Clear();
        return homes;
    }

    private static void AssertPages<T>(IQueryable<Scored<T>> ranked, Func<T, int> id) =>
        Assert.Equal(Enumerable.Range(1, 60), Pages(ranked).Select(id));

    private static List<T> Pages<T>(IQueryable<Scored<T>> ranked) =>
        [.. Enumerable.Range(0, 6).SelectMany(page => ranked.Skip(page * 10).Take(10)).Select(row => row.Item)];

    public class Home : Row
    {
        public int Price { get; set; }
    }

    public class Wrapper
    {
        public Home Home { get; init; }
    }
}
