using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Faults;

/// <summary>A number is computed with as C# does, whatever its column's type and the database's own rules.</summary>
public class StoreArithmeticTests
{
    internal static Expression<Func<Crate, double?>>[] Quotients
    {
        get
        {
            var thousand = 1000;
            return
            [
                r => r.Price / 1000,
                r => r.Price / -thousand,
                r => r.Price % 1000,
                r => r.Price / 100 / 7 * 3,
                r => r.Price / r.Size,
                r => (long)(r.Price - 500) * 3 / 1000,
                r => (double)(r.Price - 500) / 7,
                r => (int)r.Weight,
                r => (float)r.Price * 2,
                r => (int)(r.Price / 1000.0),
                r => (double)(r.Price / 7m),
                r => Math.Min(r.Price, 2500) / 3.0,
            ];
        }
    }

    internal static Expression<Func<Crate, double?>>[] Narrow
    {
        get
        {
            var (large, fine, rough) = (40_000, 1234.567m, 0.123456789);
            return
            [
                r => r.Size ?? 0,
                r => r.Size ?? 40_000,
                r => r.Size ?? large,
                r => r.Size != null ? r.Size.Value : large,
                r => r.Size.GetValueOrDefault() + large,
                r => r.Size * r.Size,
                r => Math.Max(r.Size ?? 0, 100) * large,
                r => r.Bytes * 5_000_000_000,
                r => r.Small * r.Small,
                r => r.Small + large,
                r => r.Small ?? large,
                r => (double)(r.Fee ?? fine),
                r => r.Size ?? rough,
                r => r.Light ?? rough,
                r => r.Light * 1_000_000.1,
                r => r.Id == 1 ? 16_777_217 : r.Light,
                r => (r.Tenths ?? rough) * 100,
                r => r.Written ?? 0,
            ];
        }
    }

    internal static Expression<Func<Crate, double?>>[] Decimals
    {
        get
        {
            var fine = 1234.567m;
            return [r => (double?)(fine / r.Fee), r => (double?)(r.Fee / 0.07m), r => (double?)(r.Fee * fine), r => (int?)(r.Fee / 0.1m)];
        }
    }

    // DuckDB's provider fails on these in any query: it sends a decimal as text, and casts a quotient to too few digits.
    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql), InlineData(Store.MariaDb)]
    public void Decimals_keep_more_digits_than_their_column_has(Store store)
    {
        using var crates = new MappedTable<Crate>(store, NewCrates());

        Assert.All(Decimals, number => Computed.AssertAsInCode(crates.Query, NewCrates(), number));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_quotient_of_integers_is_whole_and_any_other_keeps_its_digits(Store store)
    {
        using var crates = new MappedTable<Crate>(store, NewCrates());

        Answer.Is(crates.Query.RankBy(r => r.Price / 1000), (1, 9), (2, 9), (4, 0), (3, -2));
        Answer.Is(crates.Query.Fuzzy(r => (r.Price / 1000).IsAbout(9, 2)), (1, 1), (2, 1));
        Assert.All(Quotients, number => Computed.AssertAsInCode(crates.Query, NewCrates(), number));
    }

    [Theory, ClassData(typeof(Databases))]
    public void A_narrow_column_does_not_narrow_the_numbers_beside_it(Store store)
    {
        using var crates = new MappedTable<Crate>(store, NewCrates());

        Answer.Is(crates.Query.Fuzzy(r => (r.Size ?? 0).IsAbout(30_000, 10_000)), (1, 1), (2, 0.5));
        Answer.Is(crates.Query.Fuzzy(r => (r.Written ?? 0).IsAbout(50, 100)), (2, 0.59), (1, 0.5), (3, 0.5), (4, 0.45));
        Assert.All(Narrow, number => Computed.AssertAsInCode(crates.Query, NewCrates(), number));
    }

    [Theory, ClassData(typeof(Databases))]
    public async Task A_bound_that_the_column_cannot_hold_is_not_cut_down(Store store)
    {
        using var crates = new MappedTable<Crate>(store, NewCrates());
        var large = 40_000;
        Expression<Func<Crate, bool>>[] wishes =
            [r => r.Size < 40_000, r => large > r.Size, r => (r.Size ?? 0) < large, r => r.Small < large, r => r.Cents >= 9.995m];

        var counts = await crates.Query.CountFacetsAsync(
            Vocabulary.For<Crate>().Ranges(r => r.Size ?? 0, [26_000, 40_000], "Size"), []);

        Assert.All(wishes, wish => Assert.Equal(
            NewCrates().Where(wish.Compile()).Select(r => r.Id),
            crates.Query.Relax(wish, 4).AsEnumerable().Select(row => row.Item.Id)));
        Assert.Equal([3, 1], counts.Facets["Size"].Select(range => range.Count).Where(count => count > 0));
    }

    internal static List<Crate> NewCrates() =>
    [
        new() { Id = 1, Price = 9_001, Weight = 2.7, Size = 30_000, Small = 300, Bytes = 7, Fee = 99.9m, Light = 0.5, Tenths = 1.5, Written = 100, Cents = 9.99m },
        new() { Id = 2, Price = 9_998, Weight = 3.2, Size = 25_000, Small = 20_000, Bytes = 900, Fee = 0.3m, Light = 8.25, Tenths = 0.1, Written = 9, Cents = 10 },
        new() { Id = 3, Price = -2_999, Weight = -1.9 },
        new() { Id = 4, Price = 999, Weight = 0.5, Size = -7, Small = -5, Bytes = -1, Fee = 7, Light = -3, Tenths = 0.3, Written = -5, Cents = 12 },
    ];

    public class Crate : Row, IMapped
    {
        public int Price { get; set; }

        public double Weight { get; set; }

        public int? Size { get; set; }

        public short? Small { get; set; }

        public long? Bytes { get; set; }

        public decimal? Fee { get; set; }

        public double? Light { get; set; }

        public double? Tenths { get; set; }

        public int? Written { get; set; }

        public decimal Cents { get; set; }

        public static void Map(ModelBuilder model, DbContext db)
        {
            if (!db.Database.IsRelational())
            {
                return;
            }

            var crate = model.Entity<Crate>();
            crate.Property(r => r.Size).HasColumnType("smallint");
            crate.Property(r => r.Bytes).HasConversion<int?>();
            crate.Property(r => r.Fee).HasPrecision(3, 1);
            crate.Property(r => r.Light).HasColumnType(db.Database.IsNpgsql() ? "real" : "float");
            crate.Property(r => r.Tenths).HasColumnType("decimal(3,1)");
            crate.Property(r => r.Written).HasConversion<string>();
            crate.Property(r => r.Cents).HasConversion(sum => (long)(sum * 100), cents => cents / 100m);
        }
    }
}
