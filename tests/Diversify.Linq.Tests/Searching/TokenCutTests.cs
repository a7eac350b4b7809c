using Diversify.Linq.Model;
using Diversify.Linq.Planning;
using Diversify.Linq.Running;
using Diversify.Linq.Searching;
using Diversify.Linq.Text;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Tests.Searching;

/// <summary>A small table is given only coarse cuts, so these are priced as for a large one.</summary>
public class TokenCutTests
{
    [Theory, InlineData(Store.Sqlite, 20), InlineData(Store.PostgreSql, 4)]
    public async Task Every_way_to_cut_keeps_every_row_that_reaches_the_level(Store store, int questions)
    {
        await using var db = (await Corpus.SharedAsync(store)).Open<IndexedArticles>();
        using var run = new QueryRun(db.GetService<IAsyncQueryProvider>(), "cuts", isAsync: true, default);
        var (corpus, timesBandsWon) = (new Corpus(5), 0);
        for (var round = 0; round < questions; round++)
        {
            var question = corpus.NewQuestion() with { Shops = null, Price = null, HasOperators = false };
            question = round % 2 == 0 ? question : question with { Text = corpus.Text(2 + (round % 3)) };
            var matcher = await OpenAsync(db, question, run);
            var cuts = new TokenCuts(matcher, pricedRows: round % 4 < 3 ? 1e7 : 1e5);
            var ranking = question.Ask(Corpus.Articles.AsQueryable()).Pairs();
            foreach (var place in ((int[])[0, 9, 60, 400]).Where(place => place < ranking.Count))
            {
                var (level, sizes) = (ranking[place].Score, new List<int>());
                foreach (var cut in Enumerable.Range(0, 3).Select(way => cuts.Join(level, ways => ways.Take(way + 1).Last())))
                {
                    var keys = await matcher.Index.FindAsync(cut, int.MaxValue, run);
                    var lost = ranking.TakeWhile(row => row.Score >= level)
                        .ExceptBy(keys.Select(key => (int)(long)key), row => row.Id)
                        .ToList();
                    Assert.True(lost is [], $"Way {sizes.Count} to {level} loses {lost.FirstOrDefault()}: {question}");
                    sizes.Add(keys.Count);
                }

                timesBandsWon += sizes is [var halves, var bands, var plain] && bands < Math.Min(halves, plain) ? 1 : 0;
            }
        }

        Assert.True(timesBandsWon >= questions / 4, $"Bands gave the narrowest cut {timesBandsWon} times.");
    }

    private static async Task<IndexedMatcher> OpenAsync(IndexedArticles db, Question question, QueryRun run)
    {
        var source = new QuerySource(db.Articles.AsQueryable().Expression, context: db);
        var query = new TextQuery(question.Text, question.Fields.Settings);
        var rows = new SearchedRows(query, new(query.Settings, new RowLayout(source)), new TieOrder(source, []), null);
        return Assert.IsType<IndexedMatcher>(await Matchers.OpenAsync(rows, run));
    }
}
