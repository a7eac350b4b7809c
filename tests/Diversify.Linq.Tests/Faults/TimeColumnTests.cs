using System.ComponentModel.DataAnnotations.Schema;

namespace Diversify.Linq.Tests.Faults;

/// <summary>A time means what the entity holds, whatever the zone, the column's type or the place in the query.</summary>
public class TimeColumnTests
{
    private static readonly DateTime Noon = new(2024, 6, 1, 12, 0, 0);
    private static readonly TimeSpan FourHours = TimeSpan.FromHours(4);

    [Fact]
    public Task A_converter_from_local_time_to_Utc_is_followed() => OwnProcess.InTokyo(() =>
        Assert.All(ChosenStores.Some(Store.InMemory, Store.Sqlite, Store.PostgreSql), store =>
        {
            using var table = new MappedTable<Local>(store, Around<Local>(DateTimeKind.Local));

            AssertAboutNoon(table.Query, DateTimeKind.Local);
        }));

    [Theory, ClassData(typeof(Providers))]
    public void A_converter_that_shifts_the_time_is_followed(Store store)
    {
        using var table = new MappedTable<Shifted>(store, Around<Shifted>(DateTimeKind.Utc));

        AssertAboutNoon(table.Query, DateTimeKind.Utc);
    }

    [Fact]
    public Task Legacy_timestamps_of_Npgsql_are_right_in_a_zone_other_than_Utc() => OwnProcess.InTokyo(() =>
    {
        AppContext.SetSwitch("Npgsql.EnableLegacyTimestampBehavior", true);
        using var unzoned = new Table<Unzoned>(Store.PostgreSql, Around<Unzoned>(DateTimeKind.Local));
        using var zoned = new Table<Capitals>(Store.PostgreSql, Around<Capitals>(DateTimeKind.Local));
        using var usual = new Table<Zoned>(Store.PostgreSql, Around<Zoned>(DateTimeKind.Local));

        Assert.Equal(DateTimeKind.Local, usual.Query.Single(r => r.Id == 2).At.Kind);
        Assert.Multiple(
            () => AssertAboutNoon(unzoned.Query, DateTimeKind.Local),
            () => AssertAboutNoon(usual.Query, DateTimeKind.Local),
            () => AssertAboutNoon(zoned.Query, DateTimeKind.Local));
    });

    [Fact]
    public void A_column_type_in_capitals_is_known()
    {
        using var table = new Table<Capitals>(Store.PostgreSql, Around<Capitals>(DateTimeKind.Utc));

        AssertAboutNoon(table.Query, DateTimeKind.Utc);
    }

    [Theory, InlineData(DateTimeKind.Unspecified), InlineData(DateTimeKind.Utc)]
    public void A_degree_outside_Fuzzy_works_on_timestamp(DateTimeKind target)
    {
        using var table = new Table<Unzoned>(Store.PostgreSql, Around<Unzoned>(DateTimeKind.Unspecified));

        AssertOutsideFuzzy(table, DateTime.SpecifyKind(Noon, target));
    }

