namespace Diversify.Linq.Tests.Planning;

/// <summary>Each kind of cut reads little, and loses no row.</summary>
public class CutTests
{
    [Theory, ClassData(typeof(Databases))]
    public void A_place_is_found_across_the_date_line_and_at_a_pole_however_its_longitude_is_stored(Store store)
    {
        var random = new Random(5);
        (double Latitude, double Longitude)[] centres = [(10, 179.9), (-60, -180), (89.7, 20), (0, 0), (45, 300)];
        List<Listing> Rows() => [.. Enumerable.Range(1, 500).Select(id => new Listing
        {
            Id = id,
            Latitude = id % 50 == 0 ? null : Math.Min(90, centres[id % 5].Latitude + ((id * 37 % 101) / 100.0) - 0.5),
            Longitude = centres[id % 5].Longitude + ((id * 53 % 103) / 80.0) - 0.6
                + (id % 3 == 0 && id % 5 != 3 ? 360 * ((id % 7) - 3) : 0),
        })];
        using var db = new TestDatabase(store).Seed<ListingsDb>(Rows()).Open<ListingsDb>();
        KnownFacts.Of<Listing>(db).Believe(KnownFacts.Inflated(db, db.Listings));
        var alike = Similarity.For<Listing>().Place(l => l.Latitude, l => l.Longitude, 50);

        foreach (var (latitude, longitude) in centres)
        {
            var (example, alpha) = (new Listing { Latitude = latitude, Longitude = longitude }, random.Next(3) * 0.3);
            var expected = Ranked.By(Rows(), row => alike.Between(row, example), alpha);

            Assert.NotEmpty(expected);
            Ranked.AssertTop(expected, 5, [.. db.Listings.Nearest(example, alpha, alike).Take(5)], $"at {latitude}");
            Assert.Equal(expected.Count, db.Listings.Nearest(example, alpha, alike).Count());
        }
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.PostgreSql)]
    public void Rows_within_a_distance_are_counted_by_one_statement_that_returns_none(Store store)
    {
        using var listings = new Listings(store);
        var (alike, example) = (Similarity.For<Listing>().Place(l => l.Latitude, l => l.Longitude, 20), new Listing { Latitude = 49, Longitude = 3 });

        var count = listings.Query.Nearest(example, 0, alike).Count();

        Assert.Equal(Listings.All.Count(row => alike.Between(row, example) > 0), count);
        Assert.Matches("(?s)WHERE.*Latitude.*Longitude", Assert.Single(listings.Log.Statements));
        Assert.InRange(listings.Log.Reads, 1, 2);
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.PostgreSql)]
    public void A_count_tests_one_range_of_longitudes_only_while_no_row_is_stored_a_turn_away(Store store)
    {
        List<Pin> pins = [.. Enumerable.Range(1, 400).Select(id => new Pin(id, 48 + (id % 20 * 0.1), id * 0.01))];
        using var table = new Table<Pin>(store, pins);
        KnownFacts.Of<Pin>(table.Db).Believe(KnownFacts.Inflated(table.Db, table.Query));
        var (alike, centre) = (Similarity.For<Pin>().Place(p => p.Latitude, p => p.Longitude, 30), new Pin(0, 49, 2));
        var near = pins.Count(pin => NaiveGlobe.Kilometres(pin.Latitude, pin.Longitude, 49, 2) < 30);

        Assert.Equal(near, table.Query.Nearest(centre, 0, alike).Count());
        Assert.DoesNotContain(" OR ", table.Log.Statements[^1]);

        table.Db.AddRange(new Pin(401, 49, 362), new Pin(402, 49, -358));
        table.Db.SaveChanges();
        Assert.Equal(near + 2, table.Query.Nearest(centre, 0, alike).Count());
    }

    [Fact]
    public void A_row_on_the_very_edge_is_counted_as_it_is_ranked()
    {
        using var listings = new Listings(Store.Sqlite);
        var (wide, example) = (Similarity.For<Listing>().Place(l => l.Latitude, l => l.Longitude, 64), new Listing { Latitude = 49, Longitude = 3 });
        var edge = 64 * (1 - Ranked.By(Listings.All, row => wide.Between(row, example))[40].Score);
        var query = listings.Query.Nearest(
            example, 0, Similarity.For<Listing>().Place(l => l.Latitude, l => l.Longitude, edge));

        var count = query.Count();

        Assert.Equal(2, listings.Log.Statements.Count);
        Assert.Equal(query.AsEnumerable().Count(), count);
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.PostgreSql)]
    public async Task Mmr_stops_reading_once_no_unread_row_could_win(Store store)
    {
        using var db = Gauges.Create(store, rows: 60_000);
        var varied = Similarity.For<Gauge>().Category(g => g.Site).Number(g => g.Id, 2_000);
        IQueryable<Scored<Gauge>> Query(IQueryable<Gauge> rows) =>
            rows.Fuzzy(g => g.Level.IsAbout(500, 500)).Diversify(3, Strategy.Mmr(0.3), varied);

        var report = await Query(db.Set<Gauge>()).ExplainAsync();

        Assert.Equal(
            Query(db.Set<Gauge>().OrderBy(g => g.Id).ToList().AsQueryable()).Select(row => row.Item.Id),
            report.Rows.Select(row => row.Item.Id));
        Assert.InRange(report.RowsRead, 3, 3_000);
    }

    [Theory]
    [InlineData(Store.Sqlite)]
    [InlineData(Store.PostgreSql)]
    public async Task A_deep_page_a_low_mean_and_a_sum_of_distances_have_cuts(Store store)
    {
        using var db = Gauges.Create(store, rows: 60_000);
        Func<IQueryable<Gauge>, IQueryable<Scored<Gauge>>>[] queries =
        [
            rows => rows.Fuzzy(g => g.Level.IsAbout(500, 500)).Skip(2_000).Take(5),
            rows =>
                rows.Fuzzy(g =>
                    Degree.Mean(
                        g.Level.IsAbout(500, 64), g.Id.IsAbout(9, 4_096), g.Site == 7,
                        g.Level.IsAbout(510, 64))).Take(5),
            rows =>
                rows.RankBy(g => -Math.Sqrt(((g.Level - 20) * (g.Level - 20)) + Math.Pow((g.Id - 900) / 60.0, 2)))
                    .Take(5),
        ];
        var list = db.Set<Gauge>().OrderBy(g => g.Id).ToList().AsQueryable();
        foreach (var query in queries)
        {
            var report = await query(db.Set<Gauge>()).ExplainAsync();

            Assert.Equal(query(list).Select(row => row.Item.Id), report.Rows.Select(row => row.Item.Id));
            Assert.Matches("""(?s)WHERE.*"Level" >= """, report.Statements[^1].Sql);
            Assert.InRange(double.Parse(report.Statements[^1].Plan!.Split("; about ")[1].Split(' ')[0], System.Globalization.CultureInfo.InvariantCulture), 5, 9_000);
        }
    }

    public sealed record Pin(int Id, double Latitude, double Longitude);
}
