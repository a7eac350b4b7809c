using System.Linq.Expressions;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Tests.Faults;

/// <summary>A converted number keeps its digits beside a column or an aggregate that has fewer, or more.</summary>
public class MixedScaleTests
{
    private static readonly Expression<Func<Fare, decimal>>[] Amounts =
    [
        r => r.Price + r.Fee,
        r => r.Fee - r.Price,
        r => r.Rate * r.Price,
        r => r.IsFlat ? r.Fee : r.Price,
        r => r.IsFlat ? r.Price : r.Rate,
        r => r.Cap ?? r.Price,
        r => r.Price > r.Fee ? 1m : 2m,
        r => r.Rate < r.Price ? r.Price : 0,
        r => r.IsFlat ? r.Legs.Sum(leg => leg.Price) : r.Price,
        r => r.Legs.Sum(leg => leg.Price) + r.Price,
        r => r.Legs.Sum(leg => leg.Price + r.Fee),
    ];

    [Theory, ClassData(typeof(Providers))]
    public void A_score_is_computed_from_all_of_its_digits(Store store)
    {
        using var fares = new MappedTable<Fare>(store, Fares());

        Assert.All(Amounts, amount => Answer.Is(
            fares.Query.RankBy(Of(amount, number => (double?)number)),
            [.. Fares().Select(r => (r.Id, Score: (double)amount.Compile()(r))).OrderByDescending(r => r.Score)]));
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_miss_has_all_of_its_digits(Store store)
    {
        using var fares = new MappedTable<Fare>(store, Fares());

        // DuckDB divides decimals as doubles, so only a double's digits are compared.
        Assert.All(Amounts, amount => Assert.Equal(
            Fares().Select(amount.Compile()).Select(value => value < 2 ? null : (double?)value),
            fares.Query.Relax([("cheap", Of(amount, number => number < 2)), ("any", r => r.Id != 0)], 4, extraMisses: 1)
                .AsEnumerable()
                .OrderBy(row => row.Item.Id)
                .Select(row => (double?)(decimal?)row.Misses.SingleOrDefault()?.Value),
            (a, b) => a == b || Math.Abs(a - b ?? 1) < 1e-9));
    }

    private static Expression<Func<Fare, T>> Of<T>(
        Expression<Func<Fare, decimal>> amount, Expression<Func<decimal, T>> use) => Expression.Lambda<Func<Fare, T>>(
        ReplacingExpressionVisitor.Replace(use.Parameters[0], amount.Body, use.Body), amount.Parameters);

    // 1.5 rounds to the bound of the wish, and 123456.78 fits neither narrow column.
    private static List<Fare> Fares() =>
    [
        new() { Id = 1, Price = 1.5m, Fee = 0, Rate = 1.25m },
        new() { Id = 2, Price = 123456.78m, Fee = 7, Rate = 0.5m, Legs = [new() { Id = 1, Price = 0.25m }] },
        new() { Id = 3, Price = 2.25m, Fee = 2, Rate = 3, IsFlat = true, Legs = [new() { Id = 2, Price = 1.75m }] },
        new() { Id = 4, Price = 0.4m, Fee = 9, Rate = 0.25m, IsFlat = true, Cap = 5 },
    ];

    public class Leg : Row
    {
        public decimal Price { get; set; }
    }

    public class Fare : Row, IMapped
    {
        public decimal Price { get; set; }
        public decimal Fee { get; set; }
        public decimal Rate { get; set; }
        public decimal? Cap { get; set; }
        public bool IsFlat { get; set; }
        public List<Leg> Legs { get; set; } = [];

        public static void Map(ModelBuilder model, DbContext db)
        {
            var (fare, leg) = (model.Entity<Fare>(), model.Entity<Leg>());
            fare.Property(r => r.Price).HasConversion(price => (long)(price * 100), cents => cents / 100m);
            fare.Property(r => r.Fee).HasPrecision(4, 0);
            fare.Property(r => r.Cap).HasPrecision(4, 0);
            fare.Property(r => r.Rate).HasPrecision(3, 2);
            leg.Property(r => r.Price).HasConversion(price => (long)(price * 100), cents => cents / 100m);
            leg.Property(r => r.Id).ValueGeneratedNever();
        }
    }
}
