namespace Diversify.Linq.Tests.Selecting;

/// <summary>Rows too low to be picked still weigh a topic's words, so no store may leave them unread.</summary>
public class TopicStoreTests
{
    // The best rows all hold "best", which the others do not.
    private static readonly Similarity<Article> ByTopic =
        Similarity.For<Article>().Topic(a => a.Relevance > 0.8 ? a.Title + " best" : a.Title);

    [Theory, ClassData(typeof(AllStores))]
    public async Task Every_candidate_weighs_the_words(Store store)
    {
        using var articles = new Articles(store);
        var ranked = articles.Query.Fuzzy(a => a.Relevance.IsAtLeast(1, 1));
        var all = Articles.InRankOrder;
        var table = ByTopic.Traits.TableOf([.. all.Select(row => row.Item)]).ForSelecting(default);
        void AssertMeasured(Explanation<Scored<Article>> report)
        {
            int[] rows = [.. report.Rows.Select(row => all.Index().First(at => at.Item.Item.Id == row.Item.Id).Index)];
            var distances = rows.SelectMany((a, i) => rows[..i].Select(b => table.Distance(a, b)));
            Assert.Equal(distances.Average(), report.Diversity.Value, tolerance: 1e-12);
        }

        foreach (var strategy in new[] { Strategy.Mmr(0.01), Strategy.Mmr(0.2), Strategy.Representative() })
        {
            // This cap removes nothing, but makes even a small table be read a part at a time.
            var report = await ranked.AtMostPer(a => a.Id, 1).Diversify(3, strategy, ByTopic).ExplainAsync();
            Articles.AssertSame(all.Diversify(3, strategy, ByTopic), report.Rows);
            AssertMeasured(report);
        }

        var scattered = await ranked.ScatteredOn(ByTopic, 8, maxLoss: 0.03).ExplainAsync();
        var expected = Linq.Scattering.Scatter.BySimilarity(
            [.. all.Select(row => row.Score)], table, 8, 0.03, ScatterSearch.Auto, default);
        Articles.AssertSame(expected.Rows.Select(row => all[row]), scattered.Rows);
        AssertMeasured(scattered);
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task A_second_page_continues_the_first(Store store)
    {
        using var articles = new Articles(store);
        foreach (var strategy in new[] { Strategy.Mmr(), Strategy.Representative(), Strategy.Ssd(window: 3) })
        {
            var first = await articles.Ranked.Diversify(6, strategy, ByTopic).ToListAsync();
            var second = await articles.Ranked.Diversify(6, strategy, ByTopic, first.Select(row => row.Item))
                .ToListAsync();

            Articles.AssertSame(Articles.InRankOrder.Diversify(12, strategy, ByTopic), first.Concat(second));
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Ranking_covering_and_relaxing_see_a_text(Store store)
    {
        using var articles = new Articles(store);
        Article[] examples = [new() { Title = "query join" }, new() { Title = "graph café" }];
        async Task<int[]> IdsAsync(Similarity<Article> alike) =>
        [
            .. await articles.Query.Nearest(examples[0], 0, alike).Take(9).Select(row => row.Item.Id).ToListAsync(),
            .. await articles.Query.ByExample(examples, 0, alike).Diversify(6)
                .Select(row => row.Item.Id)
                .ToListAsync(),
            .. await articles.Query.Relax(a => a.Desk == 0 && a.Section == 9, 9, alike)
                .Select(row => row.Item.Id)
                .ToListAsync(),
        ];

        var none = Similarity.For<Article>();
        Assert.Equal(await IdsAsync(none.Text(a => a.Title)), await IdsAsync(none.Topic(a => a.Title)));
    }
}
