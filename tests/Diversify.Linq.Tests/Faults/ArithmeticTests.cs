namespace Diversify.Linq.Tests.Faults;

/// <summary>Undefined arithmetic is a missing value on every source, and the ends of a type's range are values.</summary>
public class ArithmeticTests
{
    private static readonly DateTime Day = new(2024, 6, 1, 0, 0, 0, DateTimeKind.Utc);

    [Theory, ClassData(typeof(AllStores))]
    public void A_quotient_by_zero_is_missing_guarded_or_not(Store store)
    {
        using var flats = Flats(store);
        var rows = flats.Query;

        Answer.Is(rows.Fuzzy(i => ((double)i.Price / i.Rooms).IsAbout(60, 30)), (1, 1), (3, 0.5));
        Answer.Is(rows.Fuzzy(i => i.Rooms > 0 && ((double)i.Price / i.Rooms).IsAbout(60, 30)), (1, 1), (3, 0.5));
        Answer.Is(rows.Fuzzy(i => (i.Rooms == 0 ? 0 : (double)i.Price / i.Rooms).IsAbout(60, 30)), (1, 1), (3, 0.5));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_quotient_by_zero_does_not_spoil_or_and_not(Store store)
    {
        using var flats = Flats(store);
        var rows = flats.Query;

        Answer.Is(
            rows.Fuzzy(i => ((double)i.Price / i.Rooms).IsAbout(60, 30) || i.Price.IsAbout(100, 10)),
            (1, 1), (2, 1), (3, 0.5));
        Answer.Is(rows.Fuzzy(i => !((double)i.Price / i.Rooms).IsAbout(60, 30)), (2, 1), (4, 1), (5, 1), (3, 0.5));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_quotient_by_zero_is_not_infinitely_large(Store store)
    {
        using var flats = Flats(store);

        Answer.Is(flats.Query.Fuzzy(i => ((double)i.Price / i.Rooms).IsAtLeast(90, 30)), (5, 1), (3, 0.5));
        Answer.Is(flats.Query.RankBy(i => (double)i.Price / i.Rooms), (5, 300), (3, 75), (1, 60));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_whole_or_decimal_quotient_and_a_remainder_by_zero_are_missing(Store store)
    {
        using var flats = Flats(store);

        Answer.Is(flats.Query.Fuzzy(i => (i.Price / i.Rooms).IsAbout(60, 30)), (1, 1), (3, 0.5));
        Answer.Is(flats.Query.Fuzzy(i => ((decimal)i.Price / i.Rooms).IsAbout(60, 30)), (1, 1), (3, 0.5));
        Answer.Is(flats.Query.Fuzzy(i => (i.Price % i.Rooms).IsAbout(0, 1)), (1, 1), (3, 1), (5, 1));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void RankBy_drops_a_logarithm_of_zero_and_a_root_of_a_negative(Store store)
    {
        using var flats = Flats(store);

        Answer.Is(flats.Query.RankBy(i => Math.Log(i.Rooms)), (1, Math.Log(2)), (3, 0), (5, 0));
        Answer.Is(flats.Query.RankBy(i => Math.Log10(i.Rooms)), (1, Math.Log10(2)), (3, 0), (5, 0));
        Answer.Is(flats.Query.RankBy(i => Math.Sqrt(i.Rooms - 1)), (1, 1), (3, 0), (5, 0));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_similarity_takes_undefined_values_as_missing(Store store)
    {
        using var flats = Flats(store);
        var byLog = Similarity.For<Flat>().Number(i => Math.Log(i.Rooms), 1);
        var byQuotient = Similarity.For<Flat>().Number(i => (double)i.Price / i.Rooms, 30);

        Answer.Is(flats.Query.Nearest(new Flat { Rooms = 1 }, 0, byLog), (3, 1), (5, 1), (1, 1 - Math.Log(2)));
        Answer.Is(flats.Query.Nearest(new Flat { Price = 60, Rooms = 1 }, 0, byQuotient), (1, 1), (3, 0.5));
        Answer.Is(flats.Query.Nearest(new Flat { Rooms = 0 }, 0, byLog), (2, 1), (4, 1));
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task An_undefined_value_meets_no_wish_and_no_term(Store store)
    {
        using var flats = Flats(store);
        var terms = Vocabulary.For<Flat>().Term("dear", i => (double)i.Price / i.Rooms > 70);

        var rows = flats.Query.Relax(i => Math.Log(i.Rooms) < 0.5 && i.Price < 110, 4).ToList();

        Assert.Equal([(2, 1), (3, 0), (4, 1), (5, 1)], rows.Select(row => (row.Item.Id, row.Unmet.Count)).Order());
        Assert.Equal(2, (await flats.Query.Explore(terms).QueryAsync(["dear"])).Count);
    }

    [Theory, ClassData(typeof(AllStores))]
    public void The_last_and_first_dates_are_inside_a_range_that_ends_at_them(Store store)
    {
        using var ends = Ends(store);
        var tolerance = TimeSpan.FromDays(2);

        Answer.Is(ends.Query.Fuzzy(r => r.At.IsBetween(Day, DateTime.MaxValue, tolerance)), (3, 1), (2, 0.5));
        Answer.Is(ends.Query.Fuzzy(r => r.At.IsAtLeast(Day, tolerance)), (3, 1), (2, 0.5));
        Answer.Is(ends.Query.Fuzzy(r => r.At.IsBetween(DateTime.MinValue, Day, tolerance)), (1, 1), (2, 1));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void The_last_day_is_inside_a_range_that_ends_at_it(Store store)
    {
        using var ends = Ends(store);
        var (from, tolerance) = (DateOnly.FromDateTime(Day), TimeSpan.FromDays(2));

        Answer.Is(ends.Query.Fuzzy(r => r.On.IsBetween(from, DateOnly.MaxValue, tolerance)), (3, 1), (2, 0.5));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void The_largest_doubles_do_not_overflow(Store store)
    {
        using var ends = Ends(store);

        Answer.Is(ends.Query.Fuzzy(r => r.Size.IsBetween(10, double.MaxValue, 0.5)), (3, 1), (2, 0.5));
        Answer.Is(ends.Query.Fuzzy(r => r.Size.IsBetween(double.MinValue, 10, 0.5)), (1, 1), (2, 1));
        Answer.Is(ends.Query.Fuzzy(r => !r.Size.IsBetween(10, double.MaxValue, 0.5)), (1, 1), (2, 0.5));
        Answer.Is(ends.Query.Fuzzy(r => r.Size.IsBetween(double.MinValue, double.MaxValue, 1)), (1, 1), (2, 1), (3, 1));
        Answer.Is(ends.Query.Fuzzy(r => !r.Size.IsAbout(10, 0.5)), (1, 1), (3, 1), (2, 0.5));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void An_aggregate_of_no_items_is_missing(Store store)
    {
        using var db = Market.Open(store);

        // Item 1 has no notes, item 3 has 3 and 4 stars, and item 4 has 5 and 3.
        var items = db.ItemsOrList().Where(i => i.Id == 1 || i.Id == 3 || i.Id == 4);
        var alike = Similarity.For<Item>().Number(i => i.Notes.Average(n => n.Stars), 1);

        Answer.Is(items.Fuzzy(i => i.Notes.Average(n => n.Stars).IsAbout(4, 1)), (4, 1), (3, 0.5));
        Answer.Is(items.Fuzzy(i => !i.Notes.Average(n => n.Stars).IsAbout(4, 1)), (1, 1), (3, 0.5));
        Answer.Is(items.RankBy(i => i.Notes.Max(n => n.Stars)), (4, 5), (3, 4));
        Answer.Is(items.Nearest(Market.Whole(4), 0, alike), (4, 1), (3, 0.5));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void ThenBy_through_a_null_navigation_sorts_it_lowest(Store store)
    {
        using var db = Market.Open(store);
        var items = db.ItemsOrList().Where(i => i.Price <= 115);
        var alike = Similarity.For<Item>().Category(i => i.Price > 0);

        foreach (var tied in new[] { items.RankBy(i => 1), items.Nearest(Market.Whole(1), 0, alike) })
        {
            Assert.Equal([1, 3, 7, 11], tied.ThenBy(row => row.Item.Maker.Name).Ids());
            Assert.Equal([11, 3, 7, 1], tied.ThenByDescending(row => row.Item.Maker.Id).Ids());
        }
    }

    // For each room: 60, undefined, 75, undefined and 300.
    private static Table<Flat> Flats(Store store) => new(
        store,
        new[] { (120, 2), (100, 0), (75, 1), (0, 0), (300, 1) }
            .Select((flat, i) => new Flat { Id = i + 1, Price = flat.Item1, Rooms = flat.Item2 }));

    private static Table<Extreme> Ends(Store store) => new(store,
    [
        new() { Id = 1, At = DateTime.MinValue, On = DateOnly.MinValue, Size = double.MinValue },
        new() { Id = 2, At = Day.AddDays(-1), On = DateOnly.FromDateTime(Day).AddDays(-1), Size = 9.75 },
        new() { Id = 3, At = DateTime.MaxValue, On = DateOnly.MaxValue, Size = double.MaxValue },
    ]);

    public class Flat : Row
    {
        public int Price { get; set; }
        public int Rooms { get; set; }
    }

    public class Extreme : Row
    {
        public DateTime At { get; set; }
        public DateOnly On { get; set; }
        public double Size { get; set; }
    }
}
