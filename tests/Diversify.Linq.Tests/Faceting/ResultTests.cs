using System.Text.Json;
using Newtonsoft.Json;
using JsonSerializer = System.Text.Json.JsonSerializer;

namespace Diversify.Linq.Tests.Faceting;

/// <summary>Results that an endpoint returns as they are.</summary>
public class ResultTests
{
    private static readonly Vocabulary<Good> Facets = Vocabulary.For<Good>().Ranges(good => good.Id, [3]);

    [Fact]
    public async Task Results_serialise_as_terms_and_counts_and_run_no_query()
    {
        using var goods = new Goods(Store.Sqlite);
        var rows = goods.Query.Where(good => good.Id <= 5);
        var top = await rows.Explore(Facets).QueryAsync([]);
        var move = (await top.RefineAsync())[0];
        var counts = await rows.CountFacetsAsync(Facets, ["Id=..3"]);
        goods.Log.Clear();

        foreach (var write in new Func<object, string>[] { one => JsonSerializer.Serialize(one), JsonConvert.SerializeObject })
        {
            Assert.Equal("""{"Terms":[],"Count":5}""", write(top));
            Assert.Equal(
                """{"Target":{"Terms":["Id=3.."],"Count":3},"ChangedTerms":["Id=3.."],"ChangedCount":2}""", write(move));
            Assert.Equal(
                """{"Total":2,"Facets":{"Id":[{"Term":"Id=..3","Label":"..3","Count":2,"IsSelected":true},"""
                + """{"Term":"Id=3..","Label":"3..","Count":3,"IsSelected":false}]},"Bounds":{}}""",
                write(counts));
        }

        Assert.Empty(goods.Log.Statements);
        var json = JsonSerializer.Serialize(counts, JsonSerializerOptions.Web);
        Assert.Equal(counts.Facets["Id"], JsonSerializer.Deserialize<FacetCounts>(json, JsonSerializerOptions.Web).Facets["Id"]);
    }

    [Fact]
    public async Task The_items_of_a_list_take_the_async_methods_and_our_operators()
    {
        using var goods = new Goods(Store.List);
        var items = (await goods.Query.Explore(Facets).QueryAsync(["Id=..3"])).Items;

        Assert.Equal([2, 1], await items.OrderByDescending(good => good.Id).Select(good => good.Id).ToListAsync());
        Assert.Equal(3, await items.SumAsync(good => good.Id));
        Assert.Equal(2, items.Count());
        Assert.Equal(2, (await items.RankBy(good => good.Id).FirstAsync()).Item.Id);
        Assert.Equal(2, (await items.Explore(Facets).QueryAsync([])).Count);
        Assert.Equal(2, goods.Query.Join(items, good => good.Id, good => good.Id, (good, _) => good).Count());
        await Assert.ThrowsAsync<InvalidOperationException>(() => items.SingleAsync());
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => items.ToListAsync(new(canceled: true)));
    }
}
