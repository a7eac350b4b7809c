using System.Collections.Concurrent;

namespace Diversify.Linq.Tests.Models;

public class RealModelTests
{
    private static readonly ConcurrentDictionary<Store, TestDatabase> Shops = new();
    private static readonly List<Product> Products = ShopDb.NewProducts();
    private static readonly List<Product> OnSale = Products.FindAll(product => !product.IsWithdrawn);

    private readonly SqlLog _log = new();

    [Theory, ClassData(typeof(Providers))]
    public void Global_filters_hold_unless_ignored(Store store)
    {
        using var db = Open(store);

        EveryOperator.AssertAsList(db.Products, OnSale, p => p.Price, p => p.Origin.Country, p => p.Number);
        EveryOperator.AssertAsList(db.Products.IgnoreQueryFilters().TagWith("mine"), Products, p => p.Price, p => p.Origin.Country, p => p.Number);
    }

    [Theory, ClassData(typeof(Databases))]
    public void Owned_complex_derived_and_related_members_can_be_scored(Store store)
    {
        using var db = Open(store);

        EveryOperator.AssertAsList(db.Products, OnSale, p => p.Parcel.Grams, p => p.Maker, p => p.Number);
        EveryOperator.AssertAsList(db.Products, OnSale, p => p.Origin.Distance, p => p.Maker!.Name, p => p.Number);
        EveryOperator.AssertAsList(db.Products.OfType<Book>(), OnSale.OfType<Book>(), b => b.Pages, b => b.Origin, b => b.Number);
        EveryOperator.AssertAsList(db.Products, OnSale, p => p.Reviews.Sum(review => review.Stars) * 9, p => p.Reviews.Count, p => p.Number);
    }

    [Theory, ClassData(typeof(Providers))]
    public void Any_kind_of_key_will_do(Store store)
    {
        using var db = Open(store);

        EveryOperator.AssertAsList(db.Set<Stock>(), Stocks().OrderBy(s => s.Depot).ThenBy(s => s.Shelf), s => s.Price, s => s.Depot, s => (s.Depot, s.Shelf));
        EveryOperator.AssertAsList(db.Set<Ticket>(), Tickets(), t => t.Price, t => t.Price % 3, t => t.Id);
        EveryOperator.AssertAsList(db.Set<Offer>(), Offers(), o => o.Price, o => o.Price % 3, o => o.Number);
        Assert.Equal(300, db.Set<Stock>().Nearest(new Stock(), 0, Similarity.For<Stock>().Number(s => s.Price, 999)).ToList().DistinctBy(row => row.Item).Count());
        Assert.Equal(300, db.Set<Ticket>().Nearest(new Ticket(), 0, Similarity.For<Ticket>().Number(t => t.Price, 999)).ToList().DistinctBy(row => row.Item).Count());
    }

    [Theory, ClassData(typeof(Providers))]
    public void Keyless_views_and_projections_are_ordered_by_their_members(Store store)
    {
        using var db = Open(store);
        var joined = from p in db.Products join m in db.Set<Maker>() on p.Maker!.Id equals m.Id select new PriceTag { Number = p.Number, Price = p.Price + m.Stars, Town = m.Name };
        var tags = OnSale.Where(p => p.Maker is not null).Select(p => new PriceTag { Number = p.Number, Price = p.Price + p.Maker!.Stars, Town = p.Maker.Name });

        EveryOperator.AssertAsList(db.Set<PriceTag>(), Products.Select(p => new PriceTag { Number = p.Number, Price = p.Price }), t => t.Price, t => t.Price % 3, t => t.Number);
        EveryOperator.AssertAsList(joined, tags, t => t.Price, t => t.Town, t => t.Number);
        EveryOperator.AssertAsList(db.Products.Select(p => new { p.Number, p.Price }), OnSale.Select(p => new { p.Number, p.Price }), x => x.Price, x => x.Price, x => x.Number);
        EveryOperator.AssertAsList(db.Products.Select(p => p.Price), OnSale.Select(p => p.Price).Order(), price => price, price => price % 3, price => price);
        EveryOperator.AssertAsList(
            db.Products.Select(p => new Origin(p.Origin.Country, p.Price)), OnSale.Select(p => new Origin(p.Origin.Country, p.Price)).OrderBy(o => o.Country).ThenBy(o => o.Distance),
            o => o.Distance, o => o.Country, o => o);
    }