    [Theory, ClassData(typeof(Databases))]
    public void A_degree_outside_Fuzzy_takes_a_date_from_a_form(Store store)
    {
        using var table = new Table<Timed>(store, Around<Timed>(DateTimeKind.Utc));

        AssertOutsideFuzzy(table, Noon);
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public void A_TimeSpan_in_a_Json_column_is_read(Store store)
    {
        double[] hours = [2, 26, 27.5, 50];
        var trips = hours.Select((length, i) => new Trip
        {
            Id = i + 1,
            Owned = new() { Length = TimeSpan.FromHours(length) },
            Complex = new() { Length = TimeSpan.FromHours(length) },
        });
        using var table = new MappedTable<Trip>(store, trips);
        var (target, tolerance) = (TimeSpan.FromHours(26), TimeSpan.FromHours(3));

        Answer.Is(table.Query.Fuzzy(r => r.Owned.Length.IsAbout(target, tolerance)), (2, 1), (3, 0.5));
        Answer.Is(table.Query.Fuzzy(r => r.Complex.Length.IsAbout(target, tolerance)), (2, 1), (3, 0.5));
    }

    // Rows 1 and 4 are where noon lands when it is shifted by nine hours.
    private static IEnumerable<T> Around<T>(DateTimeKind kind)
        where T : Timed, new() =>
        new[] { -9, 0, 2, 9 }.Select((hours, i) => new T { Id = i + 1, At = DateTime.SpecifyKind(Noon.AddHours(hours), kind) });

    private static void AssertAboutNoon<T>(IQueryable<T> rows, DateTimeKind kind)
        where T : Timed, new()
    {
        var noon = DateTime.SpecifyKind(Noon, kind);

        Answer.Is(rows.Nearest(new T { At = noon }, 0, Similarity.For<T>().Date(r => r.At, FourHours)), (2, 1), (3, 0.5));
        Answer.Is(rows.Fuzzy(r => r.At.IsAbout(noon, FourHours)), (2, 1), (3, 0.5));
        Answer.Is(rows.Fuzzy(r => !r.At.IsAtMost(noon, FourHours)), (4, 1), (3, 0.5));
    }

    private static void AssertOutsideFuzzy<T>(Table<T> table, DateTime noon)
        where T : Timed
    {
        var (rows, tolerance) = (table.Query, FourHours);
        var compiled = EF.CompileQuery((TableDb<T> db, DateTime at) =>
            db.Set<T>().Fuzzy(r => r.At.IsAbout(at, FourHours), 0, Logic.MinMax).Take(4));

        Answer.Is(rows.Fuzzy(r => r.At.IsAbout(noon, tolerance)), (2, 1), (3, 0.5));
        Assert.Multiple(
            () => Assert.Equal(
                [2, 3, 1, 4],
                rows.OrderByDescending(r => r.At.IsAbout(noon, tolerance).Value).ThenBy(r => r.Id).Select(r => r.Id)),
            () => Assert.Equal(2, rows.Count(r => r.At.IsAbout(noon, tolerance).Value > 0.4)),
            () => Assert.Equal(3, rows.Relax(r => r.At.IsAbout(noon, tolerance).Value > 0.4 && r.Id > 2, 1).Single().Item.Id),
            () => Answer.Is(compiled((TableDb<T>)table.Db, noon), (2, 1), (3, 0.5)));
    }

    public class Timed : Row
    {
        public virtual DateTime At { get; set; }
    }

    public class Unzoned : Timed
    {
        [Column(TypeName = "timestamp")]
        public override DateTime At { get; set; }
    }

    public class Zoned : Timed
    {
        [Column(TypeName = "timestamp with time zone")]
        public override DateTime At { get; set; }
    }

    public class Capitals : Timed
    {
        [Column(TypeName = "TIMESTAMPTZ")]
        public override DateTime At { get; set; }
    }

    public class Local : Timed, IMapped
    {
        public static void Map(ModelBuilder model, DbContext db) => model.Entity<Local>().Property(r => r.At).HasConversion(
            local => local.ToUniversalTime(),
            stored => DateTime.SpecifyKind(stored, DateTimeKind.Utc).ToLocalTime());
    }

    public class Shifted : Timed, IMapped
    {
        public static void Map(ModelBuilder model, DbContext db) =>
            model.Entity<Shifted>().Property(r => r.At).HasConversion(at => at.AddHours(-9), stored => stored.AddHours(9));
    }

    public class Leg
    {
        public TimeSpan Length { get; set; }
    }

    public class Stay
    {
        public TimeSpan Length { get; set; }
    }

    public class Trip : Row, IMapped
    {
        public Leg Owned { get; set; }
        public Stay Complex { get; set; }

        public static void Map(ModelBuilder model, DbContext db)
        {
            model.Entity<Trip>().OwnsOne(r => r.Owned).ToJson();
            model.Entity<Trip>().ComplexProperty(r => r.Complex).ToJson();
        }
    }
}
