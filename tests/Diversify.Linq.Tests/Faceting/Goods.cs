using System.Collections.Concurrent;

namespace Diversify.Linq.Tests.Faceting;

public enum Finish
{
    Matt,
    Gloss,
    Raw,
}

public readonly record struct Bay(string Code)
{
    public override string ToString() => Code;
}

public class Good
{
    public int Id { get; set; }

    public int Tenant { get; set; }

    public string Name { get; set; } = "";

    /// <summary>Its collation ignores case.</summary>
    public string? Brand { get; set; }

    /// <summary>Stored as text.</summary>
    public Finish Finish { get; set; }

    public decimal Price { get; set; }

    /// <summary>Stored as cents.</summary>
    public decimal? Cost { get; set; }

    public double? Weight { get; set; }

    public float Gauge { get; set; }

    public short Stock { get; set; }

    public DateTime Added { get; set; }

    public DateOnly? Due { get; set; }

    public Bay Bay { get; set; }

    public Works? Works { get; set; }

    public int[] Aisles { get; set; } = [];

    public List<Badge> Badges { get; set; } = [];
}

public class Works
{
    public int Id { get; set; }

    public int Stars { get; set; }
}

public class Badge
{
    public int Id { get; set; }

    public string Text { get; set; } = "";

    public bool IsHidden { get; set; }
}

public class GoodsDb(DbContextOptions<GoodsDb> options) : DbContext(options)
{
    public DbSet<Good> Goods => Set<Good>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var good = modelBuilder.Entity<Good>();
        good.HasQueryFilter(one => one.Tenant == 1).HasTextIndex(one => one.Name);
        good.Property(one => one.Id).ValueGeneratedNever();
        good.Property(one => one.Brand).UseCollation(this.CaseBlindCollation(modelBuilder));
        good.Property(one => one.Finish).HasConversion<string>();
        good.Property(one => one.Price).HasPrecision(6, 2);
        good.Property(one => one.Cost).HasConversion(cost => (long)(cost.Value * 100), cents => cents / 100m);
        good.Property(one => one.Bay).HasConversion(bay => bay.Code, code => new Bay(code));
        modelBuilder.Entity<Works>().Property(works => works.Id).ValueGeneratedNever();
        modelBuilder.Entity<Badge>().HasQueryFilter(badge => !badge.IsHidden).Property(badge => badge.Id)
            .ValueGeneratedNever();
    }
}

/// <summary>The same goods in any store. Each database is made once.</summary>
internal sealed class Goods : IDisposable
{
    public static readonly DateTime FirstDay = new(2024, 2, 27, 0, 0, 0, DateTimeKind.Utc);

    private static readonly ConcurrentDictionary<Store, Lazy<TestDatabase>> Made = new();

    public Goods(Store store)
    {
        Rows = [.. All(store).Where(good => good.Tenant == 1)];
        Rows.ForEach(good => good.Badges.RemoveAll(badge => badge.IsHidden));
        Db = store == Store.List ? null : Made.GetOrAdd(store, _ => new(() => Make(store))).Value.Open<GoodsDb>(Log);
    }

    /// <summary>What the global filters let through.</summary>
    public List<Good> Rows { get; }

    public GoodsDb? Db { get; }

    public SqlLog Log { get; } = new();

    public IQueryable<Good> Query => Db?.Goods ?? Rows.AsQueryable();

    public void Dispose() => Db?.Dispose();

    private static TestDatabase Make(Store store)
    {
        var database = new TestDatabase(store).Seed<GoodsDb>(All(store));
        using var db = database.Open<GoodsDb>();
        Task.Run(() => db.Database.EnsureSearchIndexesAsync()).GetAwaiter().GetResult();
        return database;
    }

    private static List<Good> All(Store store)
    {
        var (random, badges) = (new Random(15), 0);
        TValue Any<TValue>(params TValue[] values) => values[random.Next(values.Length)];
        var odd = store is Store.Sqlite or Store.MariaDb ? (double?)null : double.NaN;
        Works[] works = [new() { Id = 1, Stars = 3 }, new() { Id = 2, Stars = 5 }];
        return [.. Enumerable.Range(1, store switch { Store.DuckDb or Store.InMemory => 60, Store.MariaDb => 300, _ => 180 }).Select(id => new Good
        {
            Id = id,
            Tenant = id % 9 == 0 ? 2 : 1,
            Name = $"{Any("red", "blue", "green")} {Any("kettle", "lamp", "chair", "desk lamp")}",
            Brand = id % 9 == 0 ? "Secret" : Any("Acme", "ACME", "Bolt", "O'Hara=%", "Zed", "", null),
            Finish = Any(Finish.Matt, Finish.Gloss, Finish.Gloss),
            Price = Any(9.5m, 49.99m, 50m, 99.99m, 100m, 1200m),
            Cost = Any<decimal?>(0.07m, 9.99m, 10m, 250m, null),
            Weight = Any(-1, 0.1, 2.5, 40, null, odd),
            Gauge = Any(0.1f, 0.7f, 3f),
            Stock = Any<short>(0, 1, 7),
            Added = FirstDay.AddHours(12 * random.Next(8)),
            Due = Any<DateOnly?>(new(2024, 2, 29), new(2025, 1, 1), null),
            Bay = new(Any("A1", "B2")),
            Works = Any(works[0], works[1], null),
            Aisles = random.GetItems([1, 2, 3], random.Next(3)),
            Badges =
            [
                .. random.GetItems(["new", "sale", "eco", "cheap", "a=b", "gone"], random.Next(4))
                    .Select(text => new Badge { Id = ++badges, Text = text, IsHidden = text == "gone" }),
            ],
        })];
    }
}
