using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Faults;

/// <summary>A number that is read from a value object is the one that its operator or member gives, not the stored one.</summary>
public class ValueObjectTests
{
    private static readonly Money Five = new(500);

    internal static Expression<Func<Sale, double?>>[] Numbers { get; } =
    [
        r => (double)(decimal)r.Price,
        r => (double?)(decimal?)r.Deposit,
        r => (double)r.Price.Amount,
        r => r.Price.Cents,
        r => (double)(r.Price.InDollars() * 2),
        r => r.Deposit.HasValue ? (double)r.Deposit.Value.Amount : null,
        r => (double)(decimal)(r.Deposit ?? Five),
        r => (double)(r.Id > 2 ? Five : r.Price).Amount,
        r => r.Heat,
        r => r.Heat.Fahrenheit,
    ];

    [Theory, ClassData(typeof(AllStores))]
    public void An_operator_or_a_member_gives_its_own_number(Store store)
    {
        using var sales = Sales(store);

        Answer.Is(sales.Query.Fuzzy(r => ((decimal)r.Price).IsAbout(10, 4)), (2, 1), (3, 0.5));
        Assert.All(Numbers, number => Computed.AssertAsInCode(sales.Query, NewSales(), number));
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Every_operator_sees_that_number(Store store)
    {
        using var sales = Sales(store);
        var example = new Sale { Price = new(1000) };
        var ranges = Vocabulary.For<Sale>().Ranges(r => (decimal)r.Price, [5m, 11m], "Price");

        var nearest = sales.Query.Relax(r => (decimal)r.Price > 13 && r.Heat < 100, 1).Single();
        var counts = await sales.Query.CountFacetsAsync(ranges, []);

        Answer.Is(sales.Query.Nearest(example, 0, Similarity.For<Sale>().Number(r => (decimal)r.Price, 4)), (2, 1), (3, 0.5));
        Answer.Is(sales.Query.Nearest(example, 0, Similarity.For<Sale>().Number(r => r.Price.Amount, 4)), (2, 1), (3, 0.5));
        Answer.Is(sales.Query.Select(r => new { r.Id, r.Price }).Fuzzy(x => x.Price.Amount.IsAbout(10, 4)), x => x.Id, (2, 1), (3, 0.5));
        Answer.Is(sales.Query.RankBy(r => r.Id).Where(row => (decimal)row.Item.Price >= 10), (3, 3), (2, 2));
        Assert.Equal((3, 12m), (nearest.Item.Id, nearest.Misses.Single().Value));
        Assert.Equal([2, 1, 1], counts.Facets["Price"].Select(range => range.Count));
        Assert.Equal(2, sales.Query.WhereFacets(ranges, [counts.Facets["Price"][1].Term]).Single().Id);
        Assert.Equal(2, sales.Query.RankBy(r => r.Id).WhereFacets(ranges, [counts.Facets["Price"][1].Term]).Single().Item.Id);

        // 0.1, 10, 12 and -2.5 are on average 6.1 from their mean.
        Assert.Equal(
            "Mean of Number(Cost, tolerance: 18)",
            (await Similarity.InferAsync(sales.Query.Select(r => new { Cost = (decimal)r.Price }))).ToString());
    }

    [Theory, ClassData(typeof(Databases))]
    public void What_Sql_cannot_compute_is_refused_by_name(Store store)
    {
        using var sales = Sales(store);
        Expression<Func<Sale, double?>>[] opaque =
            [r => (int)r.Price, r => (double)r.Price.WithPostage, r => (double)(decimal)(r.Price + r.Price)];

        Assert.All(opaque, number =>
        {
            var error = Assert.Throws<NotSupportedException>(() => sales.Query.RankBy(number).ToList());
            Assert.Matches("^Sale.Price .* Nearest", error.Message);
        });
        Answer.Is(
            sales.Query.Nearest(new Sale { Price = new(1099) }, 0, Similarity.For<Sale>().Number(r => (int)r.Price, 4)),
            (2, 1),
            (3, 0.5));
    }

    // The stored number of sale 1 is 10.
    internal static List<Sale> NewSales() => [.. new[] { 10, 1000, 1200, -250 }.Select((cents, i) => new Sale
    {
        Id = i + 1,
        Price = new(cents),
        Deposit = i == 1 ? null : new(cents * 3),
        Heat = new(27_315 + (cents / 2)),
    })];

    private static MappedTable<Sale> Sales(Store store) => new(store, NewSales());

    public readonly record struct Money(long Cents)
    {
        public decimal Amount => Cents / 100m;

        public decimal WithPostage => Amount < 500 ? Amount + 4 : Amount;

        public static explicit operator decimal(Money money) => money.Amount;

        public static explicit operator int(Money money) => (int)money.Amount;

        public static Money operator +(Money left, Money right) => new(left.Cents + right.Cents);

        public decimal InDollars() => Amount;
    }

    /// <summary>A class that refuses some numbers, and whose zero is not the stored one.</summary>
    public sealed record Temperature
    {
        public Temperature(int centikelvins)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(centikelvins);
            Centikelvins = centikelvins;
        }

        public int Centikelvins { get; }

        public double Fahrenheit => (this * 1.8) + 32;

        public static implicit operator double(Temperature heat) => (heat.Centikelvins / 100.0) - 273.15;
    }

    public class Sale : Row, IMapped
    {
        public Money Price { get; set; }

        public Money? Deposit { get; set; }

        public Temperature Heat { get; set; } = new(0);

        public static void Map(ModelBuilder model, DbContext db)
        {
            var sale = model.Entity<Sale>();
            sale.Property(r => r.Price).HasConversion(price => price.Cents, cents => new(cents));
            sale.Property(r => r.Deposit).HasConversion(price => price!.Value.Cents, cents => new Money(cents));
            sale.Property(r => r.Heat).HasConversion(heat => heat.Centikelvins, stored => new(stored));
        }
    }
}
