namespace Diversify.Linq.Tests.Faults;

/// <summary>Inputs that need care on InMemory or MariaDB, with the same answer everywhere.</summary>
public class OtherProviderTests
{
    [Theory, ClassData(typeof(AllStores))]
    public void A_null_under_or_and_not_has_degree_zero(Store store)
    {
        using var table = Readings(store);
        var rows = table.Query;

        Answer.Is(rows.Fuzzy(r => r.Area.IsAbout(10, 4) || r.Id.IsAbout(3, 0)), (1, 1), (3, 1), (2, 0.5));
        Answer.Is(rows.Fuzzy(r => !r.Area.IsAbout(10, 4)), (3, 1), (2, 0.5));
        Answer.Is(rows.Fuzzy(r => Degree.Mean(r.Area.IsAbout(10, 4).Very(), true)), (1, 1), (2, 0.625), (3, 0.5));
    }

    // SQLite and MariaDB cannot store NaN.
    [Theory, InlineData(Store.List), InlineData(Store.InMemory), InlineData(Store.PostgreSql), InlineData(Store.DuckDb)]
    public void NaN_is_missing(Store store)
    {
        using var table = new Table<Reading>(
            store,
            new[] { 0.5, double.NaN, 1 }.Select((level, i) => new Reading { Id = i + 1, Level = level }));

        Answer.Is(table.Query.RankBy(r => r.Level), (3, 1), (1, 0.5));
        Answer.Is(table.Query.Fuzzy(r => !r.Level.IsAtLeast(1, 1)), (2, 1), (1, 0.5));
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task A_similarity_is_inferred_over_nulls(Store store)
    {
        using var table = Readings(store);

        // 10 and 12 are each 1 from their mean.
        Assert.Contains("Number(Area, tolerance: 3)", (await Similarity.InferAsync(table.Query)).ToString());
    }

    [Theory, InlineData(Store.List), InlineData(Store.InMemory)]
    public async Task Two_spellings_are_two_terms_without_a_collation(Store store)
    {
        using var table = Readings(store);

        var top = await table.Query.Explore(Vocabulary.For<Reading>().Category(r => r.Town)).QueryAsync([]);

        Assert.Equal(new Dictionary<string, int> { ["Town=Paris"] = 2, ["Town=PARIS"] = 1 }, await top.CountTermsAsync());
    }

    [Theory, ClassData(typeof(AllStores))]
    public void More_than_256_winners_load(Store store)
    {
        using var table = new Table<Reading>(
            store,
            Enumerable.Range(1, 700).Select(id => new Reading { Id = id, Area = 700 - id }));
        var alike = Similarity.For<Reading>().Number(r => r.Area, 1000);
        var fuzzy = table.Query.Fuzzy(r => r.Area.IsAbout(0, 1000));
        var expected = Enumerable.Range(101, 600).Reverse().ToList();

        Assert.Equal(expected, table.Query.Nearest(new Reading { Area = 0 }, 0, alike).Take(600).Ids());
        Assert.Equal(expected, fuzzy.ScatteredOn(r => r.Area, 600).Select(row => row.Item.Id));
        Assert.Equal(
            expected,
            table.Query.Relax(r => r.Area < 600 && r.Id > 0, 600).Select(row => row.Item.Id).AsEnumerable().OrderDescending());
    }

    [Theory, ClassData(typeof(AllStores))]
    public void A_float_row_is_found_as_its_own_example(Store store)
    {
        using var table = Readings(store);
        foreach (var example in table.Query.AsNoTracking().ToList())
        {
            var exact = Similarity.For<Reading>().Number(r => r.Noise, 0);
            var near = Similarity.For<Reading>().Number(r => r.Noise, 0.5);

            Answer.Is(table.Query.Nearest(example, 0, exact), (example.Id, 1));
            Answer.Is(table.Query.Nearest(example, alpha: 1, near), (example.Id, 1));
            Answer.Is(table.Query.Nearest(example, 0, Similarity.For<Reading>().Category(r => r.Noise)), (example.Id, 1));
        }
    }

    private static Table<Reading> Readings(Store store) => new(store,
    [
        new() { Id = 1, Area = 10, Noise = 0.1f, Town = "Paris" },
        new() { Id = 2, Area = 12, Noise = 1234.5677f, Town = "PARIS" },
        new() { Id = 3, Area = null, Noise = 7.3f, Town = "Paris" },
    ]);

    public class Reading : Row
    {
        public int? Area { get; set; }
        public double Level { get; set; }
        public float Noise { get; set; }
        public string? Town { get; set; }
    }
}
