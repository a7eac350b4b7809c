namespace Diversify.Linq.Tests;

public class ExplainTests
{
    private static readonly Similarity<Listing> Alike = Similarity.For<Listing>()
        .Number(l => l.Price, 50, weight: 3)
        .Number(l => l.Rating, 2);

    [Theory, ClassData(typeof(AllStores))]
    public async Task Negations_and_hedges_are_reported_as_written_and_a_page_is_compared_with_the_same_page(
        Store store)
    {
        using var listings = new Listings(store);
        var plainTop = listings.Query.Fuzzy(l => !l.Price.IsAbout(100, 1000) && l.Rating.IsAtLeast(5, 9).Very())
            .Diversify(6, Strategy.Mmr(0), Similarity.For<Listing>().Number(l => l.Price, 50));

        var report = await plainTop.Skip(1).Take(2).ExplainAsync();

        Assert.Equal(
            ["!Price.IsAbout(100, 1000)", "Rating.IsAtLeast(5, 9).Very()"],
            report.Breakdowns[0].Select(part => part.Name));
        Assert.Equal(report.Rows[0].Score, report.Breakdowns[0].Min(part => part.Value), 9);
        Assert.Equal(report.MeanScore, report.TopKMeanScore, 9);
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task It_reports_the_answer_beside_the_plain_top_k(Store store)
    {
        using var listings = new Listings(store);
        var target = 150;
        var ranked = listings.Query.Fuzzy(l => l.Price.IsAbout(target, 40) && l.Area.IsAbout(60, 30));
        var (top, scattered) = (ranked.Take(6).ToList(), ranked.ScatteredOn(l => l.City, 6).ToList());
        listings.Log.Clear();

        var report = await ranked.ScatteredOn(l => l.City, 6).ExplainAsync();

        Ranked.AssertSame(scattered, report.Rows);
        Assert.Equal(scattered.Average(row => row.Score), report.MeanScore, 1e-12);
        Assert.Equal(top.Average(row => row.Score), report.TopKMeanScore, 1e-12);
        Assert.Equal(1, report.Diversity);
        Assert.Equal(MeanDistance(top, (a, b) => a.City == b.City ? 1 : 0), report.TopKDiversity!.Value, 1e-12);
        Assert.True(report.IsProvenOptimal);
        Assert.Null(report.IndexAdvice);

        // InMemory runs its queries without commands, so the log cannot see them.
        if (store != Store.InMemory)
        {
            Assert.Equal(listings.Log.Statements.Count, report.Statements.Count);
            Assert.Equal(
                listings.Log.Reads - report.Statements.Count, report.Statements.Sum(statement => statement.RowsRead));
        }

        Assert.All(report.Rows.Zip(report.Breakdowns), pair => Assert.Equal(
            [new("Price.IsAbout(150, 40)", pair.First.Item.Price.IsAbout(150, 40).Value), new("Area.IsAbout(60, 30)", pair.First.Item.Area.IsAbout(60, 30).Value)], pair.Second));
        Assert.StartsWith("Fuzzy > ScatteredOn: 6 rows in ", report.ToString());
        Assert.All(report.Statements, statement => Assert.Contains(statement.Sql, report.ToString()));
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task After_ByExample_it_reports_coverage(Store store)
    {
        using var listings = new Listings(store);
        Listing[] examples =
            [new() { Price = 150, Rating = 1 }, new() { Price = 5000, Rating = 4 }, new() { Price = 250, Rating = 4 }];
        var ranked = listings.Query.ByExample(examples, similarity: Alike);

        var report = await ranked.Diversify(6).ExplainAsync();

        // Shares of 3, 0 and 3 where 2 each would be even.
        Assert.Equal(Math.Sqrt((1 + 4 + 1) / 3.0) / 2, report.CoverageImbalance!.Value, 1e-12);
        Assert.Equal([1], report.UncoveredExamples);
        Assert.False(report.IsProvenOptimal);
        Assert.Equal(MeanDistance(report.Rows, Alike.Between), report.Diversity!.Value, 1e-12);
        Assert.Equal(MeanDistance([.. ranked.Take(6)], Alike.Between), report.TopKDiversity!.Value, 1e-12);
        Assert.All(
            report.Rows.Zip(report.Breakdowns),
            pair => Assert.Equal(pair.First.Score, pair.Second.Sum(part => part.Value), 1e-12));
        Assert.Null((await ranked.Diversify(2).ExplainAsync()).CoverageImbalance);
    }

    [Fact]
    public async Task It_names_the_index_that_would_spare_a_scan()
    {
        using var listings = new Listings(Store.Sqlite);

        var fuzzy = await listings.Query.Fuzzy(l => l.Rating.IsAbout(2, 1) && l.Area.IsAbout(60, 30))
            .Take(3)
            .ExplainAsync();
        var nearest = await listings.Query.Nearest(
            Listings.All[0], 0, Similarity.For<Listing>().Number(l => l.Rating, 2)).Take(3).ExplainAsync();

        Assert.EndsWith("On Listing, add HasIndex(x => new { x.Rating, x.Area }).", fuzzy.IndexAdvice);
        Assert.EndsWith("On Listing, add HasIndex(x => x.Rating).", nearest.IndexAdvice);
        Assert.Single(fuzzy.Statements);
    }

    [Fact]
    public void ToQueryString_shows_the_retrieval_and_runs_nothing()
    {
        using var listings = new Listings(Store.Sqlite);
        var ranked = listings.Query.Fuzzy(l => l.Price.IsAbout(150, 40), alpha: 0.5);

        var (top, scattered) = (ranked.Take(3).ToQueryString(), ranked.ScatteredOn(l => l.City, 3).ToQueryString());
        var nearest = listings.Query.Nearest(new Listing { Price = 150 }, 0.9, Alike.ByMinimum()).ToQueryString();

        Assert.Matches(@"(?s) 130\n.* 170\n.*WHERE ""l""\.""Price"" >= @\w+ AND ""l""\.""Price"" <= @\w+\s+ORDER BY 1.0 - min.*LIMIT", top.ReplaceLineEndings("\n"));
        Assert.Contains("""SELECT "l"."Id", "l"."City", 1.0 - min""", scattered);
        Assert.Contains("""SELECT "l"."Id", "l"."Price", "l"."Rating" """.TrimEnd(), nearest);
        Assert.Empty(listings.Log.Statements);
    }

    private static double MeanDistance(
        IReadOnlyList<Scored<Listing>> rows, Func<Listing, Listing, double> similarity) =>
        rows.SelectMany((a, i) => rows.Take(i).Select(b => 1 - similarity(a.Item, b.Item))).Average();
}
