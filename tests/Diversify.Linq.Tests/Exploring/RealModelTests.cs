using System.Collections.Concurrent;
using System.Globalization;

namespace Diversify.Linq.Tests.Exploring;

public class RealModelTests
{
    private static readonly ConcurrentDictionary<Store, Lazy<TestDatabase>> Shops = new();

    private static Vocabulary<Article> Empty => Vocabulary.For<Article>();

    [Theory, ClassData(typeof(Providers))]
    public async Task Keys_filters_inheritance_and_nested_types_work_as_in_any_query(Store store)
    {
        using var db = Open(store);
        var vocabulary = Empty
            .Term("gift", article => article is Gift)
            .Term("not top", article => !(article.Maker.Stars > 4))
            .Category(article => article.Maker.Stars)
            .Category(article => article.Size.Width)
            .Category(article => EF.Property<int>(article.Parcel, "Stamps"))
            .Tags(article => article.Maker.Awards.Select(award => award.Title));
        vocabulary = store.QueriesListColumns() ? vocabulary.Tags(article => article.Aisles, "Aisle") : vocabulary;
        string[][] rows =
        [
            ["Maker.Stars=5", "Size.Width=10", "Stamps=1", "gold", "Aisle=1", "Aisle=2"],
            ["Maker.Stars=5", "Size.Width=20", "Stamps=1", "gold", "Aisle=2", "gift"],
            ["Maker.Stars=3", "Size.Width=10", "Stamps=2", "not top"],
            ["Size.Width=10", "Stamps=2", "not top", "Aisle=1"],
        ];
        bool IsOffered(string term) => store.QueriesListColumns() || !term.StartsWith("Aisle=", StringComparison.Ordinal);
        var lattice = Lattice([.. rows.Select(terms => Array.FindAll(terms, IsOffered))]);

        foreach (var asked in new string[][] { [], ["gold", "not top"], ["Maker.Stars=3"] })
        {
            await lattice.CheckAsync(db.Articles.Explore(vocabulary), asked, article => article.Number);
        }

        Assert.Equal(5, (await db.Articles.IgnoreQueryFilters().Explore(vocabulary).QueryAsync([])).Count);
        Assert.Empty(db.ChangeTracker.Entries());
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task Spellings_that_the_collation_holds_equal_are_one_term(Store store)
    {
        using var db = Open(store);
        var vocabulary = Empty.Category(article => article.City).Category(article => article.Size.Width, "W").Tags(article => article.Stickers.Select(sticker => sticker.Text));
        var exploration = db.Articles.Explore(vocabulary);
        var top = await exploration.QueryAsync([]);

        Assert.Equal(
            ["CITY=PARIS 2", "CITY=PÂRIS 1", "NEW 3", "SALE 1", "W=10 3", "W=20 1"],
            (await top.CountTermsAsync()).Select(count => $"{count.Key} {count.Value}".ToUpperInvariant()).Order(StringComparer.Ordinal));
        Assert.Equal(["+NEW (3)", "+W=10 (3)"], (await top.RefineAsync()).Select(move => move.ToString().ToUpperInvariant()).Order());

        var paris = await exploration.QueryAsync(["City=pARIS"]);
        Assert.Equal("{CITY=PARIS, NEW}: 2 ROWS", paris.ToString().ToUpperInvariant());
        Assert.Equal("-CITY=PARIS (3)", Assert.Single(await paris.EnlargeAsync()).ToString().ToUpperInvariant());
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Values_have_the_same_names_in_every_culture_and_are_found_by_them(Store store)
    {
        using var db = store == Store.List ? null : Open(store);
        var articles = db?.Articles ?? Articles().Where(article => article.Tenant == 1).AsQueryable();
        var vocabulary = Empty
            .Category(article => article.Price).Category(article => article.Weight).Category(article => article.Since)
            .Category(article => article.Sku).Category(article => (object)article.Fragile);
        var exploration = articles.Explore(
            store.QueriesListColumns() ? vocabulary.Tags(article => article.Formats) : vocabulary);
        string[] formats = store.QueriesListColumns() ? ["Film"] : [];

        foreach (var culture in new[] { "tr-TR", "de-DE", "ar-SA" })
        {
            CultureInfo.CurrentCulture = new(culture);
            string[] terms = [.. formats, "Fragile=True", "Price=1234.5", "Since=2024-02-29", "Sku=I-1", "Weight=-0.25"];
            var here = await exploration.QueryAsync(["Price=1234.5"]);

            Assert.Equal(terms, here.Terms);
            Assert.Equal(2, here.Count);
            Assert.Equal(2, (await exploration.QueryAsync(terms)).Items.Count());
        }
    }

    [Theory, ClassData(typeof(Providers))]
    public async Task Keyless_rows_and_projections_count_each_repeat(Store store)
    {
        using var db = Open(store);
        var adverts = db.Set<Advert>().Explore(Vocabulary.For<Advert>().Category(advert => advert.Number));
        Assert.Equal(2, (await adverts.QueryAsync(["Number=1"])).Count);

        // Article 1 has two stickers, so the join repeats it.
        var offers = from article in db.Articles from sticker in article.Stickers select new Offer { Width = article.Size.Width, Article = article };
        var vocabulary = Vocabulary.For<Offer>().Category(offer => offer.Width).Tags(offer => offer.Article.Maker.Awards.Select(award => award.Title));
        var top = await offers.Explore(vocabulary).QueryAsync([]);

        Assert.Equal(5, top.Count);
        Assert.Equal(["+Width=10 (4)", "+gold (3)"], (await top.RefineAsync()).Select(move => move.ToString()));
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_source_may_be_ordered_and_limited_inside_the_callers_transaction(Store store)
    {
        using var db = Open(store);
        using var transaction = db.Database.BeginTransaction();
        db.Articles.Where(article => article.Number == 2).ExecuteUpdate(set => set.SetProperty(article => article.Fragile, false));
        var vocabulary = Empty.Term("fragile", article => article.Fragile).Tags(article => article.Maker.Awards.Select(award => award.Title));

        await Lattice(["fragile", "gold"], ["gold"], []).CheckAsync(db.Articles.OrderBy(article => article.Number).Take(3).Explore(vocabulary), ["gold"], article => article.Number);
    }

    private static BruteForceLattice Lattice(params string[][] rows) => new(rows.Index().ToDictionary(row => row.Index + 1, row => row.Item.ToHashSet()));

    private static ShopContext Open(Store store)
    {
        var db = Shops.GetOrAdd(store, _ => new(() => new TestDatabase(store).Seed<ShopContext>(Articles()))).Value.Open<ShopContext>();
        if (db.Database.IsRelational())
        {
            db.Database.OpenConnection();
        }

        return db;
    }

    private static Article[] Articles()
    {
        var best = new Maker { Stars = 5, Awards = [new() { Title = "gold" }, new() { Title = "gold" }] };
        Article[] articles =
        [
            new() { City = "Paris", Price = 1234.5m, Maker = best, Aisles = [1, 2, 2], Stickers = [new() { Text = "new" }, new() { Text = "NEW" }] },
            new Gift { City = "PARIS", Price = 1234.50m, Maker = best, Aisles = [2], Stickers = [new() { Text = "New" }, new() { Text = "old", Peeled = true }] },
            new() { City = "Pâris", Maker = new() { Stars = 3 }, Stickers = [new() { Text = "neW" }] },
            new() { Aisles = [1], Stickers = [new() { Text = "sale" }] },
            new() { City = "Hidden", Maker = best, Aisles = [9], Stickers = [new() { Text = "hidden" }] },
        ];
        foreach (var (i, article) in articles.Index())
        {
            (article.Tenant, article.Number, article.Size.Width, article.Parcel.Stamps) = (1 + (i / 4), 1 + (i % 4), i == 1 ? 20 : 10, i < 2 ? 1 : 2);
            if (i < 2)
            {
                (article.Weight, article.Since, article.Fragile, article.Sku, article.Formats) = (-0.25, new(2024, 2, 29), true, new("I-1"), [Format.Film]);
            }
        }

        return articles;
    }

    private sealed class Offer
    {
        public int Width { get; init; }

        public Article Article { get; init; }
    }
}
