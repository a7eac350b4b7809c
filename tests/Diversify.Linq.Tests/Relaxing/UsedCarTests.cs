using System.Collections.Concurrent;

namespace Diversify.Linq.Tests.Relaxing;

public class UsedCarTests
{
    private static readonly ConcurrentDictionary<Store, TestDatabase> Seeded = [];
    private static readonly Similarity<Car> Alike = Similarity.For<Car>().Number(c => c.Price, 30_000).Number(c => c.KM, 250_000).Category(c => c.Color);

    [Theory, InlineData(Store.List), InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public void No_car_meets_all_six_conditions_three_meet_five_and_52_meet_four(Store store)
    {
        using var db = Open(store);

        var cars = Wish(db, k: 56, diversity: 0).ToList();

        Assert.Equal([(1, 3), (2, 52), (3, 1)], cars.CountBy(car => car.Unmet.Count).Select(count => (count.Key, count.Value)));
        Assert.All(cars, car => Assert.Equal(car.Item.Price >= 9000, car.Unmet.Contains("Price < 9000")));
    }

    [Theory, InlineData(Store.List), InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public void Every_method_gives_the_naive_answer(Store store)
    {
        using var db = Open(store);
        var naive = new NaiveRelax<Car>(
            Read(),
            [c => c.Fuel == "Diesel", c => c.Automatic, c => c.Airco, c => c.TowBar, c => c.Price < 9000, c => c.KM < 80_000],
            (a, b) => ((Math.Abs(a.Price - b.Price) / 30_000.0) + (Math.Abs(a.KM - b.KM) / 250_000.0) + (a.Color == b.Color ? 0 : 1)) / 3,
            k: 8,
            diversity: 0.5)
        {
            Sizes = { [4] = c => c.Price - 9000, [5] = c => c.KM - 80_000 },
        };

        Assert.All(Wishes.Methods, method => Assert.Equal(naive.Answer(method, 0).Select(car => car.Id), Wish(db, k: 8, method: method).Select(car => car.Item.Id)));
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task Auto_reads_just_the_55_cars_that_meet_four_or_five(Store store)
    {
        var log = new SqlLog();
        using var db = Open(store, log);

        var report = await Wish(db, k: 8).ExplainAsync();

        Assert.Equal([3, 55, 8], report.Statements.Select(statement => statement.RowsRead));
        Assert.InRange(log.Reads, 66, 80);
    }

    private static IQueryable<Relaxed<Car>> Wish(CarsDb? db, int k, double diversity = 0.5, RelaxMethod method = RelaxMethod.Auto)
    {
        var budget = 9000;
        return (db?.Cars ?? Read().AsQueryable())
            .Relax(c => c.Fuel == "Diesel" && c.Automatic && c.Airco && c.TowBar && c.Price < budget && c.KM < 80_000, k, Alike, diversity, method: method);
    }

    private static CarsDb? Open(Store store, SqlLog? log = null) =>
        store == Store.List ? null : Seeded.GetOrAdd(store, _ => new TestDatabase(store).Seed<CarsDb>(Read())).Open<CarsDb>(log);

    private static List<Car> Read() => DataFiles.ReadCsv(DataFiles.Shared("used_cars.csv"), row => new Car(
        row.GetField<int>("Id"), row.GetField("Fuel_Type"), row.GetField("Color"), row.GetField<int>("Price"), row.GetField<int>("KM"),
        row.GetField<bool>("Automatic"), row.GetField<bool>("Airco"), row.GetField<bool>("Tow_Bar")));

    public sealed record Car(int Id, string Fuel, string Color, int Price, int KM, bool Automatic, bool Airco, bool TowBar);

    public sealed class CarsDb(DbContextOptions<CarsDb> options) : DbContext(options)
    {
        public DbSet<Car> Cars => Set<Car>();
    }
}
