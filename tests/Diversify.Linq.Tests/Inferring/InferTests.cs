using System.Globalization;

namespace Diversify.Linq.Tests.Inferring;

public class InferTests
{
    [Theory, ClassData(typeof(AllStores))]
    public async Task It_finds_what_describes_a_row_and_leaves_out_the_rest(Store store)
    {
        var shops = Shop.Generate(1_200);
        using var db = store == Store.List ? null : new TestDatabase(store).Seed<ShopsDb>(Shop.Generate(1_200)).Open<ShopsDb>();
        var source = db?.Shops ?? shops.AsQueryable();

        var similarity = await Similarity.InferAsync(source);

        // Each number alternates between two values, so its tolerance is three times half their gap.
        Assert.Equal(
            "Mean of Category(Address.City), Place(Address.Lat/Address.Lng, toleranceKm: 33), Date(Audited, tolerance: 24.98 days), Tags(Brands), Vector(Embedding), "
            + "Number(Floors, tolerance: 3), Category(Lease.IsRenewable), Number(Lease.Rent, tolerance: 750), Date(Opened, tolerance: 50 days), Text(Slogan), "
            + "Number(Visitors, tolerance: 6900000000000)",
            similarity.ToString());
        Assert.Empty(db?.ChangeTracker.Entries() ?? []);
        Assert.Equal(
            shops.OrderByDescending(shop => Math.Round(similarity.Between(shops[7], shop), 12)).Take(5).Select(shop => shop.Id),
            await source.Nearest(shops[7], similarity: similarity).Take(5).Select(row => row.Item.Id).ToListAsync());
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Tolerances_follow_the_spread_of_the_rows_in_the_query(Store store)
    {
        using var listings = new Listings(store, useDiversify: false);
        var rows = Listings.All.Where(l => l.Price < 200).ToList();

        var text = (await Similarity.InferAsync(listings.Query.Where(l => l.Price < 200))).ToString();

        Assert.Contains($"Number(Area, tolerance: {Tolerance(l => l.Area)})", text);
        Assert.Contains($"Number(Fee, tolerance: {Tolerance(l => (double)l.Fee)})", text);
        Assert.Contains($"Number(Noise, tolerance: {Tolerance(l => l.Noise)})", text);
        Assert.Contains($"Number(Price, tolerance: {Tolerance(l => l.Price)})", text);
        Assert.Equal((await Similarity.InferAsync(rows.AsQueryable())).ToString(), text);
        Assert.Equal(store is Store.List or Store.InMemory ? (0, 0) : (3, 6), (listings.Log.Statements.Count, listings.Log.Reads));

        string Tolerance(Func<Listing, double?> value)
        {
            var mean = rows.Average(value).Value;
            var tolerance = 3 * rows.Select(value).OfType<double>().Average(number => Math.Abs(number - mean));
            return Math.Round(tolerance, 1 - (int)Math.Log10(tolerance)).ToString(CultureInfo.InvariantCulture);
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task A_projection_chooses_the_properties(Store store)
    {
        using var listings = new Listings(store);

        var similarity = await Similarity.InferAsync(listings.Query.Select(l => new { l.Id, l.City, l.Kind, Doubled = 2 * l.District }));

        Assert.Equal("Mean of Category(City), Number(Doubled, tolerance: 6), Category(Kind)", similarity.ToString());
    }

    [Theory, InlineData(Store.List), InlineData(Store.PostgreSql), InlineData(Store.DuckDb)]
    public async Task Values_that_are_not_finite_do_not_count(Store store)
    {
        Listing[] rows = [.. new[] { 1, 3, double.NaN, double.PositiveInfinity, double.NegativeInfinity }.Select((rating, i) => new Listing { Id = i + 1, Rating = rating })];
        using var db = store == Store.List ? null : new TestDatabase(store).Seed<ListingsDb>(rows).Open<ListingsDb>();

        Assert.Equal("Mean of Number(Rating, tolerance: 3)", (await Similarity.InferAsync(db?.Listings ?? rows.AsQueryable())).ToString());
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_collation_that_ignores_case_does_not_stop_it(Store store)
    {
        using var notes = new Faults.MappedTable<Note>(
            store, Enumerable.Range(1, 8).Select(id => new Note { Id = id, Title = $"Note {id}", Shelf = id % 2 == 0 ? "Top" : "Low" }));

        Assert.Equal("Mean of Category(Shelf), Text(Title)", (await Similarity.InferAsync(notes.Query)).ToString());
        Assert.Equal("Mean of Text(Name)", (await Similarity.InferAsync(notes.Query.Select(n => new { Name = n.Title + "!" }))).ToString());
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Too_few_rows_and_cancellation_are_reported(Store store)
    {
        using var listings = new Listings(store);

        Assert.Contains("Similarity.For<Listing>()", (await Assert.ThrowsAsync<InvalidOperationException>(() => Similarity.InferAsync(listings.Query.Where(l => l.Id < 0)))).Message);
        await Assert.ThrowsAsync<InvalidOperationException>(() => Similarity.InferAsync(listings.Query.Where(l => l.Id == 1)));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Similarity.InferAsync(listings.Query, new CancellationToken(canceled: true)));
    }

    public class Note : Faults.Row, Faults.IMapped
    {
        public string Title { get; set; } = "";

        public string Shelf { get; set; } = "";

        public static void Map(ModelBuilder model, DbContext db)
        {
            var collation = db.CaseBlindCollation(model);
            model.Entity<Note>().Property(n => n.Title).UseCollation(collation);
            model.Entity<Note>().Property(n => n.Shelf).UseCollation(collation);
        }
    }
}