    [Theory, ClassData(typeof(Providers))]
    public void Fused_ties_follow_a_keyless_row_before_what_is_wrapped_with_it(Store store)
    {
        using var db = Open(store);
        var tags = db.Set<PriceTag>().Where(t => t.Number <= 4);
        var joined = tags.Join(db.Set<Maker>(), t => 5 - t.Number, m => m.Id, (t, m) => new { Tag = t, Maker = m });
        var wrapped = tags.Select(t => new { Opposite = -t.Number, Tag = t });

        // The two rankings are mirror images, so rows 1 and 4 tie, and so do 2 and 3.
        var fusedJoin = joined.RankBy(x => -x.Tag.Number).Take(4).Fuse(joined.RankBy(x => x.Tag.Number).Take(4));
        var fusedWrap = wrapped.RankBy(x => -x.Tag.Number).Take(4).Fuse(wrapped.RankBy(x => x.Tag.Number).Take(4));

        Assert.Equal([1, 4, 2, 3], fusedJoin.AsEnumerable().Select(row => row.Item.Tag.Number));
        Assert.Equal([1, 4, 2, 3], fusedWrap.AsEnumerable().Select(row => row.Item.Tag.Number));
    }

    [Theory, ClassData(typeof(Providers))]
    public void Only_the_winners_are_loaded_with_their_includes(Store store)
    {
        using var db = Open(store);
        var included = db.Products.Include(p => p.Reviews).Include(p => p.Maker);
        foreach (var query in new[] { included, included.AsSplitQuery() }.SelectMany(source => EveryOperator.On(source, p => p.Price, p => p.Origin.Country, Products[0])))
        {
            db.ChangeTracker.Clear();

            var winners = query.AsEnumerable().Select(row => row.Item).ToList();

            Assert.Equal(winners.Select(p => p.Number).Order(), db.ChangeTracker.Entries<Product>().Select(entry => entry.Entity.Number).Order());
            Assert.All(winners, p => Assert.Equal((p.Number % 3, Products[p.Number - 1].Maker?.Name), (p.Reviews.Count, p.Maker?.Name)));
        }
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_projection_follows_navigations_and_tracks_nothing(Store store)
    {
        using var db = Open(store);
        foreach (var query in EveryOperator.On(db.Products, p => p.Price, p => p.Origin.Country, Products[0]))
        {
            var rows = query.Select(row => new { row.Item.Number, Maker = row.Item.Maker == null ? null : row.Item.Maker.Name, Stars = row.Item.Reviews.Select(r => r.Stars).ToList() }).ToList();

            Assert.Equal(query.Count(), rows.Count);
            Assert.All(rows, row => Assert.Equal((Products[row.Number - 1].Maker?.Name, row.Number % 3), (row.Maker, row.Stars.Count)));
        }

        Assert.All(EveryOperator.On(db.Products.AsNoTracking(), p => p.Price, p => p.Number, Products[0]), query => Assert.NotEmpty(query));
        Assert.Empty(db.ChangeTracker.Entries());
    }

    [Theory, ClassData(typeof(Databases))]
    public void A_case_insensitive_collation_makes_one_group(Store store)
    {
        using var db = Open(store);
        var (alike, example) = (Similarity.For<Product>().Number(p => p.Number, 1000), Products[0]);
        IQueryable<Scored<Product>>[] rankings = [db.Products.RankBy(p => 1 - (p.Number / 1000.0)), db.Products.Nearest(example, 0, alike), db.Products.Nearest(example, 0, alike).Take(290)];

        Assert.All(rankings, ranked => Assert.Equal(["PARIS", "Nice", "Lyon"], ranked.ScatteredOn(p => p.Town, 3, maxLoss: 0.5).Select(row => row.Item.Town)));
        Assert.Equal(["PARIS", "Nice", "Lyon"], db.Set<PriceTag>().RankBy(t => 1 - (t.Number / 1000.0)).ScatteredOn(t => t.Town, 3, maxLoss: 0.5).Select(row => row.Item.Town));
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_navigation_after_a_selection_is_followed_and_never_read_as_empty(Store store)
    {
        using var db = Open(store);
        IQueryable<Scored<Product>> Chosen(IQueryable<Product> source) => source.RankBy(p => p.Price / 100.0).ScatteredOn(p => p.Origin.Country, 30);
        var expected = Chosen(OnSale.AsQueryable()).ToList();
        var (alike, chosen) = (Similarity.For<Product>().Number(p => p.Price, 30), Chosen(db.Products));
        int Relaxed(IQueryable<Product> source) =>
            source.Relax(p => p.Price > 50 && p.Number < 9, 3).Sum(row => row.Item.Reviews.Count);
        List<int> Joined(IQueryable<Product> source) =>
        [
            .. source.RankBy(p => 1).Take(9)
                .Concat(source.Nearest(Products[0], 0, alike).Take(9))
                .ScatteredOn(p => p.Reviews.Count, 3)
                .AsEnumerable()
                .Select(row => row.Item.Number),
        ];

        Assert.Equal(expected.Sum(row => row.Item.Reviews.Count), chosen.Sum(row => row.Item.Reviews.Count));
        Assert.Equal(
            expected.SelectMany(row => row.Item.Reviews).Select(review => review.Id).Order(),
            chosen.Select(row => row.Item).SelectMany(p => p.Reviews).AsEnumerable().Select(review => review.Id).Order());
        Assert.Equal(Relaxed(OnSale.AsQueryable()), Relaxed(db.Products));
        Assert.Equal(Joined(OnSale.AsQueryable()), Joined(db.Products));
        Assert.Equal(expected.Sum(row => row.Item.Reviews.Count), Chosen(db.Products.Include(p => p.Reviews)).Sum(row => row.Item.Reviews.Count));
        Assert.Equal(expected.Select(row => row.Item.Maker?.Stars), chosen.Select(row => (int?)row.Item.Maker!.Stars));
        Assert.Equal(expected.Count(row => row.Item.Maker?.Stars > 2), chosen.Count(row => row.Item.Maker!.Stars > 2));
        Assert.Contains("Cast it to Int32?", Assert.Throws<InvalidOperationException>(() => chosen.Select(row => row.Item.Maker!.Stars).ToList()).Message);
    }

    [Theory, ClassData(typeof(Providers))]
    public void Candidates_are_not_tracked_even_when_EF_must_load_them(Store store)
    {
        using var db = Open(store);
        List<Product> liked = [Products[0]];
        var nearest = db.Products.AsNoTracking().Nearest(liked[0], 0, Similarity.For<Product>().Number(p => p.Number, 50)).Take(3);
        Assert.Equal([2, 3], nearest.Where(row => row.Item != liked[0]).Select(row => row.Item.Number));

        var rows = db.Products.Nearest(Products[0], 0, Similarity.For<Product>().Number(p => p.Gross, 50)).Take(100).Where(row => !liked.Contains(row.Item)).Diversify(3).ToList();

        Assert.Equal(rows.Select(row => row.Item.Number).Order(), db.ChangeTracker.Entries<Product>().Select(entry => entry.Entity.Number).Order());
        Assert.Equal(3, rows.Count(row => row.Item.Number != 1));
    }

    [Fact]
    public void What_cannot_be_compared_says_what_to_do()
    {
        using var db = Open(Store.Sqlite);

        Assert.Contains("Select a property", Assert.Throws<NotSupportedException>(() => db.Products.Nearest(Products[0], 0, Similarity.For<Product>().Category(p => p.Maker)).ToList()).Message);
        Assert.Contains("Skip", Assert.Throws<NotSupportedException>(() =>
            db.Set<Offer>().Nearest(new Offer(), 0, Similarity.For<Offer>().Number(o => o.Price, 9)).Diversify(2, shown: [new Offer()]).ToList()).Message);
    }

    [Fact]
    public void Chinook_tracks_scatter_over_their_albums()
    {
        using var db = new ChinookDb(DataFiles.Shared("chinook.sqlite"));
        var tracks = db.Set<ChinookDb.Track>().Include(track => track.Album).Where(track => track.Album.Title.Contains("Live"));

        EveryOperator.AssertAsList(tracks, tracks.AsNoTracking().OrderBy(track => track.TrackId), track => track.Milliseconds / 5000, track => track.Album.Title, track => (track.TrackId, track.Album.Title));
    }

    private static IEnumerable<Stock> Stocks() => Products.Select(p => new Stock { Depot = $"D{p.Number % 4}", Shelf = p.Number / 4, Price = p.Price });

    private static IEnumerable<Ticket> Tickets() => Products.Select(p => new Ticket { Id = new TicketId(p.Number), Price = p.Price });

    private static IEnumerable<Offer> Offers() => Products.Select(p => new Offer { Number = p.Number, Price = p.Price });

    private static TestDatabase Seed(Store store)
    {
        var database = new TestDatabase(store).Seed<ShopDb>([.. ShopDb.NewProducts(), .. Stocks(), .. Tickets()]);
        using var db = database.Open<ShopDb>();
        foreach (var offer in Offers())
        {
            var entry = db.Entry(offer);
            entry.Property("Id").CurrentValue = offer.Number;
            entry.State = EntityState.Added;
        }

        db.SaveChanges();
        if (db.Database.IsRelational())
        {
            db.Database.ExecuteSqlRaw(
                db.Quoted("""CREATE VIEW "PriceTags" AS SELECT "Number", "Price", "Town" FROM "Products" """));
        }

        return database;
    }

    private ShopDb Open(Store store) => Shops.GetOrAdd(store, Seed).Open<ShopDb>(_log);

    private sealed class ChinookDb(string path) : DbContext
    {
        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder.AmongMany().UseSqlite($"Data Source={path};Mode=ReadOnly").UseDiversify();

        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Track>();

        public sealed class Track
        {
            public int TrackId { get; set; }
            public int Milliseconds { get; set; }
            public Album Album { get; set; } = null!;
        }

        public sealed class Album
        {
            public int AlbumId { get; set; }
            public string Title { get; set; } = "";
        }
    }
}
