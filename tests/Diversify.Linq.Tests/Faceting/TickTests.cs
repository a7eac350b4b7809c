namespace Diversify.Linq.Tests.Faceting;

/// <summary>What comes from a URL, and what a caller can get wrong.</summary>
public class TickTests
{
    private static readonly Vocabulary<Good> Empty = Vocabulary.For<Good>();
    private static readonly Vocabulary<Good> Brands = Empty.Category(good => good.Brand);
    private static readonly IQueryable<Good> None = new List<Good>().AsQueryable();

    [Theory, ClassData(typeof(AllStores))]
    public async Task A_value_that_no_row_has_matches_nothing_and_is_listed(Store store)
    {
        using var goods = new Goods(store);
        string[][] families =
        [
            ["Brand=Secret", "Brand=x' OR '1'='1", "Brand=%", "Brand=a\0b", "Brand=\ud800"],
            ["Finish=Raw", "Finish=7", "Finish=matt", "Finish="],
            ["Works.Stars=five", "Works.Stars=99999999999999999999", "Works.Stars=05"],
            ["Paid=9.999", "Paid=79228162514264337593543950335"],
            ["Asked=49.991", "Asked=79228162514264337593543950335", "Asked=1e2"],
            ["Mass=Infinity", "Mass=-Infinity", "Mass=1E+308"],
            ["Due=2023-02-29", "Due=0001-01-01"],
            ["Price=0..50", "Price=50", "Price=.."],
            ["Bay=C3", "Bay=\0"],
            ["Badge=gone", "Badge=1", "Badge=2", "Badge=3", "Badge=4"],
        ];
        foreach (var ticked in families)
        {
            var naive = new NaiveFacets(store, name => ticked[0].StartsWith(name + "=", StringComparison.Ordinal));

            var counts = await goods.Query.CountFacetsAsync(naive.Vocabulary, ticked);

            naive.Check(counts, goods.Rows, ticked);
            Assert.Equal(0, counts.Total);
            Assert.Empty(await goods.Query.WhereFacets(naive.Vocabulary, ticked).ToListAsync());
        }

        Assert.DoesNotContain(goods.Log.Statements, sql => sql.Contains("'1'", StringComparison.Ordinal));
    }

    [Theory, InlineData(Store.List), InlineData(Store.Sqlite), InlineData(Store.PostgreSql), InlineData(Store.MariaDb)]
    public async Task The_most_ticks_run(Store store)
    {
        using var goods = new Goods(store);
        var naive = new NaiveFacets(store, name => name is "Brand" or "Badge" or "Finish");
        string[] ticked =
        [
            "Brand=bolt", "Brand=Zed", "Badge=eco", "Finish=Matt", "Brand=" + new string('x', 994),
            .. Enumerable.Range(0, 251).Select(i => i % 2 == 0 ? $"Brand={i}" : $"Badge={i}"),
        ];

        naive.Check(await goods.Query.CountFacetsAsync(naive.Vocabulary, ticked), goods.Rows, ticked);
    }

    [Fact]
    public async Task Lists_of_ticks_are_padded_so_that_they_share_statements()
    {
        using var goods = new Goods(Store.Sqlite);
        for (var count = 5; count <= 16; count++)
        {
            await goods.Query.WhereFacets(Brands, Enumerable.Range(0, count).Select(i => $"Brand={count}{i}")).CountAsync();
        }

        Assert.Equal(2, goods.Log.Statements.Distinct().Count());
    }

    [Fact]
    public async Task Tags_without_a_name_take_every_term_that_is_no_other()
    {
        using var goods = new Goods(Store.Sqlite);
        var facets = Empty.Term("cheap", good => good.Price < 10).Tags(good => good.Badges.Select(badge => badge.Text));

        var counts = await goods.Query.CountFacetsAsync(facets, ["=cheap", "a=b"]);

        Assert.Equal(goods.Rows.Count(good => good.Badges.Exists(badge => badge.Text is "cheap" or "a=b")), counts.Total);
        Assert.Equal(["a=b", "cheap"], counts.Facets[""].Where(tag => tag.IsSelected).Select(tag => tag.Label).Order());
        Assert.False(Assert.Single(counts.Facets["cheap"]).IsSelected);
    }

