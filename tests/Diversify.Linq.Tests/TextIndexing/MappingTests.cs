using System.Collections.Concurrent;

namespace Diversify.Linq.Tests.TextIndexing;

public class MappingTests
{
    private static readonly ConcurrentDictionary<Store, TestDatabase> Shared = new();

    [Theory, ClassData(typeof(IndexingStores))]
    public Task A_composite_key_a_schema_and_names_with_quotes_work(Store store) =>
        CheckAsync(store, i => new Awkward { Shelf = $"s\n'{i % 3}" });

    [Theory, ClassData(typeof(IndexingStores))]
    public Task A_long_name_works_beside_one_with_the_same_start(Store store) => CheckAsync(store, _ => new LongOne());

    [Theory, ClassData(typeof(IndexingStores))]
    public Task A_converted_string_is_indexed_as_its_property(Store store) => CheckAsync(store, _ => new LongTwo());

    [Theory, ClassData(typeof(IndexingStores))]
    public Task A_global_filter_hides_rows_but_not_their_counts(Store store) =>
        CheckAsync(store, _ => new Tenanted(), filter: rows => rows.Where(row => row.Number % 4 != 0));

    [Theory, ClassData(typeof(IndexingStores))]
    public Task A_table_for_a_hierarchy_works(Store store) => CheckHierarchyAsync<TphBase, TphDerived>(
        store, () => new(), row => row.Extra, (row, text) => row.Extra = text);

    [Theory, ClassData(typeof(IndexingStores))]
    public Task A_table_for_each_type_works(Store store) => CheckHierarchyAsync<TptBase, TptDerived>(
        store, () => new(), row => row.Extra, (row, text) => row.Extra = text);

    [Theory, ClassData(typeof(IndexingStores))]
    public Task A_table_for_each_concrete_type_works(Store store) => CheckHierarchyAsync<TpcBase, TpcDerived>(
        store, () => new TpcPlain(), row => row.Extra, (row, text) => row.Extra = text);

    [Theory, ClassData(typeof(IndexingStores))]
    public Task Owned_complex_and_JSON_members_work(Store store) => CheckAsync(
        store,
        i => new Nested { Owned = { Text = Note.TextOf(i) }, ComplexJson = { Text = Note.TextOf(i + 1) } },
        TextSearch.For<Nested>().Field(row => row.Owned.Text).Field(row => row.Apart.Text)
            .Field(row => row.OwnedJson.Text).Field(row => row.Complex.Text).Field(row => row.ComplexJson.Text),
        rows => rows[0].Owned.Text = rows[1].Apart.Text = rows[2].OwnedJson.Text =
            rows[3].Complex.Text = rows[4].ComplexJson.Text = "fresh");

    [Fact]
    public async Task An_owned_type_with_a_key_of_its_own_is_watched_as_a_related_one()
    {
        await using var db = new TestDatabase(Store.Sqlite).Seed<OwnKeyContext>([new Nested()]).Open<OwnKeyContext>();
        await db.Database.EnsureSearchIndexesAsync();
        await db.Database.ExecuteSqlRawAsync("UPDATE Apart SET Text = 'fresh'");

        var report = await db.Set<Nested>().Search("fresh", TextSearch.For<Nested>().Field(row => row.Apart.Text)).ExplainAsync();

        Assert.Equal((1, null), (report.Rows.Count, report.IndexAdvice));
    }

    private static MappedContext Open(Store store)
    {
        var options = Shared.GetOrAdd(store, _ => new(store)).Options<MappedContext>();
        var db = new MappedContext(options.UseSnakeCaseNamingConvention().Options);
        db.Database.EnsureCreated();
        return db;
    }

    private static async Task CheckHierarchyAsync<TBase, TDerived>(
        Store store, Func<TBase> plain, System.Linq.Expressions.Expression<Func<TDerived, string>> extra,
        Action<TDerived, string> setExtra)
        where TBase : Entry
        where TDerived : TBase, new()
    {
        await CheckAsync(store, i => i % 10 == 1 ? plain() : new TDerived());
        await using var db = Open(store);
        setExtra(await db.Set<TDerived>().SingleAsync(row => row.Number == 20), "fresh");
        await db.SaveChangesAsync();

        // A derived type's words are counted over its whole hierarchy.
        var fields = TextSearch.For<TDerived>().Field(extra);
        var mean = 1.0 / await db.Set<TBase>().CountAsync();

        // The field is the text, and so in order too.
        var weight = 1.2 * 2.5 / (0.25 + (0.75 / mean));
        for (var round = 0; round < 2; round++)
        {
            var report = await db.Set<TDerived>().Search("fresh", fields).Take(5).ExplainAsync();
            Assert.Equal(20, Assert.Single(report.Rows).Item.Number);
            Assert.Equal(weight / (weight + 1.2), report.Rows[0].Score, precision: 9);
            Assert.InRange(report.RowsRead, 1, Note.Enough / 4);
            await db.Database.EnsureSearchIndexesAsync();
        }
    }

    private static async Task CheckAsync<T>(
        Store store, Func<int, T> create, TextSearch<T>? fields = null, Action<List<T>>? change = null,
        Func<IQueryable<T>, IQueryable<T>>? filter = null)
        where T : Entry
    {
        await using var db = Open(store);
        List<T> rows = [.. Enumerable.Range(1, Note.Enough).Select(create)];
        foreach (var (i, row) in rows.Index())
        {
            (row.Id, row.Number, row.Name) = (i + 1, i + 1, Note.TextOf(i + 1));
        }

        db.AddRange(rows);
        await db.SaveChangesAsync();
        await db.Database.EnsureSearchIndexesAsync();

        rows[6].Name = "fresh";
        change?.Invoke(rows);
        db.Remove(rows[10]);
        await db.SaveChangesAsync();

        fields ??= TextSearch.For<T>().Field(row => row.Name);
        await Answers.ComeFromTheIndexAsync(db.Set<T>(), fields, filter);
        await db.Database.EnsureSearchIndexesAsync();
        await Answers.ComeFromTheIndexAsync(db.Set<T>(), fields, filter);
    }

    public class OwnKeyContext(DbContextOptions<OwnKeyContext> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) => modelBuilder.Entity<Nested>()
            .Ignore(row => row.Owned).Ignore(row => row.OwnedJson)
            .Ignore(row => row.Complex).Ignore(row => row.ComplexJson)
            .OwnsOne(row => row.Apart, part => part.ToTable("Apart").HasKey(text => text.Text))
            .HasTextIndex(row => row.Apart.Text);
    }
}
