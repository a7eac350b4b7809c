using Diversify.Linq.Tests.Searching;

namespace Diversify.Linq.Tests.Shaping;

public class ShapingTests
{
    private static readonly Similarity<Listing> Alike =
        Similarity.For<Listing>().Number(l => l.Price, 64).Category(l => l.District);

    public static TheoryData<Store> Indexing => [Store.Sqlite, Store.PostgreSql];

    [Fact]
    public void Worked_values()
    {
        string[] words = ["a", "bb", "cc", "ddd"];
        var byLength = words.AsQueryable().RankBy(word => word.Length / 4.0);
        var byLetter = words.AsQueryable().RankBy(word => -word[0]);

        Assert.Equal(
            [new("cc", 0.5), new("ddd", 0.375), new("bb", 0.25), new Scored<string>("a", 0.125)],
            byLength.Boost(word => word == "cc"));
        Assert.Equal([new Scored<string>("cc", 0.5)], byLength.Boost(word => word == "cc", weight: 1));
        Assert.Equal(["ddd", "bb", "a"], byLength.AtMostPer(word => word.Length, 1).Select(row => row.Item));
        Assert.Equal(
            [new("bb", 2.0 / 3), new("a", 0.5), new Scored<string>("ddd", 0.5)],
            byLength.Take(2).Fuse(byLetter.Take(2), rankConstant: 1));
        Assert.Equal(1, byLetter.Take(2).Fuse(byLetter.Take(2), weight: 0.3).First().Score, 15);
    }

    [Theory, ClassData(typeof(Providers))]
    public async Task ThenBy_and_selections_follow_each_operator(Store store)
    {
        using var listings = new Listings(store);
        Func<IQueryable<Listing>, IQueryable<Scored<Listing>>>[] queries =
        [
            rows => rows.Fuzzy(l => l.Price.IsAbout(200, 64)).ThenBy(row => row.Item.District)
                .Boost(l => l.HasGarden).ThenByDescending(row => row.Item.Area).Take(12),
            rows => rows.RankBy(l => l.District).Boost(l => l.HasGarden).ThenBy(row => row.Item.Area).Take(12),
            rows => rows.Nearest(Listings.All[3], 0, Alike).Boost(l => l.HasGarden).AtMostPer(l => l.City, 2).Diversify(6),
            rows => rows.Nearest(Listings.All[3], 0, Alike).Boost(l => l.HasGarden).ScatteredOn(l => l.City, 6),
            rows => rows.RankBy(l => l.Price).Take(30).Fuse(rows.RankBy(l => l.Area).Take(30))
                .ThenByDescending(row => row.Item.Price).Take(20),
            rows => rows.RankBy(l => l.Price).Take(30).Fuse(rows.RankBy(l => l.Area).Take(30))
                .Diversify(6, similarity: Alike),
        ];

        foreach (var query in queries)
        {
            Ranked.AssertSame(query(Listings.All.AsQueryable()), await query(listings.Query).ToListAsync());
        }
    }

    [Theory, MemberData(nameof(Indexing))]
    public async Task A_page_reads_few_rows(Store store)
    {
        using var listings = new Listings(store);
        await using var db = (await Corpus.SharedAsync(store)).Open<IndexedArticles>();
        var (fuzzy, search) = (listings.Query.Fuzzy(l => l.Price.IsAbout(200, 512)), new Question(Corpus.Vocabulary[0]));

        long[] read =
        [
            (await fuzzy.Boost(l => l.Area.IsAtLeast(110, 16)).Take(10).ExplainAsync()).RowsRead,
            (await listings.Query.RankBy(l => l.Price).Boost(l => l.Area > 115, 0.9).Take(10).ExplainAsync()).RowsRead,
            (await fuzzy.AtMostPer(l => l.District, 2).Take(20).ExplainAsync()).RowsRead,
            (await fuzzy.Take(50).Fuse(listings.Query.RankBy(l => l.Area).Take(50)).Take(10).ExplainAsync()).RowsRead,
        ];
        var page = await search.Ask(db.Articles).Boost(a => a.Price.IsAtMost(50, 64), 0.2).AtMostPer(a => a.Brand, 3)
            .Take(3)
            .ExplainAsync();

        Assert.All(read, rows => Assert.InRange(rows, 10, Listings.Count / 10));
        Assert.InRange(
            page.Statements.Where(sent => sent.Purpose == "read the candidates").Sum(sent => sent.RowsRead),
            3,
            search.Ask(db.Articles).Count() / 2);
    }

