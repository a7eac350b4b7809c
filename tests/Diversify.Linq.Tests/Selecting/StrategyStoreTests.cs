namespace Diversify.Linq.Tests.Selecting;

/// <summary>Every store gives the answer that the in-memory operator does, which is itself tested against each rule's definition.</summary>
public class StrategyStoreTests
{
    private static readonly Similarity<Article> ByVector = Similarity.For<Article>().Vector(a => a.Embedding);

    private static readonly Similarity<Article>[] Similarities =
    [
        ByVector,
        Similarity.For<Article>().Text(a => a.Title),
        Similarity.For<Article>().Tags(a => a.Tags),
        Similarity.For<Article>().Custom(a => a.Section, (a, b) => 1.0 / (1 + Math.Abs(a.Value - b.Value))),
        ByVector.Text(a => a.Title, weight: 2).Tags(a => a.Tags).Number(a => a.Section, 3),
        ByVector.Number(a => a.Desk, 4).ByMinimum(),
    ];

    private static readonly Strategy[] Strategies =
    [
        Strategy.Mmr(), Strategy.MeanMmr(), Strategy.Dpp(), Strategy.Swap(), Strategy.BSwap(), Strategy.Motley(0.3),
        Strategy.Msd(), Strategy.Clt(), Strategy.Gmc(), Strategy.Gne(iterations: 2), Strategy.MaxSum(), new WorstFirst(),
        Strategy.Representative(), Strategy.Ssd(window: 2),
    ];

