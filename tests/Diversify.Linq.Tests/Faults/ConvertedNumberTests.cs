using System.Linq.Expressions;

namespace Diversify.Linq.Tests.Faults;

/// <summary>A price stored as cents means the price, wherever it stands in an expression.</summary>
public class ConvertedNumberTests
{
    private static readonly Dictionary<string, Expression<Func<Bill, Degree>>> AboutTen = new()
    {
        ["coalesce"] = r => (r.Price ?? 0).IsAbout(10, 4),
        ["conditional"] = r => (r.Price != null ? r.Price.Value : 0).IsAbout(10, 4),
        ["cast"] = r => ((double?)r.Price).IsAbout(10, 4),
        ["cast of coalesce"] = r => ((double)(r.Price ?? 0)).IsAbout(10, 4),
        ["function"] = r => Math.Abs((double)(r.Price ?? 0)).IsAbout(10, 4),
        ["sum"] = r => r.Parts.Sum(part => part.Price).IsAbout(10, 4),
        ["max"] = r => r.Parts.Max(part => (decimal?)part.Price).IsAbout(10, 4),
        ["max of selected"] = r => r.Parts.Select(part => (decimal?)part.Price).Max().IsAbout(10, 4),
        ["first"] = r => r.Parts.OrderBy(part => part.Id).Select(part => part.Price).FirstOrDefault().IsAbout(10, 4),
    };

    [Theory, ClassData(typeof(AllStores))]
    public void A_degree_sees_the_price_behind_any_wrapper(Store store)
    {
        using var bills = Bills(store);

        Assert.All(AboutTen.Keys, wrapper => Answer.Is(bills.Query.Fuzzy(AboutTen[wrapper]), (2, 1), (3, 0.5)));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_degree_sees_the_price_behind_a_projection(Store store)
    {
        using var bills = Bills(store);
        var plain = bills.Query.Select(r => new { r.Id, Cost = r.Price });
        var wrapped = bills.Query.Select(r => new { r.Id, Cost = r.Price ?? 0 });
        var joined = bills.Query.SelectMany(r => r.Parts, (r, part) => new { r.Id, Part = part });

        Answer.Is(plain.Fuzzy(x => x.Cost.IsAbout(10, 4)), x => x.Id, (2, 1), (3, 0.5));
        Answer.Is(wrapped.Fuzzy(x => x.Cost.IsAbout(10, 4)), x => x.Id, (2, 1), (3, 0.5));
        Answer.Is(joined.Fuzzy(x => x.Part.Price.IsAbout(10, 4)), x => x.Id, (2, 1), (3, 0.5));
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task The_other_operators_see_the_price_behind_a_wrapper(Store store)
    {
        using var bills = Bills(store);
        var alike = Similarity.For<Bill>().Number(r => r.Price ?? 0, 4);
        var terms = Vocabulary.For<Bill>().Term("dear", r => (double)(r.Price ?? 0) > 9);

        Answer.Is(bills.Query.RankBy(r => (double)(r.Price ?? 0)), (3, 12), (2, 10), (1, 0.1), (4, 0));
        Answer.Is(bills.Query.RankBy(r => r.Id).Where(row => (double?)row.Item.Price >= 10), (3, 3), (2, 2));
        Answer.Is(bills.Query.RankBy(r => r.Id).Take(4).Where(row => (double?)row.Item.Price > row.Score), (3, 3), (2, 2));
        Answer.Is(bills.Query.Nearest(new Bill { Price = 10 }, 0, alike), (2, 1), (3, 0.5));
        Assert.Equal(2, bills.Query.Relax(r => (r.Price ?? 0) > 9 && (double)(r.Price ?? 0) < 11, 1).Single().Item.Id);
        Assert.Equal(2, (await bills.Query.Explore(terms).QueryAsync(["dear"])).Count);
    }

    [Fact]
    public void A_table_valued_function_is_as_a_table()
    {
        using var db = new TestDatabase(Store.PostgreSql).Seed<BillsDb>(NewBills()).Open<BillsDb>();
        db.Database.ExecuteSqlRaw("""
            CREATE FUNCTION bills_from(first integer) RETURNS SETOF "Bills" LANGUAGE sql
            AS 'SELECT * FROM "Bills" WHERE "Id" >= first'
            """);

        AssertAsTable(db, db.BillsFrom(1));
    }

    [Theory, ClassData(typeof(Databases))]
    public void Raw_Sql_is_as_a_table(Store store)
    {
        using var bills = Bills(store);

        AssertAsTable(bills.Db, bills.Db.Set<Bill>().FromSqlRaw(bills.Db.Quoted("""SELECT * FROM "Bills" """)));
    }

    private static void AssertAsTable(DbContext db, IQueryable<Bill> source)
    {
        Assert.Equal(4, source.Count());
        Answer.Is(source.Nearest(new Bill { Price = 10 }, 0, Similarity.For<Bill>().Number(r => r.Price, 40)).Take(1), (2, 1));
        Assert.Single(db.ChangeTracker.Entries());
        Answer.Is(source.Fuzzy(r => r.Price.IsAbout(10, 4)), (2, 1), (3, 0.5));
    }

    private static MappedTable<Bill> Bills(Store store) => new(store, NewBills());

    // The stored number of bill 1 is 10.
    private static IEnumerable<Bill> NewBills() => new decimal?[] { 0.10m, 10, 12, null }.Select((price, i) => new Bill
    {
        Id = i + 1,
        Price = price,
        Parts = price is null ? [] : [new() { Id = i + 1, Price = price.Value }],
    });

    public class Part : Row
    {
        public decimal Price { get; set; }
    }

    public class Bill : Row, IMapped
    {
        public decimal? Price { get; set; }
        public List<Part> Parts { get; set; } = [];

        public static void Map(ModelBuilder model, DbContext db)
        {
            model.Entity<Bill>().ToTable("Bills")
                .Property(r => r.Price).HasConversion(price => (long?)(price * 100), cents => cents / 100m);
            model.Entity<Part>().Property(part => part.Price)
                .HasConversion(price => (long)(price * 100), cents => cents / 100m);
            model.Entity<Part>().Property(part => part.Id).ValueGeneratedNever();
        }
    }

    private sealed class BillsDb(DbContextOptions options) : TableDb<Bill>(options)
    {
        public IQueryable<Bill> BillsFrom(int first) => FromExpression(() => BillsFrom(first));

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            base.OnModelCreating(modelBuilder);
            Bill.Map(modelBuilder, this);
            modelBuilder.HasDbFunction(typeof(BillsDb).GetMethod(nameof(BillsFrom))).HasName("bills_from");
        }
    }
}
