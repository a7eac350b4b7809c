using Microsoft.EntityFrameworkCore.ChangeTracking;

namespace Diversify.Linq.Tests.Faults;

/// <summary>A winner never vanishes, or becomes another row, because it is hard to find by its key.</summary>
public class LoadingWinnersTests
{
    [Theory, ClassData(typeof(Providers))]
    public void A_key_with_a_value_comparer_loads(Store store)
    {
        using var table = new MappedTable<Coded>(store, Prices(10).Select(p => new Coded { Id = new($"c{p}"), Price = p }));

        AssertCheapestWin(table.Query);
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql), InlineData(Store.MariaDb), InlineData(Store.InMemory)]
    public void A_key_of_bytes_loads(Store store)
    {
        using var table = new Table<Keyed<byte[]>>(
            store,
            Prices(10).Select(p => new Keyed<byte[]> { Id = [1, (byte)p], Price = p }));

        AssertCheapestWin(table.Query);
    }

    [Fact]
    public void Guids_that_another_tool_stored_in_lower_case_load()
    {
        var rows = Prices(10).Select(p => new Keyed<Guid> { Id = Guid.Parse($"abcdef00-0000-0000-0000-{p:x12}"), Price = p });
        using var table = new MappedTable<Keyed<Guid>>(Store.Sqlite, rows);
        table.Db.Database.ExecuteSqlRaw("""UPDATE "Rows" SET "Id" = lower("Id") WHERE "Price" <> 101""");

        AssertCheapestWin(table.Query);
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_random_pool_gives_all_its_winners(Store store)
    {
        using var table = new MappedTable<Keyed<int>>(store, Prices(1000).Select(p => new Keyed<int> { Id = p, Price = p }));
        var pool = table.Query.OrderBy(_ => EF.Functions.Random()).Take(200);
        var alike = Similarity.For<Keyed<int>>().Number(r => r.Price, 2000);
        IQueryable<Scored<Keyed<int>>>[] queries =
        [
            pool.Nearest(new() { Price = 100 }, 0, alike).Take(10),
            pool.Fuzzy(r => r.Price.IsAbout(100, 2000)).Diversify(10, Strategy.Mmr(), alike),
            pool.Fuzzy(r => r.Price.IsAbout(100, 2000)).ScatteredOn(r => r.Price % 7, 10),
        ];

        foreach (var rows in queries.Select(query => query.ToList()))
        {
            Assert.Equal(10, rows.DistinctBy(row => row.Item.Id).Count());
            Assert.All(rows, row => Assert.Equal(1 - ((row.Item.Price - 100) / 2000.0), row.Score, 1e-9));
        }

        Assert.Equal(10, pool.Relax(r => r.Price > 0 && r.Price < 0, 10, alike).ToList().DistinctBy(row => row.Item.Id).Count());
    }

    [Theory, ClassData(typeof(Databases))]
    public void Two_versions_of_one_key_are_two_rows(Store store)
    {
        using var table = new MappedTable<Keyed<int>>(store, [new() { Id = 1, Price = 100 }, new() { Id = 2, Price = 102 }]);
        var history = table.Db.Quoted("""SELECT "Id", "Price" FROM "Rows" UNION ALL SELECT "Id", "Price" + 1 FROM "Rows" """);

        AssertCheapestWin(table.Db.Set<Keyed<int>>().FromSqlRaw(history).AsNoTracking());
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.MariaDb), InlineData(Store.InMemory)]
    public void A_ulong_key_will_do(Store store)
    {
        var rows = Prices(10).Select(p => new Keyed<ulong> { Id = ulong.MaxValue - (ulong)p, Price = p });
        using var table = new MappedTable<Keyed<ulong>>(store, rows);

        AssertCheapestWin(table.Query);
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql), InlineData(Store.InMemory)]
    public void A_DateTimeOffset_key_will_do(Store store)
    {
        var rows = Prices(10).Select(p => new Keyed<DateTimeOffset> { Id = DateTimeOffset.UnixEpoch.AddDays(p), Price = p });
        using var table = new MappedTable<Keyed<DateTimeOffset>>(store, rows);

        AssertCheapestWin(table.Query);
    }

    [Fact]
    public void A_projected_member_that_Sqlite_cannot_order_will_do()
    {
        using var table = new MappedTable<Stamped>(Store.Sqlite, Prices(10).Select(p => new Stamped { Id = p, Price = p }));

        AssertCheapestWin(table.Query.Select(r => new Keyed<ulong> { Id = r.Serial, Price = r.Price }));
        AssertCheapestWin(table.Query.Select(r => new Keyed<DateTimeOffset> { Id = r.At, Price = r.Price }));
        AssertCheapestWin(table.Query.Select(r => new Keyed<TimeSpan> { Id = r.Span, Price = r.Price }));
    }

    [Fact]
    public void A_projected_xmin_will_do()
    {
        using var table = new MappedTable<Stamped>(Store.PostgreSql, Prices(10).Select(p => new Stamped { Id = p, Price = p }));

        AssertCheapestWin(table.Query.Select(r => new Keyed<uint> { Id = r.Version, Price = r.Price }));
    }

    [Fact]
    public void Rows_owned_in_Json_will_do()
    {
        var orders = Prices(10).Chunk(2)
            .Select(two => new Order { Id = two[0], Lines = [.. two.Select(p => new Line { Price = p })] });
        using var table = new MappedTable<Order>(Store.PostgreSql, orders);

        AssertCheapestWin(table.Query.AsNoTracking().SelectMany(order => order.Lines));
    }

    private static IEnumerable<int> Prices(int count) => Enumerable.Range(100, count).Reverse();

    private static void AssertCheapestWin<T>(IQueryable<T> rows)
        where T : Priced, new()
    {
        (int, double)[] cheapest = [(100, 1), (101, 0.99), (102, 0.98)];
        var alike = Similarity.For<T>().Number(r => r.Price, 100);
        var fuzzy = rows.Fuzzy(r => r.Price.IsAbout(100, 100));
        var relaxed = rows.Relax(r => r.Price <= 100 && r.Price <= 101 && r.Price <= 102, 3, alike, diversity: 0);

        Answer.Is(fuzzy.Take(3), r => r.Price, cheapest);
        Answer.Is(rows.Nearest(new T { Price = 100 }, 0, alike).Take(3), r => r.Price, cheapest);
        Answer.Is(fuzzy.Diversify(3, Strategy.Mmr(0), alike), r => r.Price, cheapest);
        Answer.Is(fuzzy.ScatteredOn(r => r.Price, 3), r => r.Price, cheapest);
        Assert.Equal([100, 101, 102], relaxed.AsEnumerable().Select(row => row.Item.Price));
    }

    public abstract class Priced
    {
        public int Price { get; set; }
    }

    public class Keyed<TKey> : Priced, IMapped
    {
        public TKey Id { get; set; }

        static void IMapped.Map(ModelBuilder model, DbContext db) => model.Entity<Keyed<TKey>>().ToTable("Rows");
    }

    /// <summary>Has no equality of its own.</summary>
    public sealed class Code(string text)
    {
        public string Text => text;
    }

    public class Coded : Priced, IMapped
    {
        public Code Id { get; set; }

        public static void Map(ModelBuilder model, DbContext db) => model.Entity<Coded>().Property(r => r.Id).HasConversion(
            code => code.Text,
            text => new Code(text),
            new ValueComparer<Code>((a, b) => a.Text == b.Text, code => code.Text.GetHashCode(), code => new Code(code.Text)));
    }

    public class Stamped : Priced, IMapped
    {
        public int Id { get; set; }
        public ulong Serial { get; set; }
        public DateTimeOffset At { get; set; } = DateTimeOffset.UnixEpoch;
        public TimeSpan Span { get; set; }
        public uint Version { get; set; }

        public static void Map(ModelBuilder model, DbContext db)
        {
            if (db.Database.IsNpgsql())
            {
                model.Entity<Stamped>().Property(r => r.Version).IsRowVersion();
            }
        }
    }

    public class Line : Priced;

    public class Order : Row, IMapped
    {
        public List<Line> Lines { get; set; } = [];

        public static void Map(ModelBuilder model, DbContext db) =>
            model.Entity<Order>().OwnsMany(order => order.Lines).ToJson();
    }
}