    [Fact]
    public void Bad_ticks_are_refused_at_the_call()
    {
        var ranking = None.RankBy(good => good.Id);
        IEnumerable<string>[] bad =
        [
            ["Brnad=Acme"], ["Brand"], [""], [null], ["Brand=" + new string('x', 995)],
            Enumerable.Repeat("Brand=Acme", int.MaxValue),
        ];
        foreach (var ticked in bad)
        {
            Assert.Throws<ArgumentException>("ticked", () => None.WhereFacets(Brands, ticked));
            Assert.Throws<ArgumentException>("ticked", () => ranking.WhereFacets(Brands, ticked));
            Assert.Throws<ArgumentException>("ticked", () => { _ = None.CountFacetsAsync(Brands, ticked); });
            Assert.Throws<ArgumentException>("ticked", () => { _ = ranking.CountFacetsAsync(Brands, ticked); });
        }

        var error = Assert.Throws<ArgumentException>(() => None.WhereFacets(Brands, ["Brnad=Acme"]));
        Assert.Contains("'Brand='", error.Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentNullException>("ticked", () => None.WhereFacets(Brands, null));
        Assert.Throws<ArgumentNullException>("vocabulary", () => None.WhereFacets(null, []));
        Assert.Throws<ArgumentException>(
            "vocabulary", () => { _ = None.CountFacetsAsync(Brands.Term("Brand", good => true), []); });
        Assert.Throws<ArgumentException>(
            "source", () => { _ = ranking.Select(row => row.Item.Works).CountFacetsAsync(Vocabulary.For<Works>(), []); });
        Assert.Throws<ArgumentException>(
            "source", () => ranking.Select(row => row.Item.Works).WhereFacets(Vocabulary.For<Works>(), []));
    }

    [Fact]
    public void Bad_edges_are_refused_at_the_call()
    {
        double[][] bad = [[], [2, 1], [1, 1], [double.NaN], [1, double.PositiveInfinity], [.. Enumerable.Range(0, 65)]];

        Assert.All(bad, some => Assert.Throws<ArgumentException>("edges", () => Empty.Ranges(g => g.Weight, some)));
        Assert.Throws<ArgumentNullException>("edges", () => Empty.Ranges(good => good.Id, null));
        Assert.Throws<ArgumentException>("value", () => Empty.Ranges(good => good.Finish, [Finish.Gloss]));
        Assert.Throws<ArgumentException>("name", () => Empty.Ranges(good => good.Price * 2, [50, 100]));
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task The_most_edges_run_and_may_lie_outside_what_the_column_holds(Store store)
    {
        using var goods = new Goods(store);
        decimal[] edges = [-1e20m, 49.991m, .. Enumerable.Range(50, 61), 1e20m];

        var counts = await goods.Query.CountFacetsAsync(Empty.Ranges(good => good.Price, edges), []);

        Assert.Equal(
            Enumerable.Range(0, 65).Select(i => goods.Rows.Count(good => edges.Count(edge => edge <= good.Price) == i)),
            counts.Facets["Price"].Select(range => range.Count));
    }

    [Theory, InlineData(Store.List), InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task Ranges_of_instants_ignore_offsets(Store store)
    {
        var noon = new DateTimeOffset(2024, 3, 1, 12, 0, 0, TimeSpan.Zero);
        var offset = TimeSpan.FromHours(store == Store.PostgreSql ? 0 : -5);
        using var table = new Table<Visit>(
            store, Enumerable.Range(1, 5).Select(id => new Visit { Id = id, At = noon.AddHours(id - 3).ToOffset(offset) }));
        var facets = Vocabulary.For<Visit>().Ranges(visit => visit.At, [noon.ToOffset(TimeSpan.FromHours(9))]);

        var counts = await table.Query.CountFacetsAsync(facets, ["At=2024-03-01T12:00:00Z.."]);

        Assert.Equal(3, counts.Total);
        Assert.Equal([2, 3], counts.Facets["At"].Select(range => range.Count));
    }

    [Fact]
    public async Task Counting_can_be_cancelled()
    {
        using var goods = new Goods(Store.Sqlite);
        var cancelled = new CancellationToken(canceled: true);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => goods.Query.CountFacetsAsync(Brands, [], cancelled));
        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => goods.Query.RankBy(good => good.Id).CountFacetsAsync(Brands, [], cancelled));
        Assert.Empty(goods.Log.Statements);
    }

    public sealed class Visit
    {
        public int Id { get; set; }

        public DateTimeOffset At { get; set; }
    }
}
