using Diversify.Linq.Tests.Faults;

namespace Diversify.Linq.Tests.Neighbours;

/// <summary><see cref="Item.StarTotal"/> is a projectable property that sums a navigation.</summary>
public class ProjectablesTests
{
    [Theory, ClassData(typeof(SearchesOnProviders))]
    public async Task A_projectable_is_read_after_an_operator(Store store, Search by)
    {
        using var db = Open(store);
        var won = db.Items.Won(by);

        Assert.Equal([7, 7, 5, 0], await won.Select(i => i.StarTotal).ToListAsync());
        Assert.Equal([11], won.Where(i => i.StarTotal == 5).Select(i => i.Id));
        Assert.Equal(19, won.Sum(i => i.StarTotal));
    }

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public void A_projectable_filters_before_an_operator(Store store, Search by)
    {
        using var db = Open(store);

        Assert.Equal(Winners.Ids, db.Items.Where(i => i.StarTotal < 8).Won(by).Ids());
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_projectable_is_scored_and_wished_for(Store store)
    {
        using var db = Open(store);

        Answer.Is(db.Items.Fuzzy(i => i.StarTotal.IsAbout(5, 4)).Take(3), (11, 1), (3, 0.5), (7, 0.5));
        Assert.Equal(9, db.Items.Relax(i => i.StarTotal == 3 && i.Price > 110, 1).Single().Item.Id);
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_projectable_is_an_attribute_and_a_scatter_key(Store store)
    {
        using var db = Open(store);
        var alike = Similarity.For<Item>().Number(i => i.StarTotal, 4);

        Answer.Is(db.Items.Nearest(Market.Whole(11), 0, alike).Take(3), (11, 1), (3, 0.5), (7, 0.5));
        Assert.Equal([7, 11, 1], db.Items.Ranked(Search.Fuzzy).ScatteredOn(i => i.StarTotal, 3, maxLoss: 1).Ids());
    }

    private static Market Open(Store store) => new(Market.DatabaseOf(store).Options<Market>().UseProjectables().Options);
}
