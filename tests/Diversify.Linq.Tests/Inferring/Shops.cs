using System.ComponentModel.DataAnnotations;

namespace Diversify.Linq.Tests.Inferring;

/// <summary>A row with everything that inference must find, and everything that it must leave out.</summary>
public class Shop
{
    public int Id { get; set; }

    public int ChainId { get; set; }

    public Chain? Chain { get; set; }

    [ConcurrencyCheck]
    public int Version { get; set; }

    public string Code { get; set; } = "";

    public string Country { get; set; } = "FR";

    public double Tax { get; set; } = 0.1;

    public int? NeverSet { get; set; }

    public byte[]? Logo { get; set; }

    public string Slogan { get; set; } = "";

    public long Visitors { get; set; }

    public int Floors { get; set; }

    public DateOnly Opened { get; set; }

    public DateTimeOffset? Audited { get; set; }

    public List<string> Brands { get; set; } = [];

    public float[] Embedding { get; set; } = [];

    public Address? Address { get; set; }

    public Lease Lease { get; set; } = new();

    public long Computed => 2 * Visitors;

    public static List<Shop> Generate(int count)
    {
        Chain[] chains = [new() { Id = 1 }, new() { Id = 2 }];
        return [.. Enumerable.Range(0, count).Select(i => new Shop
        {
            Id = i + 1,
            Chain = chains[i % 2],
            ChainId = 1 + (i % 2),
            Version = i,
            Code = $"S{i}",
            Logo = [(byte)i],
            Slogan = $"best shop number {i}",
            Visitors = long.MaxValue / 2 / 1_000_000 * (i % 2),
            Floors = 9 + (2 * (i % 2)),
            Opened = new DateOnly(2020, 1, 1).AddDays(i % 101),
            Audited = i % 3 == 1 ? null : new DateTimeOffset(2024, 1, 1, 0, 0, 0, TimeSpan.Zero).AddHours(i),
            Brands = [$"brand {i % 3}"],
            Embedding = [1, i],
            Address = i % 5 == 0 ? null : new Address { City = $"New Town {i % 4}", Lat = 48 + (i % 2 * 0.2), Lng = 2 },
            Lease = new Lease { Rent = 1000 + (i % 2 * 500m), IsRenewable = i % 3 == 0 },
        })];
    }
}

public class Chain
{
    public int Id { get; set; }
}

public class Address
{
    public string City { get; set; } = "";

    public double Lat { get; set; }

    public double Lng { get; set; }
}

public class Lease
{
    public decimal Rent { get; set; }

    public bool IsRenewable { get; set; }
}

public class ShopsDb(DbContextOptions options) : DbContext(options)
{
    public DbSet<Shop> Shops => Set<Shop>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var shop = modelBuilder.Entity<Shop>();
        shop.Property(s => s.Id).ValueGeneratedNever();
        shop.Property(s => s.Floors).HasConversion(floors => -100 * floors, stored => stored / -100);
        shop.Property<int>("Hidden");
        shop.OwnsOne(s => s.Address);
        // The in-memory provider cannot read a complex type.
        _ = Database.IsInMemory() ? shop.OwnsOne(s => s.Lease) : (object)shop.ComplexProperty(s => s.Lease);
        modelBuilder.Entity<Chain>().Property(c => c.Id).ValueGeneratedNever();
    }
}
