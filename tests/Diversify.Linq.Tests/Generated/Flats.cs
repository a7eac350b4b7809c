using System.Collections.Concurrent;
using Diversify.Linq.Annotated;

namespace Diversify.Linq.Tests.Generated;

/// <summary>Seeded random flats, whose type is in another assembly, in a list and in each database.</summary>
public sealed class Flats(DbContextOptions<Flats> options) : DbContext(options)
{
    private static readonly ConcurrentDictionary<Store, TestDatabase> Databases = [];

    public static List<Flat> Rows { get; } = NewRows();

    /// <summary>Null for the list.</summary>
    public static Flats? Open(Store store, SqlLog? log = null) =>
        store == Store.List ? null : Databases.GetOrAdd(store, _ => new TestDatabase(store).Seed<Flats>(NewRows())).Open<Flats>(log);

    public static IQueryable<Flat> In(Flats? db) => db?.Set<Flat>() ?? Rows.AsQueryable();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var flat = modelBuilder.Entity<Flat>();
        flat.Property(f => f.Id).ValueGeneratedNever();
        flat.Property(f => f.Heating).HasConversion<string>();
        flat.ComplexOrOwned(this, f => f.Building);
        flat.OwnsOne(f => f.Garage);
        modelBuilder.Entity<Penthouse>();
    }

    private static List<Flat> NewRows()
    {
        var random = new Random(11);
        return [.. Enumerable.Range(1, 120).Select(id =>
        {
            var flat = id % 4 == 0 ? new Penthouse() : new Flat();
            flat.Id = id;
            flat.Rent = random.Next(500, 1600);
            flat.Area = random.Next(8) == 0 ? null : 30 + (90 * random.NextDouble());
            flat.District = random.GetItems<string?>([null, "Old Town", "Bishop's \"Gate\"", "Docks"], 1)[0];
            flat.Heating = random.Next(5) is < 4 and var source ? (HeatSource)source : null;
            flat.Furnished = random.Next(2) == 0;
            flat.Listed = new DateOnly(2024, 1, 1).AddDays(random.Next(250));
            flat.Building.Floors = random.Next(1, 15);
            flat.Garage = random.Next(2) == 0 ? null : new Garage { Fee = random.Next(120) };
            return flat;
        })];
    }
}
