namespace Diversify.Linq.Tests.Searching;

public class SearchInputTests
{
    private static readonly TextSearch<Article> Fields = new Question("").Fields;

    [Fact]
    public void A_score_is_as_worked_by_hand()
    {
        // "Red" is in two rows, each form of "lamp" in one, and the mean length is 2. So row 1 has t = 1 for both,
        // of which "lamps" is a stem, and it has both words in order.
        var rows = Named("Red lamps", "lamp", "big red sofa");
        var scores = rows.Search("red lamp", TextSearch.For<Article>().Field(a => a.Name)).Pairs();
        var (rare, common) = (Math.Log(1 + (2.5 / 1.5)), Math.Log(1 + (1.5 / 2.5)));
        var sum = ((common / 2.2) + (rare * 0.7 / 2.2)) / (rare + common);

        Assert.Equal([1, 2, 3], scores.Select(row => row.Id));
        Assert.Equal(1.2 * sum / ((1.2 * sum) + 1 - sum), scores[0].Score, tolerance: 1e-12);
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task Text_without_words_gives_every_row_the_score_1(Store store)
    {
        await using var db = (await Corpus.SharedAsync(store)).Open<IndexedArticles>();
        foreach (var rows in new[] { db.Articles, Corpus.Articles.AsQueryable() })
        {
            foreach (var text in new[] { null, "", " \t", "*\"'%_\0", "©\uD800" })
            {
                Assert.Equal([(1, 1.0), (2, 1.0)], (await rows.Search(text, Fields).Take(2).ToListAsync()).Pairs());
                Assert.Equal(Corpus.Articles.Count, await rows.Search(text, Fields).CountAsync());
                Assert.Null(await rows.SuggestAsync(text, Fields));
            }
        }
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task Any_text_is_only_words(Store store)
    {
        await using var db = (await Corpus.SharedAsync(store)).Open<IndexedArticles>();
        (string Typed, string Words)[] texts =
        [
            ("\"sony\" NOT jug", "sony not jug"),
            ("sony AND (jug OR NEAR(kit, 2))", "sony and jug or near kit 2"),
            ("tokens:^sony* -jug +{kit}", "tokens sony jug kit"),
            ("'sony':* & !jug <-> kit | \\", "sony jug kit"),
            ("sony'); --", "sony"),
            ("%son_ @p0 $1 {0}", "son p0 1 0"),
            ("___ __mar _000_jug", "mar 000 jug"),
            ("sony\0jug🙂kit\uD800quart\uDC00\uFFFE", "sony jug 🙂 kit quart"),
        ];
        foreach (var (typed, words) in texts)
        {
            var naive = new NaiveSearch(Corpus.Articles, new(words));
            var matches = db.Articles.Search(typed, Fields);

            naive.AssertPage((await matches.Take(10).ToListAsync()).Pairs(), skip: 0, take: 10);
            Assert.Equal(naive.Scores.Count, await matches.CountAsync());
        }

        Assert.Equal("\uD800camcorder\0%", await db.Articles.SuggestAsync("\uD800camcroder\0%", Fields));
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task A_pasted_paragraph_and_the_most_words_allowed_work(Store store)
    {
        await using var db = (await Corpus.SharedAsync(store)).Open<IndexedArticles>();
        var most = string.Join(' ', Corpus.Vocabulary.Where(word => NaiveWords.Plain(word).Length == 1).TakeLast(1_024));
        foreach (var text in new[] { new Corpus(10).Text(150), most })
        {
            var expected = Corpus.Articles.AsQueryable().Search(text, Fields).Pairs();
            var matches = db.Articles.Search(text, Fields);

            Assert.Equal(expected.Take(10), (await matches.Take(10).ToListAsync()).Pairs());
            Assert.Equal(expected.Count, await matches.CountAsync());
        }
    }

    [Fact]
    public void Too_much_text_is_refused_at_the_call()
    {
        var rows = Named("lamp");
        foreach (var text in new[] { new string('a', 10_001), string.Join(' ', Enumerable.Range(0, 1_025)) })
        {
            Assert.Contains("limit", Assert.Throws<ArgumentException>("text", () => rows.Search(text, Fields)).Message);
            Assert.Throws<ArgumentException>("text", () => { _ = rows.SuggestAsync(text, Fields); });
        }

        Assert.Single(rows.Search(string.Concat(Enumerable.Repeat("lamp ", 2_000)), Fields));
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        var rows = Named("lamp");

        Assert.Throws<ArgumentNullException>("source", () => ((IQueryable<Article>)null).Search("lamp", Fields));
        Assert.Throws<ArgumentException>("fields", () => rows.Search("lamp"));
        Assert.Throws<ArgumentException>("fields", () => rows.Search("", TextSearch.For<Article>()));
        Assert.Throws<ArgumentException>("fields", () => { _ = rows.SuggestAsync("lamp"); });
    }

    [Theory, InlineData(double.Epsilon), InlineData(1e-30), InlineData(1e30), InlineData(double.MaxValue)]
    public async Task Extreme_weights_match_the_same_rows(double weight)
    {
        await using var db = (await Corpus.SharedAsync(Store.Sqlite)).Open<IndexedArticles>();
        var text = $"{Corpus.Vocabulary[300]} {Corpus.Vocabulary[90]}";
        var question = new Question(text) { Weights = [weight, weight, weight] };
        var expected = (question with { Weights = [1, 1, 1] }).Ask(Corpus.Articles.AsQueryable()).Pairs();
        var ranking = question.Ask(Corpus.Articles.AsQueryable()).Pairs();

        Assert.Equal(expected.Select(row => row.Id).Order(), ranking.Select(row => row.Id).Order());
        Assert.All(ranking, row => Assert.InRange(row.Score, double.Epsilon, 1));
        Assert.Equal(ranking.Take(10), (await question.Ask(db.Articles).Take(10).ToListAsync()).Pairs());
        Assert.Equal(ranking.Count, await question.Ask(db.Articles).CountAsync());
    }

    [Theory, InlineData(null), InlineData("")]
    public async Task Words_that_a_stemmer_gives_no_stem_are_not_joined(string? stem)
    {
        await using var db = (await Corpus.SharedAsync(Store.Sqlite)).Open<IndexedArticles>();
        var fields = Fields.WithStemmer(_ => stem);

        Assert.Equal(4_003, Assert.Single(Corpus.Articles.AsQueryable().Search("jug", fields)).Item.Id);
        Assert.Equal(4_003, Assert.Single(await db.Articles.Search("jug", fields).ToListAsync()).Item.Id);
    }

    [Theory]
    [InlineData("lamb", "lamp")]
    [InlineData("Red LAPM, red lapm", "Red lamp, red lamp")]
    [InlineData("lanter", "lantern")]
    [InlineData("lamps", null)]
    [InlineData("xyzzy", null)]
    [InlineData("컴퓨타", "컴퓨터")]
    [InlineData("デジタレ", "デジタル")]
    public async Task A_suggestion_changes_only_unknown_words(string typed, string? expected) => Assert.Equal(
        expected, await Named("red lamp", "lamp", "lame lantern", "컴퓨터", "デジタル").SuggestAsync(typed, Fields));

    [Fact]
    public async Task An_empty_table_matches_nothing()
    {
        await using var db = (await Corpus.CreateAsync(Store.Sqlite, [])).Open<IndexedArticles>();
        foreach (var rows in new[] { db.Articles, Named() })
        {
            Assert.Empty((await rows.Search("lamp", Fields).Take(5).ExplainAsync()).Rows);
            Assert.Equal(0, await rows.Search("lamp", Fields).CountAsync());
            Assert.Null(await rows.SuggestAsync("lamp", Fields));
        }
    }

    private static IQueryable<Article> Named(params string[] names) =>
        names.Select((name, place) => new Article { Id = place + 1, Name = name }).ToList().AsQueryable();
}
