namespace Diversify.Linq.Tests.Searching;

/// <summary>Other operators around <c>Search</c>, against the same operators on its whole ranking in memory.</summary>
public class SearchCompositionTests
{
    private static readonly Question[] Questions =
    [
        new(Corpus.Vocabulary[12]) { Weights = [1, 0, 0] },
        new($"{Corpus.Vocabulary[2]} {Corpus.Vocabulary[40]}") { Shops = 150 },
    ];

    public static TheoryData<Store> Sources => [Store.List, Store.Sqlite, Store.PostgreSql];

    [Theory, MemberData(nameof(Sources))]
    public Task ThenBy_orders_rows_of_equal_score(Store store) => ForEachAsync(store, async (rows, question, ranking) =>
    {
        var page = question.Filter(rows).Search(question.Text, question.Fields)
            .ThenByDescending(match => match.Item.Brand)
            .ThenBy(match => match.Item.Price)
            .Skip(2)
            .Take(25);
        var expected = ranking.OrderByDescending(match => match.Score)
            .ThenByDescending(match => match.Item.Brand)
            .ThenBy(match => match.Item.Price);

        Assert.Equal(expected.Skip(2).Take(25).Pairs(), (await page.ToListAsync()).Pairs());
    });

    [Theory, MemberData(nameof(Sources))]
    public Task Selections_choose_the_same(Store store) => ForEachAsync(store, async (rows, question, ranking) =>
    {
        var similarity = Similarity.For<Article>().Category(a => a.Brand).Number(a => a.Price, 30);
        Func<IQueryable<Scored<Article>>, IQueryable<Scored<Article>>>[] selections =
        [
            matches => matches.Diversify(6, similarity: similarity),
            matches => matches.Take(40).Diversify(6, similarity: similarity),
            matches => matches.ScatteredOn(a => a.Brand, 8),
            matches => matches.ScatteredOn(a => a.Brand, 15, maxLoss: 0.6),
            matches => matches.Where(match => match.Score >= 0.45 && match.Item.Price > 20),
        ];
        foreach (var select in selections)
        {
            var chosen = await select(question.Ask(rows)).ToListAsync();
            Assert.Equal(select(ranking.AsQueryable()).Pairs(), chosen.Pairs());
        }
    });

    [Theory, MemberData(nameof(Sources))]
    public Task Projections_keep_the_scores(Store store) => ForEachAsync(store, async (rows, question, ranking) =>
    {
        var after = question.Ask(rows).Take(10).Select(match => new { match.Item.Id, match.Score });
        Assert.Equal(ranking.Take(10).Pairs(), (await after.ToListAsync()).Select(row => (row.Id, row.Score)));

        var before = question.Filter(rows)
            .Select(a => new Article { Id = a.Id, Name = a.Name, Body = a.Body, Note = a.Note });
        var page = await before.Search(question.Text, question.Fields).Take(10).ToListAsync();
        new NaiveSearch(Corpus.Articles, question).AssertPage(page.Pairs(), skip: 0, take: 10);
    });

    [Theory, MemberData(nameof(Sources))]
    public Task A_projection_can_be_of_the_searched_fields_alone(Store store) =>
        ForEachAsync(store, async (rows, question, ranking) => Assert.Equal(
            ranking.Take(10).Select(match => new { match.Item.Name, match.Score }),
            await question.Ask(rows).Take(10).Select(match => new { match.Item.Name, match.Score }).ToListAsync()));

    [Theory, MemberData(nameof(Sources))]
    public Task Include_and_synchronous_calls_work(Store store) => ForEachAsync(store, (rows, question, ranking) =>
    {
        var page = question.Ask(rows.Include(a => a.Photos)).Take(40).ToList();

        Assert.Equal(ranking.Take(40).Pairs(), page.Pairs());
        Assert.Contains(page, match => match.Item.Photos.Count > 0);
        Assert.All(page, match => Assert.Equal(match.Item.Id % 10 == 0 ? 1 : 0, match.Item.Photos.Count));
        Assert.Equal(ranking[0].Item.Id, question.Ask(rows).First().Item.Id);
        Assert.Equal(ranking.Count, question.Ask(rows).Count());
        Assert.Equal(ranking.Count(match => match.Score > 0.4), question.Ask(rows).Count(match => match.Score > 0.4));
        Assert.True(question.Ask(rows).Any());
        return Task.CompletedTask;
    });

    [Theory, MemberData(nameof(Sources))]
    public Task An_empty_page_can_be_explained(Store store) => ForEachAsync(store, async (rows, question, _) =>
    {
        Assert.Empty((await question.Ask(rows).Take(0).ExplainAsync()).Rows);
        Assert.Empty((await question.Ask(rows).Skip(5_000).Take(5).ExplainAsync()).Rows);
    });

    private static async Task ForEachAsync(
        Store store, Func<IQueryable<Article>, Question, List<Scored<Article>>, Task> check)
    {
        await using var db = store == Store.List ? null : (await Corpus.SharedAsync(store)).Open<IndexedArticles>();
        var list = Corpus.Articles.AsQueryable();
        foreach (var question in Questions)
        {
            await check(db?.Articles ?? list, question, [.. question.Ask(list)]);
        }
    }
}
