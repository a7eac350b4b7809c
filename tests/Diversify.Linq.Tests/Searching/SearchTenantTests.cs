namespace Diversify.Linq.Tests.Searching;

/// <summary>One tenant has "Sony camcorder" and "Quart jug", and the other "Zeppelin kit" and "Quartz".</summary>
public class SearchTenantTests
{
    private static readonly TextSearch<Article> Indexed = new Question("").Fields;
    private static readonly TextSearch<Article> Computed = TextSearch.For<Article>().Field(a => a.Name + " " + a.Body);

    [Theory]
    [InlineData(Store.Sqlite, true), InlineData(Store.Sqlite, false), InlineData(Store.PostgreSql, true)]
    public async Task A_tenant_sees_only_its_own_words(Store store, bool usesIndex)
    {
        await using var db = (await Corpus.SharedAsync(store)).Open<TenantArticles>();
        var fields = usesIndex ? Indexed : Computed;
        var report = await db.Articles.Search("zepelin quar", fields).Take(5).ExplainAsync();

        Assert.Equal(usesIndex, !report.Streamed());
        Assert.Equal([4_003], report.Rows.Select(row => row.Item.Id));
        Assert.Equal(["quart"], report.Words.SelectMany(word => word.Forms).Select(form => form.Name));
        Assert.DoesNotMatch("(?i)zeppelin|quartz", report.ToString());
        Assert.Null(await db.Articles.SuggestAsync("zepelin", fields));
        Assert.Equal("quart", await db.Articles.SuggestAsync("quartz", fields));
        Assert.Equal(0, await db.Articles.Search("zeppelin", fields).CountAsync());

        db.FirstShop = 100;
        Assert.Equal("zeppelin", await db.Articles.SuggestAsync("zepelin", fields));
        Assert.Null(await db.Articles.SuggestAsync("quartz camcroder", fields));
        Assert.Equal("camcorder", await db.Articles.IgnoreQueryFilters().SuggestAsync("camcroder", fields));
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task A_row_that_makes_one_word_known_can_correct_another(Store store)
    {
        await using var db = (await Corpus.SharedAsync(store)).Open<TenantArticles>();

        Assert.Equal("SONY, camcorder!", await db.Articles.SuggestAsync("SONY, camcroder!", Indexed));
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task A_global_filter_is_a_filter_before_the_search(Store store)
    {
        await using var db = (await Corpus.SharedAsync(store)).Open<TenantArticles>();
        var corpus = new Corpus(9);
        for (var round = 0; round < 5; round++)
        {
            var question = new Question(corpus.NewQuestion().Text) { Shops = 100 };
            var page = await db.Articles.Search(question.Text, question.Fields).Take(10).ToListAsync();

            new NaiveSearch(Corpus.Articles, question).AssertPage(page.Pairs(), skip: 0, take: 10);
        }
    }
}