    [Theory, ClassData(typeof(AllStores))]
    public async Task Every_strategy_and_every_kind_of_attribute(Store store)
    {
        using var articles = new Articles(store);
        foreach (var (strategy, similarity) in Strategies.Zip(Strategies.SelectMany(_ => Similarities)))
        {
            var first = await articles.Ranked.Take(40).Diversify(4, strategy, similarity).ToListAsync();
            var shown = first.ConvertAll(row => Articles.All[row.Item.Id - 1]);
            var second = await articles.Ranked.Diversify(3, strategy, similarity, first.Select(row => row.Item)).ToListAsync();

            Articles.AssertSame(Articles.InRankOrder.Take(40).Diversify(4, strategy, similarity), first);
            Articles.AssertSame(Articles.InRankOrder.Diversify(3, strategy, similarity, shown), second);
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Relevance_and_diversity_can_use_different_similarities(Store store)
    {
        using var articles = new Articles(store);
        var example = new Article { Title = "CAFE query", Tags = ["join", "graph"], Embedding = [1, 2, 0, 0, 3, 1], Section = 1 };
        foreach (var (relevance, variety) in Similarities.Zip(Similarities.Reverse()))
        {
            var nearest = Articles.All.Select(a => new Scored<Article>(a, relevance.Between(example, a))).Where(row => row.Score >= 0.2 - 1e-9);

            var actual = await articles.Query.Nearest(example, 0.2, relevance).Diversify(5, similarity: variety).ToListAsync();

            Articles.AssertSame(nearest.Diversify(5, similarity: variety), actual);
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Tags_can_come_from_related_rows(Store store)
    {
        using var articles = new Articles(store);
        var similarity = Similarity.For<Article>().Tags(a => a.Keywords.Select(keyword => keyword.Name));

        Articles.AssertSame(Articles.InRankOrder.Diversify(8, similarity: similarity), await articles.Ranked.Diversify(8, similarity: similarity).ToListAsync());
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task A_providers_own_vector_type_is_read_through_a_conversion(Store store)
    {
        using var articles = new Articles(store);
        var example = Articles.All.First(a => a.Embedding is [> 0, ..]);
        Similarity<Article>[] conversions =
        [
            Similarity.For<Article>().Vector(a => a.Stored.Memory),
            Similarity.For<Article>().Vector(a => a.Stored.ToArray()),
            Similarity.For<Article>().Vector(a => a.Stored == null ? null : a.Stored.ToArray()),
        ];
        foreach (var converted in conversions)
        {
            Articles.AssertSame(Articles.InRankOrder.Diversify(8, similarity: ByVector), await articles.Ranked.Diversify(8, similarity: converted).ToListAsync());
            Articles.AssertSame(
                Articles.All.AsQueryable().Nearest(example, similarity: ByVector).Take(5), await articles.Query.Nearest(example, similarity: converted).Take(5).ToListAsync());
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Bad_vectors_are_refused_by_name(Store store)
    {
        using var articles = new Articles(store);
        Article shorter = new() { Embedding = [1, 2] }, zero = new() { Embedding = new float[6] };

        Assert.Contains("Embedding", Assert.Throws<ArgumentException>(() => articles.Query.Nearest(zero, similarity: ByVector)).Message);
        Assert.Contains("Embedding", (await Assert.ThrowsAsync<InvalidOperationException>(() => articles.Query.Nearest(shorter, similarity: ByVector).Take(3).ToListAsync())).Message);
        Assert.Contains("Embedding", (await Assert.ThrowsAsync<InvalidOperationException>(() => articles.Ranked.Diversify(3, null, ByVector, [shorter]).ToListAsync())).Message);
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task A_page_of_a_selection_is_part_of_that_selection(Store store)
    {
        using var articles = new Articles(store);
        var twenty = Articles.InRankOrder.Diversify(20, similarity: ByVector);

        Articles.AssertSame(twenty.Skip(10), await articles.Ranked.Diversify(20, similarity: ByVector).Skip(10).Take(10).ToListAsync());
        Articles.AssertSame(twenty.Take(10), await articles.Ranked.Diversify(10, similarity: ByVector).ToListAsync());
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Too_many_candidates_are_refused_and_never_sampled(Store store)
    {
        using var articles = new Articles(store);
        var limited = Strategy.Gmc().WithCandidateLimit(50);

        Assert.Equal(3, (await articles.Ranked.Take(50).Diversify(3, limited, ByVector).ToListAsync()).Count);
        Assert.Contains("Take(n)", (await Assert.ThrowsAsync<InvalidOperationException>(() => articles.Ranked.Diversify(3, limited, ByVector).ToListAsync())).Message);
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task Scattering_by_similarity_and_by_levels_sees_every_row_that_matters(Store store)
    {
        using var articles = new Articles(store);
        var rows = Articles.InRankOrder;
        double[] scores = [.. rows.Select(row => row.Score)];
        int[][] levels = [[.. rows.Select(row => row.Item.Section ?? -1)], [.. rows.Select(row => row.Item.Desk)]];
        foreach (var (k, maxLoss) in new[] { (4, 0.05), (7, 0.1), (3, 1) })
        {
            var byLevels = Linq.Scattering.Scatter.ByLevels(scores, levels, 3 * k, maxLoss, default);
            Articles.AssertSame(byLevels.Rows.Select(row => rows[row]), await articles.Ranked.ScatteredOn([a => a.Section, a => a.Desk], 3 * k, maxLoss).ToListAsync());

            foreach (var search in Enum.GetValues<ScatterSearch>())
            {
                var expected = Linq.Scattering.Scatter.BySimilarity(scores, Similarities[4].Traits.TableOf([.. rows.Select(row => row.Item)]), k, maxLoss, search, default);

                var actual = await articles.Ranked.ScatteredOn(Similarities[4], k, maxLoss, search).ExplainAsync();

                Articles.AssertSame(expected.Rows.Select(row => rows[row]), actual.Rows);
                Assert.Equal(search != ScatterSearch.Greedy, actual.IsProvenOptimal);
            }
        }
    }

    private sealed class WorstFirst : Strategy
    {
        protected override IReadOnlyList<int> Choose(Candidates candidates, int k, CancellationToken cancellationToken) => [.. Enumerable.Range(candidates.Count - k, k).Reverse()];
    }
}
