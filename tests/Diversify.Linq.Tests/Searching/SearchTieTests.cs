namespace Diversify.Linq.Tests.Searching;

/// <summary>Only the database can order such keys, and a statement takes 256 of them.</summary>
public class SearchTieTests
{
    [Theory, ClassData(typeof(TextIndexStores))]
    public Task Hundreds_of_ties_come_in_the_order_of_a_text_key(Store store) =>
        CheckAsync(store, random => random.GetString("abcABC019_é", 12));

    [Fact]
    public Task Hundreds_of_ties_come_in_the_order_of_a_guid() =>
        CheckAsync(Store.Sqlite, random => new Guid(random.GetHexString(32)));

    private static async Task CheckAsync<TKey>(Store store, Func<Random, TKey> newKey)
    {
        var random = new Random(8);
        var rows = Enumerable.Range(0, 3_600).Select(number => new Item<TKey>
        {
            Id = newKey(random),
            Name = number < 5 ? "lamp" : number < 330 ? "red lamp" : number < 340 ? "big red lamp" : null,
            Size = random.Next(3),
        });
        await using var db = new TestDatabase(store).Seed<Items<TKey>>(rows).Open<Items<TKey>>();
        await db.Database.EnsureSearchIndexesAsync();
        var items = db.Set<Item<TKey>>().AsNoTracking();
        var matches = items.Search("lamp", TextSearch.For<Item<TKey>>().Field(item => item.Name));
        var shortestFirst = items.Where(item => item.Name != null).OrderBy(item => item.Name.Length);
        var byKey = await shortestFirst.ThenBy(item => item.Id).Select(item => item.Id).ToListAsync();
        var bySize = await shortestFirst.ThenByDescending(item => item.Size).ThenBy(item => item.Id).ToListAsync();

        var report = await matches.Skip(150).Take(185).ExplainAsync();
        Assert.Equal(byKey.Skip(150).Take(185), report.Rows.Select(row => row.Item.Id));
        Assert.True(report.Statements.Count(each => each.Purpose == "order rows of equal score") > 2, $"{report}");

        var page = await matches.ThenByDescending(match => match.Item.Size).Take(20).ToListAsync();
        Assert.Equal(bySize.Take(20).Select(item => item.Id), page.Select(row => row.Item.Id));
    }

    public class Item<TKey>
    {
        public TKey Id { get; set; }

        public string? Name { get; set; }

        public int Size { get; set; }
    }

    public class Items<TKey>(DbContextOptions options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Item<TKey>>().ToTable("Items").HasTextIndex(item => item.Name);
    }
}
