using Diversify.Linq.Counting;
using Diversify.Linq.Databases;
using Diversify.Linq.Exploring;
using Diversify.Linq.Running;

namespace Diversify.Linq.Tests.Faceting;

/// <summary>Filters and counts agree with a naive counter.</summary>
public class FacetTests
{
    private static readonly TextSearch<Good> Fields = TextSearch.For<Good>().Field(good => good.Name);

    private static readonly string[] Page = ["Brand", "Finish", "Price", "Cost", "Works.Stars", "Badge", "cheap"];

    [Fact]
    public void Facets_after_Relax_are_sent_to_its_source()
    {
        using var goods = new Goods(Store.Sqlite);
        var near = goods.Query.Relax(good => good.Id < 0 && good.Name == "none", k: 3).Select(row => row.Item);

        var error = Assert.Throws<ArgumentException>(() => near.WhereFacets(Vocabulary.For<Good>().Category(good => good.Brand), []));

        Assert.Matches("^Relax .* on its source", error.Message);
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Each_kind_of_facet_finds_the_rows_that_it_counts(Store store)
    {
        using var goods = new Goods(store);
        var naive = new NaiveFacets(store, _ => true);
        naive.Check(await goods.Query.CountFacetsAsync(naive.Vocabulary, []), goods.Rows, []);

        // Each statement is slow on DuckDB.
        foreach (var term in naive.Terms(goods.Rows).Where((_, i) => store != Store.DuckDb || i % 3 == 0))
        {
            var found = await goods.Query.WhereFacets(naive.Vocabulary, [term]).Select(good => good.Id).ToListAsync();
            var expected = goods.Rows.Where(good => naive.Passes(good, [term])).Select(good => good.Id);
            Assert.True(expected.SequenceEqual(found.Order()), term);
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Random_ticks_on_random_facets_agree_with_the_naive_counter(Store store)
    {
        using var goods = new Goods(store);
        var random = new Random(3);
        for (var round = 0; round < 10; round += store == Store.DuckDb ? 3 : 1)
        {
            var naive = new NaiveFacets(store, name => name == "Brand" || random.Next(4) == 0);
            var ticked = random.GetItems(naive.Terms(goods.Rows), round);
            var (query, rows) = (goods.Query.Where(good => good.Id > 5), goods.Rows.FindAll(good => good.Id > 5));

            naive.Check(await query.CountFacetsAsync(naive.Vocabulary, ticked), rows, ticked);
            Assert.Equal(
                rows.Count(good => naive.Passes(good, ticked)),
                await query.WhereFacets(naive.Vocabulary, ticked).CountAsync());
        }

        Assert.Empty(goods.Db?.ChangeTracker.Entries() ?? []);
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task The_counts_are_the_same_whatever_the_estimates(Store store)
    {
        using var goods = new Goods(store);
        var (random, naive, statements) = (new Random(5), new NaiveFacets(store, Page.Contains), new HashSet<int>());
        string[] ticked = ["Brand=acme", "Brand=Bolt", "Price=..50", "Price=1000..", "Badge=new", "cheap"];
        for (var round = 0; round < 4; round++)
        {
            var estimates = new Estimates(GroupingCosts.BySorting, 1e5, 100, Pass: round % 2 == 0 ? 1 : 1e9)
            {
                Values = naive.Vocabulary.Lexicon.Facets.ToDictionary(facet => facet, _ => random.Next(9) + 0.0),
            };
            var lexicon = naive.Vocabulary.Lexicon;
            using var run = new QueryRun(goods.Query.Provider, "test", isAsync: true, CancellationToken.None);
            var rows = (SqlCounter)RowCounter.Of(new FormalContext(goods.Query, lexicon).Writer, run);

            var counts = await FacetCounter.CountAsync(rows with { Estimator = () => estimates }, new(lexicon, ticked), run);

            naive.Check(counts, goods.Rows, ticked);
            statements.Add(run.Rounds);
        }

        Assert.True(statements.Count > 1);
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Any_ranking_is_filtered_and_counted_by_its_own_rows(Store store)
    {
        using var goods = new Goods(store);
        var (naive, all) = (new NaiveFacets(store, Page.Contains), goods.Query.AsNoTracking());
        var lamps = all.Where(good => good.Stock > 0).Search("lamp", Fields);
        var dear = all.Fuzzy(good => good.Price.IsAtLeast(100, 60));
        IQueryable<Scored<Good>>[] rankings =
        [
            lamps,
            all.Search("", Fields),
            all.Search("xyzzy", Fields),
            lamps.Boost(good => good.Stock.IsAtLeast(7, 3)),
            lamps.Boost(good => good.Stock.IsAtLeast(7, 3), weight: 1),
            lamps.AtMostPer(good => good.Finish, 20),
            lamps.Take(30).Fuse(dear.Take(30)),
            lamps.Take(25).Concat(dear.Take(40)),
            dear.Distinct().OrderBy(row => row.Item.Id),
            dear,
            dear.Where(row => row.Score > 0.5).Skip(3).Take(50),
            all.RankBy(good => good.Id).Take(300),
        ];
        string[] ticked = ["Brand=Acme", "Brand=Zed", "Cost=9.995..", "Badge=new", "Badge=sale"];
        var byId = goods.Rows.ToDictionary(good => good.Id);
        foreach (var ranking in store is Store.DuckDb or Store.InMemory ? rankings[6..9] : rankings)
        {
            var rows = (await ranking.ToListAsync()).ConvertAll(row => byId[row.Item.Id]);

            naive.Check(await ranking.CountFacetsAsync(naive.Vocabulary, ticked), rows, ticked);
            Assert.Equal(
                rows.Where(good => naive.Passes(good, ticked)).Select(good => good.Id),
                await ranking.WhereFacets(naive.Vocabulary, ticked).Select(row => row.Item.Id).ToListAsync());
        }

        var items = lamps.Select(row => row.Item);
        var expected = goods.Rows.FindAll(good => good.Stock > 0 && good.Name.EndsWith("lamp", StringComparison.Ordinal));
        naive.Check(await items.CountFacetsAsync(naive.Vocabulary, ["cheap"]), expected, ["cheap"]);
        Assert.Equal(
            expected.Count(good => naive.Passes(good, ticked)),
            await items.WhereFacets(naive.Vocabulary, ticked).CountAsync());
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Projected_rows_without_a_key_are_filtered_and_counted(Store store)
    {
        using var goods = new Goods(store);
        var cards = goods.Query.Select(good => new Card { Id = good.Id, Cost = good.Cost, Finish = good.Finish });
        var facets = Vocabulary.For<Card>().Ranges(card => card.Cost, [10]).Category(card => card.Finish);
        string[] ticked = ["Cost=10..", "Finish=Matt"];
        var ranked = cards.RankBy(card => -card.Id);
        foreach (var ranking in new[] { ranked, ranked.Take(1_000), ranked.AtMostPer(card => card.Id, 1) })
        {
            var counts = await ranking.CountFacetsAsync(facets, ticked);

            var matt = goods.Rows.FindAll(good => good.Finish == Finish.Matt);
            Assert.Equal(
                [matt.Count(good => good.Cost < 10), matt.Count(good => good.Cost >= 10)],
                counts.Facets["Cost"].Select(value => value.Count));
            Assert.Equal(
                matt.Where(good => good.Cost >= 10).Select(good => good.Id),
                (await ranking.WhereFacets(facets, ticked).ToListAsync()).Select(row => row.Item.Id));
        }
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task A_search_is_matched_once_for_all_columns_and_loads_no_entity(Store store)
    {
        using var goods = new Goods(store);
        var naive = new NaiveFacets(store, name => name is "Finish" or "Bay" or "Price" or "Stock" or "top");
        var matches = goods.Query.Search("lamp", Fields);

        var counts = await matches.CountFacetsAsync(naive.Vocabulary, ["Finish=Matt", "Price=..50"]);

        Assert.NotEqual(0, counts.Total);
        var statement = Assert.Single(goods.Log.Statements, sql => sql.Contains("\"Finish\"", StringComparison.Ordinal));
        Assert.DoesNotContain("\"Name\"", statement, StringComparison.Ordinal);
        Assert.Empty(goods.Db.ChangeTracker.Entries());
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Ranges_are_terms_of_Explore(Store store)
    {
        using var goods = new Goods(store);
        var naive = new NaiveFacets(store, name => name is "Price" or "Weight" or "Cost");
        var exploration = goods.Query.Explore(naive.Vocabulary);
        int RowsWith(IEnumerable<string> terms) => goods.Rows.Count(good => !terms.Except(naive.TermsOf(good)).Any());

        var here = await exploration.QueryAsync(["Price=50..100", "Weight=2.5.."]);

        Assert.Equal(RowsWith(here.Terms), here.Count);
        Assert.Equal(here.Count, await here.Items.CountAsync());
        Assert.All(await here.CountTermsAsync(), count => Assert.Equal(RowsWith([.. here.Terms, count.Key]), count.Value));
        var (narrower, wider) = (await here.RefineAsync(), await here.EnlargeAsync());
        Assert.Equal(["Cost=0.07..9.995", "Cost=9.995.."], narrower.SelectMany(move => move.ChangedTerms).Order());
        Assert.Equal(["Price=50..100", "Weight=2.5.."], wider.SelectMany(move => move.ChangedTerms).Order());
        foreach (var move in narrower.Concat(wider))
        {
            Assert.Equal(RowsWith(move.Target.Terms), move.Target.Count);
            Assert.Equal(move.ChangedCount, (await move.ChangedItems.ToListAsync()).Count);
        }

        Assert.Equal(0, (await exploration.QueryAsync(["Price=250..1000"])).Count);
        var error = await Assert.ThrowsAsync<ArgumentException>(() => exploration.QueryAsync(["Price=250..100"]));
        Assert.Contains("'Price=250..1000'", error.Message, StringComparison.Ordinal);
    }

    public sealed class Card
    {
        public int Id { get; set; }

        public decimal? Cost { get; set; }

        public Finish Finish { get; set; }
    }
}
