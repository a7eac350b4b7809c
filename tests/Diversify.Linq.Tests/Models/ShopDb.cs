namespace Diversify.Linq.Tests.Models;

public class Maker
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public int Stars { get; set; }
}

public class Review
{
    public int Id { get; set; }
    public Guid ProductId { get; set; }
    public int Stars { get; set; }
}

public class Parcel
{
    public int Grams { get; set; }
}

public record Origin(string Country, int Distance);

public class Product
{
    public Guid Id { get; set; }
    public int Number { get; set; }
    public int Price { get; set; }
    public int Gross => Price + 20;
    public string Town { get; set; } = "";
    public bool IsWithdrawn { get; set; }
    public Maker? Maker { get; set; }
    public Parcel Parcel { get; set; } = new();
    public Origin Origin { get; set; } = new("", 0);
    public List<Review> Reviews { get; } = [];
}

public class Book : Product
{
    public int Pages { get; set; }
}

/// <summary>Has a composite key.</summary>
public class Stock
{
    public string Depot { get; set; } = "";
    public int Shelf { get; set; }
    public int Price { get; set; }
}

public readonly record struct TicketId(int Value);

/// <summary>Has a key behind a value converter.</summary>
public class Ticket
{
    public TicketId Id { get; set; }
    public int Price { get; set; }
}

/// <summary>Has a shadow key.</summary>
public class Offer
{
    public int Number { get; set; }
    public int Price { get; set; }
}

/// <summary>A keyless view.</summary>
public class PriceTag
{
    public int Number { get; set; }
    public int Price { get; set; }
    public string Town { get; set; } = "";
}

public class ShopDb(DbContextOptions options) : DbContext(options)
{
    public DbSet<Product> Products => Set<Product>();

    /// <summary>New objects each time, with keys in the order of their numbers.</summary>
    public static List<Product> NewProducts()
    {
        var random = new Random(2);
        string[] towns = ["Paris", "PARIS", "paris", "Lyon", "LYON", "Nice"];
        var makers = Enumerable.Range(1, 5).Select(id => new Maker { Id = id, Name = $"Maker {id}", Stars = id }).ToArray();
        return [.. Enumerable.Range(1, 300).Select(number =>
        {
            var product = number % 3 == 0 ? new Book { Pages = random.Next(50, 90) } : new Product();
            (product.Id, product.Number, product.Price) = (Guid.Parse($"{number:x8}-0000-0000-0000-000000000000"), number, random.Next(100));
            (product.Town, product.IsWithdrawn) = (towns[number > 280 ? number % 6 : number % 3], number % 10 == 0);
            (product.Maker, product.Parcel.Grams, product.Origin) = (number % 7 == 0 ? null : makers[random.Next(5)], random.Next(100), new($"Country {random.Next(4)}", random.Next(100)));
            product.Reviews.AddRange(Enumerable.Range(1, number % 3).Select(i => new Review { Id = (number * 3) + i, Stars = random.Next(6) }));
            return product;
        })];
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var product = modelBuilder.Entity<Product>().HasQueryFilter(p => !p.IsWithdrawn);
        product.OwnsOne(p => p.Parcel);
        product.ComplexOrOwned(this, p => p.Origin);
        product.HasIndex(p => p.Price);
        product.Property(p => p.Town).UseCollation(this.CaseBlindCollation(modelBuilder));
        modelBuilder.Entity<Book>();
        modelBuilder.Entity<Maker>().Property(maker => maker.Id).ValueGeneratedNever();
        modelBuilder.Entity<Review>().Property(review => review.Id).ValueGeneratedNever();
        modelBuilder.Entity<Stock>().HasKey(stock => new { stock.Depot, stock.Shelf });
        modelBuilder.Entity<Ticket>().Property(ticket => ticket.Id).HasConversion(id => id.Value, value => new TicketId(value));
        modelBuilder.Entity<Offer>().Property<int>("Id").ValueGeneratedNever();
        var tag = modelBuilder.Entity<PriceTag>().HasNoKey().ToView("PriceTags");
        if (Database.IsInMemory())
        {
            tag.ToInMemoryQuery(() => Products
                .IgnoreQueryFilters()
                .Select(p => new PriceTag { Number = p.Number, Price = p.Price, Town = p.Town }));
        }
    }
}