    [Theory]
    [InlineData(Store.List)]
    [InlineData(Store.Sqlite)]
    public async Task ExplainAsync_breaks_boosted_and_fused_scores_down(Store store)
    {
        using var listings = new Listings(store);
        var (fuzzy, byArea) = (listings.Query.Fuzzy(l => l.Price.IsAbout(203, 64)), listings.Query.RankBy(l => l.Area));

        var folded = await fuzzy.Boost(l => l.Rating.IsAtLeast(6, 4)).Take(3).ExplainAsync();
        var later = await fuzzy.Take(50).Boost(l => l.Rating.IsAtLeast(6, 4)).Take(3).ExplainAsync();
        var fused = await fuzzy.Take(400).Fuse(byArea.Take(400)).Take(3).ExplainAsync();

        Assert.All([folded, later], report => Assert.All(report.Rows.Zip(report.Breakdowns), row =>
        {
            Assert.Equal(["Price.IsAbout(203, 64)", "× Boost(Rating.IsAtLeast(6, 4))"], row.Second.Select(part => part.Name));
            Assert.Equal(row.First.Score, row.Second[0].Value * row.Second[1].Value, 12);
        }));
        Assert.Equal(fused.Scores, fused.Breakdowns.Select(parts => parts.Sum(part => part.Value)));
        var rank = byArea.Ids().ToList().IndexOf(fused.Rows[0].Item.Id) + 1;
        Assert.Equal($"The other ranking, rank {rank}", fused.Breakdowns[0][1].Name);
    }

    [Fact]
    public void Rows_from_elsewhere_fuse_by_key_and_a_fused_page_tracks_only_its_rows()
    {
        using var listings = new Listings(Store.Sqlite);
        var best = listings.Query.RankBy(l => l.Price).Take(40);
        var second = best.Select(row => row.Item.Id).ToList()[1];
        Scored<Listing>[] found = [new(new() { Id = second }, 0.9), new(new() { Id = -1 }, 0.8)];

        var page = best.Fuse(found.AsQueryable()).Take(3).ToList();

        Assert.Equal(Listings.All[second - 1].Price, page[0].Item.Price);
        Assert.DoesNotContain(-1, page.Ids());
        Assert.Equal(3, listings.Db.ChangeTracker.Entries().Count());
    }

    [Fact]
    public void Bad_arguments_throw_at_the_call()
    {
        using var listings = new Listings(Store.Sqlite);
        var ranked = listings.Query.Fuzzy(l => l.HasGarden);
        var selected = ranked.ScatteredOn(l => l.City, 3);
        var (tooMuch, negative) = (1.0 + Listings.Count, -Listings.All.Count);
        (string, Func<object>)[] calls =
        [
            ("weight", () => ranked.Boost(l => l.HasGarden, tooMuch)),
            ("weight", () => ranked.Take(5).Fuse(ranked.Take(5), negative)),
            ("condition", () => ranked.Boost(null!)),
            ("rankConstant", () => ranked.Take(5).Fuse(ranked.Take(5), rankConstant: negative)),
            ("other", () => ranked.Take(5).Fuse(listings.Query.Select(l => new Scored<Listing>(l, 1)).Take(5))),
            ("count", () => ranked.AtMostPer(l => l.City, negative)),
            ("key", () => ranked.AtMostPer<Listing, int>(null!, 1)),
        ];

        Assert.All(calls, call => Assert.Equal(call.Item1, Assert.ThrowsAny<ArgumentException>(call.Item2).ParamName));
        Assert.Contains(
            "Put it before ScatteredOn",
            Assert.Throws<InvalidOperationException>(() => selected.Boost(l => l.HasGarden)).Message,
            StringComparison.Ordinal);
        Assert.Empty(listings.Log.Statements);
    }
}
