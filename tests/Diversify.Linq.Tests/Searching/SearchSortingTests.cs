using Diversify.Linq.Tests.TextIndexing;

namespace Diversify.Linq.Tests.Searching;

/// <summary>The matches of an indexed search are sorted, and their extremes found, by the database.</summary>
public class SearchSortingTests
{
    private static readonly TextSearch<Lamp> Fields = TextSearch.For<Lamp>().Field(lamp => lamp.Name);

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task A_sorted_page_is_a_lists_and_reads_little(Store store)
    {
        var (log, lamps) = (new SqlLog(), Lamps(store));
        await using var db = new TestDatabase(store).Seed<Shop>(lamps).Open<Shop>(log);
        await db.Database.EnsureSearchIndexesAsync();
        Func<IQueryable<Scored<Lamp>>, IQueryable<Scored<Lamp>>>[] orders =
        [
            rows => rows.OrderBy(row => row.Item.Price),
            rows => rows.OrderByDescending(row => row.Item.Price).Skip(7),
            rows => rows.OrderBy(row => row.Item.Stars),
            rows => rows.OrderByDescending(row => row.Item.Stars).ThenBy(row => row.Item.Added),
            rows => rows.OrderBy(row => row.Item.Watts),
            rows => rows.OrderByDescending(row => row.Item.Watts),
            rows => rows.OrderBy(row => row.Item.Maker),
            rows => rows.Where(row => row.Item.Stars > 2).OrderByDescending(row => row.Item.Added),
            rows => rows.Boost(lamp => lamp.Stars.IsAtLeast(8, 8), 0.5).OrderByDescending(row => row.Item.Maker),
        ];

        foreach (var order in orders)
        {
            log.Clear();
            var found = await order(db.Set<Lamp>().Search("brass lamp", Fields)).Take(10).Select(row => row.Item.Id).ToListAsync();

            Assert.Equal(order(lamps.AsQueryable().Search("brass lamp", Fields)).Take(10).Select(row => row.Item.Id), found);
            Assert.InRange(log.Reads, 10, 450);
        }
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task The_lowest_and_highest_value_take_one_row_each(Store store)
    {
        var (log, lamps) = (new SqlLog(), Lamps(store));
        await using var db = new TestDatabase(store).Seed<Shop>(lamps).Open<Shop>(log);
        await db.Database.EnsureSearchIndexesAsync();
        var (matches, brass) = (db.Set<Lamp>().Search("brass", Fields), lamps.FindAll(lamp => lamp.Name.Contains("brass")));
        log.Clear();

        Assert.Equal(brass.Min(lamp => lamp.Price), await matches.MinAsync(row => row.Item.Price));
        Assert.Equal(brass.Max(lamp => lamp.Added), matches.Select(row => row.Item).Select(lamp => lamp.Added).Max());
        Assert.Null(db.Set<Lamp>().Search("zzzzzz", Fields).Max(row => (decimal?)row.Item.Price));
        Assert.Equal(brass.Min(lamp => lamp.Watts), matches.Min(row => row.Item.Watts));
        Assert.Equal(brass.Max(lamp => lamp.Watts), matches.Max(row => row.Item.Watts));
        Assert.Equal(5, log.Statements.Count);
        Assert.InRange(log.Reads, 4, 10);
        Assert.Throws<InvalidOperationException>(() => db.Set<Lamp>().Search("zzzzzz", Fields).Max(row => row.Item.Price));
    }

    private static List<Lamp> Lamps(Store store) => [.. Enumerable.Range(1, 1_500).Select(id => new Lamp
    {
        Id = id,
        Name = $"{(id % 3 == 0 ? "brass " : "")}{(id % 7 == 0 ? "shade" : "lamp")}{new string('.', id % 2)} {string.Join(' ', Enumerable.Repeat("x", id % 5))}",
        Price = id * 37 % 1_009 / 4m,
        Stars = id % 11 == 0 ? null : id % 10,
        Watts = id % 13 == 0 ? null : id % 17 == 0 && store == Store.PostgreSql ? double.NaN : id % 401,
        Maker = $"maker{id % 9}",
        Added = new DateTime(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddHours(id * 7 % 100),
    })];

    public sealed class Lamp
    {
        public int Id { get; set; }

        public string Name { get; set; }

        public decimal Price { get; set; }

        public int? Stars { get; set; }

        public double? Watts { get; set; }

        public string Maker { get; set; }

        public DateTime Added { get; set; }
    }

    public sealed class Shop(DbContextOptions options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Lamp>().HasTextIndex(lamp => lamp.Name);
    }
}
