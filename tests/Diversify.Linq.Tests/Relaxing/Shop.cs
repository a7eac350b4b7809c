using System.Collections.Concurrent;

namespace Diversify.Linq.Tests.Relaxing;

/// <summary>A model with what real ones have: navigations, a filter, inheritance, owned and complex types, odd keys and a view.</summary>
public sealed class Shop(DbContextOptions<Shop> options) : DbContext(options)
{
    private static readonly ConcurrentDictionary<Store, TestDatabase> Seeded = [];

    public DbSet<Bike> Bikes => Set<Bike>();

    public static Shop Open(Store store, SqlLog? log = null) => Seeded.GetOrAdd(store, _ => new TestDatabase(store).Seed<Shop>(
        [.. NewBikes(), .. NewStock(), .. Enumerable.Range(1, 30).Select(size => new Helmet { Size = size })])).Open<Shop>(log);

    public static List<Bike> NewBikes()
    {
        var (random, reviewId) = (new Random(3), 0);
        Maker?[] makers = [null, new() { Id = 1, Country = "NL" }, new() { Id = 2, Country = "IT" }, new() { Id = 3 }];
        return [.. Enumerable.Range(1, 60).Select(id =>
        {
            var bike = id % 4 == 0 ? new Tandem() : new Bike();
            (bike.Id, bike.Price, bike.IsSold, bike.Maker) = (id, random.Next(100, 900), id % 5 == 0, makers[random.Next(4)]);
            (bike.Frame, bike.Lock) = (new Frame { Size = random.Next(48, 62) }, random.Next(2) == 0 ? null : new Padlock { Grade = random.Next(5) });
            bike.Reviews.AddRange(Enumerable.Range(0, random.Next(3)).Select(_ => new Review { Id = ++reviewId, Stars = random.Next(1, 6) }));
            return bike;
        })];
    }

    public static List<Stock> NewStock() => [.. Enumerable.Range(0, 30).Select(i => new Stock { Branch = $"b{i / 6}", Code = new Code(i % 6), Count = i * 7 % 30 })];

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var bike = modelBuilder.Entity<Bike>().HasQueryFilter(b => !b.IsSold);
        bike.ComplexOrOwned(this, b => b.Frame);
        bike.OwnsOne(b => b.Lock);
        modelBuilder.Entity<Tandem>();
        modelBuilder.Entity<Stock>().HasKey(s => new { s.Branch, s.Code });
        modelBuilder.Entity<Stock>().Property(s => s.Code).HasConversion(code => code.Value, value => new Code(value));
        modelBuilder.Entity<Helmet>().Property<Guid>("Id");
        modelBuilder.KeylessQuery(
            this,
            """SELECT "Id" AS "Number", "Price" FROM "Bikes" """,
            () => Bikes.IgnoreQueryFilters().Select(b => new PriceTag { Number = b.Id, Price = b.Price }));
    }
}

public class Bike
{
    public int Id { get; set; }

    public int Price { get; set; }

    public bool IsSold { get; set; }

    public Maker? Maker { get; set; }

    public Frame Frame { get; set; } = new();

    public Padlock? Lock { get; set; }

    public List<Review> Reviews { get; } = [];
}

public sealed class Tandem : Bike;

public sealed class Maker
{
    public int Id { get; set; }

    public string? Country { get; set; }
}

public sealed class Review
{
    public int Id { get; set; }

    public int Stars { get; set; }
}

public sealed class Frame
{
    public int Size { get; set; }
}

public sealed class Padlock
{
    public int Grade { get; set; }
}

public readonly record struct Code(int Value);

public sealed record Stock
{
    public string Branch { get; set; } = "";

    public Code Code { get; set; }

    public int Count { get; set; }
}

public sealed class Helmet
{
    public int Size { get; set; }
}

public sealed class PriceTag
{
    public int Number { get; set; }

    public int Price { get; set; }
}
