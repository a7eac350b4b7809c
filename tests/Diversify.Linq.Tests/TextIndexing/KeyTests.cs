using System.Collections.Concurrent;
using System.Reflection;

namespace Diversify.Linq.Tests.TextIndexing;

public class KeyTests
{
    private static readonly DateTime Start = new(2024, 2, 29, 0, 0, 0, DateTimeKind.Utc);
    private static readonly ConcurrentDictionary<Store, TestDatabase> Shared = new();

    private static readonly Dictionary<string, Func<int, object>> Keys = new()
    {
        ["long"] = i => i % 2 == 0 ? long.MaxValue - i : long.MinValue + i,
        ["Guid"] = i => new Guid(i, 0xab, 0xcd, 1, 2, 3, 4, 5, 6, 7, 0xef),
        ["string"] = i => $"it's \"{i}\" \\ \n{{é}} 鍵😀 %",
        ["DateTime"] = i => Start.AddTicks(i * 12_345_670L),
        ["decimal"] = i => i / 4m,
        ["bytes"] = i => new byte[] { 0, (byte)i, (byte)(i >> 8), 0xff },
        ["typed"] = i => new Code(i),
    };

    public static MatrixTheoryData<Store, string> Cases => new([Store.Sqlite, Store.PostgreSql], Keys.Keys);

    [Theory, MemberData(nameof(Cases))]
    public Task Any_key_is_indexed_and_may_change(Store store, string key) => (Task)typeof(KeyTests)
        .GetMethod(nameof(CheckAsync), BindingFlags.NonPublic | BindingFlags.Static)!
        .MakeGenericMethod(Keys[key](0).GetType())
        .Invoke(null, [store, Keys[key]])!;

    [Fact]
    public async Task Guids_that_another_program_wrote_in_lower_case_are_found_on_SQLite()
    {
        await using var db = new TestDatabase(Store.Sqlite).Seed<KeysContext>(Rows<Guid>(Keys["Guid"]))
            .Open<KeysContext>();
        await db.Database.ExecuteSqlRawAsync("UPDATE ByGuid SET Id = lower(Id) WHERE Number % 2 = 1");

        await AssertKeepsUpAsync<Guid>(db);
        await db.Database.ExecuteSqlRawAsync("UPDATE ByGuid SET Name = 'fresh' WHERE Number = 7");
        await AssertKeepsUpAsync<Guid>(db);
    }

    private static IEnumerable<Keyed<TKey>> Rows<TKey>(Func<int, object> key) => Enumerable.Range(1, Note.Enough)
        .Select(i => new Keyed<TKey> { Id = (TKey)key(i), Number = i, Name = Note.TextOf(i) });

    private static async Task CheckAsync<TKey>(Store store, Func<int, object> key)
    {
        await using var db = Shared.GetOrAdd(store, _ => new(store)).Seed<KeysContext>(Rows<TKey>(key))
            .Open<KeysContext>();
        await db.Database.EnsureSearchIndexesAsync();

        var (rows, moved) = (db.Set<Keyed<TKey>>(), (TKey)key(5_000));
        await rows.Where(row => row.Number == 7)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.Id, moved).SetProperty(row => row.Name, "fresh"));
        await rows.Where(row => row.Number == 11).ExecuteDeleteAsync();

        await AssertKeepsUpAsync<TKey>(db);
    }

    private static async Task AssertKeepsUpAsync<TKey>(DbContext db)
    {
        var fields = TextSearch.For<Keyed<TKey>>().Field(row => row.Name);
        await Answers.ComeFromTheIndexAsync(db.Set<Keyed<TKey>>(), fields);
        await db.Database.EnsureSearchIndexesAsync();
        await Answers.ComeFromTheIndexAsync(db.Set<Keyed<TKey>>(), fields);
    }

    public readonly record struct Code(int Value);

    public class Keyed<TKey> : INumbered
    {
        public TKey Id { get; set; }

        public int Number { get; set; }

        public string Name { get; set; }
    }

    public class KeysContext(DbContextOptions<KeysContext> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            Map<long>();
            Map<Guid>();
            Map<string>();
            Map<DateTime>();
            Map<decimal>();
            Map<byte[]>();
            Map<Code>();
            modelBuilder.Entity<Keyed<Code>>().Property(row => row.Id).HasConversion(id => id.Value, id => new(id));

            void Map<TKey>() => modelBuilder.Entity<Keyed<TKey>>()
                .ToTable($"By{typeof(TKey).Name}")
                .HasTextIndex(row => row.Name)
                .Property(row => row.Id).ValueGeneratedNever();
        }
    }
}
