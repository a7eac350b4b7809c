using System.Linq.Expressions;
using Diversify.Linq.Tests.Faults;
using LinqKit;

namespace Diversify.Linq.Tests.Neighbours;

public class LinqKitTests
{
    private static readonly Expression<Func<Item, int>> Stars = i => i.Notes.Sum(note => note.Stars);
    private static readonly Expression<Func<Item, bool>> IsCheap = i => i.Price < 150;

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public async Task AsExpandable_works_after_an_operator(Store store, Search by)
    {
        using var db = Market.Open(store);

        var stars = db.Items.Won(by).AsExpandable().Where(i => IsCheap.Invoke(i)).Select(i => Stars.Invoke(i));

        Assert.Equal([7, 7, 5, 0], stars);
        Assert.Equal([7, 7, 5, 0], await stars.ToListAsync());
    }

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public async Task AsExpandable_works_before_an_operator(Store store, Search by)
    {
        using var db = Market.Open(store);

        var won = db.Items.AsExpandable().Where(i => IsCheap.Invoke(i)).Won(by);

        Assert.Equal(Winners.Ids, (await won.ToListAsync()).Ids());
        Assert.Equal(4, db.ChangeTracker.Entries().Count());
        Assert.Equal([7, 7, 5, 0], won.Select(i => Stars.Invoke(i)));
    }

    [Theory, ClassData(typeof(RankingsOnStores))]
    public void AsExpandable_works_between_a_ranking_and_a_selection(Store store, Search by)
    {
        using var db = Market.Open(store);

        var pool = db.ItemsOrList().Ranked(by).AsExpandable().Where(row => Stars.Invoke(row.Item) > 0);

        Assert.Equal([7, 3, 11, 9], pool.Diversify(4, Strategy.Mmr(0), Winners.ByPrice).Ids());
        Assert.Equal([7, 11, 9], pool.ScatteredOn(i => i.MakerId, 3, maxLoss: 1).Ids());
    }

    [Theory, InlineData(Search.Fuzzy), InlineData(Search.Nearest), InlineData(Search.Diversify), InlineData(Search.Relax)]
    public void Expanding_for_the_whole_context_works_around_an_operator(Search by)
    {
        using var db = new Market(Market.DatabaseOf(Store.Sqlite).Options<Market>().WithExpressionExpanding().Options);

        Assert.Equal([7, 7, 5, 0], db.Items.Where(i => IsCheap.Invoke(i)).Won(by).Select(i => Stars.Invoke(i)));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_built_predicate_is_a_wish(Store store)
    {
        using var db = Market.Open(store);
        var wish = PredicateBuilder.New<Item>(i => i.MakerId == 2).And(i => i.Price < 110).And(i => i.Id > 10);

        var row = db.ItemsOrList().Relax(wish, 1).Single();

        Assert.Equal((11, "Price < 110"), (row.Item.Id, Assert.Single(row.Unmet)));
    }
}
