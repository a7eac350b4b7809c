using Diversify.Linq.Tests.TextIndexing;

namespace Diversify.Linq.Tests.MemoryIndexing;

/// <summary>Values that databases compare in their own ways, beside the same query in SQL.</summary>
public class ValueTests
{
    [Theory]
    [InlineData(Store.Sqlite, null)]
    [InlineData(Store.Sqlite, "NOCASE")]
    [InlineData(Store.Sqlite, "RTRIM")]
    [InlineData(Store.PostgreSql, "blind")]
    [InlineData(Store.MariaDb, "utf8mb4_general_ci")]
    [InlineData(Store.MariaDb, "utf8mb4_bin")]
    [InlineData(Store.DuckDb, "NOCASE")]
    public async Task Texts_are_equal_where_the_collation_says_so(Store store, string? collation)
    {
        var (database, model) = (new TestDatabase(store), new GoodsModel(TimeSpan.FromHours(1), Collation: collation));
        await using GoodsDb db = GoodsDb.Open(database, model).With(Good.Many(200)), sql = GoodsDb.Open(database, model with { IsIndexed = false });
        await db.EnsureAsync();
        var facets = Vocabulary.For<Good>().Category(g => g.Colour);
        foreach (var colour in new[] { "red", "rED", "grun", "Grün", "blue", "BLUE  ", "green", "", null })
        {
            string?[] some = [colour, "RED"];
            Func<GoodsDb, Task<(int, int, int)>> counts = async on => (
                await Ranked(on.Goods.Where(g => g.Colour == colour)).CountAsync(),
                await Ranked(on.Goods.Where(g => g.Colour != colour)).CountAsync(),
                await Ranked(on.Goods.Where(g => some.Contains(g.Colour))).CountAsync());

            Assert.Equal(await counts(sql), await ServedQueries.AllAsync(() => counts(db)));
        }

        // Which spelling names a group is the database's choice.
        Func<GoodsDb, Task<IEnumerable<int>>> sizes = async on =>
            (await on.Goods.CountFacetsAsync(facets, ["Colour=rED"])).Facets.SelectMany(facet => facet.Value, (_, value) => value.Count).Order();
        Assert.Equal(await sizes(sql), await sizes(db));
        Assert.Equal(Ids(Ranked(sql.Goods).AtMostPer(g => g.Colour, 2).Take(12)), Ids(Ranked(db.Goods).AtMostPer(g => g.Colour, 2).Take(12)));
    }

    [Fact]
    public async Task NaN_and_infinities_filter_rank_and_sort_as_in_SQL()
    {
        var (database, goods) = (new TestDatabase(Store.PostgreSql), Good.Many(60));
        double[] odd = [double.NaN, double.PositiveInfinity, double.NegativeInfinity, -0.0];
        goods.Where(good => good.Id % 3 == 0).ToList().ForEach(good => good.Weight = odd[good.Id % 4]);
        await using GoodsDb db = GoodsDb.Open(database, new()).With(goods), sql = GoodsDb.Open(database, new(IsIndexed: false));
        await db.EnsureAsync();
        Func<GoodsDb, IQueryable<Scored<Good>>>[] served =
        [
            on => Ranked(on.Goods.Where(g => g.Weight > 50)),
            on => Ranked(on.Goods.Where(g => !(g.Weight <= 0))),
            on => on.Goods.Fuzzy(g => g.Weight.IsAbout(20, 64)),
            on => on.Goods.Nearest(goods[0], 0, Similarity.For<Good>().Number(g => g.Weight, 64).Number(g => g.Stock, 32)).Take(20),
        ];
        Func<GoodsDb, IQueryable<Scored<Good>>>[] others =
        [
            on => on.Goods.Fuzzy(g => g.Weight.IsAtLeast(20, 64)),
            on => on.Goods.Fuzzy(g => !g.Weight.IsAtMost(20, 64)),
            on => Ranked(on.Goods).OrderByDescending(row => row.Item.Weight).ThenBy(row => row.Item.Id).Take(30),
        ];
        foreach (var query in served.Concat(others))
        {
            var report = await query(db).ExplainAsync();

            Assert.Equal(Ids(query(sql)), Ids(query(db)));
            Assert.True(report.UsedMemoryIndex || others.Contains(query), report.IndexAdvice);
        }
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task Vectors_and_tags_rank_and_diversify_as_on_a_list(Store store)
    {
        var random = new Random(1);
        List<Passage> rows = [.. Enumerable.Range(1, 300).Select(id => new Passage
        {
            Id = id,
            Vector = id % 17 == 0 ? null : [.. Enumerable.Range(0, 19).Select(_ => random.Next(-4, 9) / 4f)],
            Tags = [.. random.GetItems(["a", "b", "c", "d", "e"], random.Next(4))],
        })];
        await using var db = Releases.Open(store, model => model.Entity<Passage>().HasMemoryIndex(p => new { p.Vector, p.Tags }));
        await db.Database.EnsureCreatedAsync();
        db.AddRange(rows[..280]);
        await db.SaveChangesAsync();
        await db.Database.EnsureSearchIndexesAsync();
        db.AddRange(rows[280..]);
        await db.SaveChangesAsync();
        var (byVector, byBoth) =
            (Similarity.For<Passage>().Vector(p => p.Vector), Similarity.For<Passage>().Vector(p => p.Vector, 2).Tags(p => p.Tags));
        Func<IQueryable<Passage>, IQueryable<Scored<Passage>>>[] queries =
        [
            all => all.Nearest(rows[0], 0, byVector).Take(10),
            all => all.Nearest(rows[16], 0, byVector).Take(10),
            all => all.Where(p => p.Tags.Contains("a")).Nearest(rows[2], 0, byBoth).Take(10),
            all => all.ByExample([rows[3], rows[4]], 0, byBoth).Take(40).Diversify(6),
        ];
        foreach (var query in queries)
        {
            var found = await ServedQueries.AllAsync(() => query(db.Set<Passage>()).ToListAsync());

            Assert.Equal(query(rows.AsQueryable()).ToList().Select(row => (row.Item.Id, row.Score)), found.Select(row => (row.Item.Id, row.Score)));
        }
    }

    private static IQueryable<Scored<Good>> Ranked(IQueryable<Good> goods) => goods.Fuzzy(g => g.Stock.IsAbout(50, 64));

    private static List<(int, double)> Ids(IEnumerable<Scored<Good>> rows) => [.. rows.Select(row => (row.Item.Id, row.Score))];

    public sealed class Passage
    {
        public int Id { get; set; }

        public float[]? Vector { get; set; }

        public List<string> Tags { get; set; } = [];
    }
}
