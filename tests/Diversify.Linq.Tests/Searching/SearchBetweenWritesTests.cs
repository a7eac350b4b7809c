using System.Data.Common;

namespace Diversify.Linq.Tests.Searching;

public class SearchBetweenWritesTests
{
    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task Nothing_lags_whoever_writes_and_whether_or_not_the_index_is_refreshed(Store store)
    {
        var (corpus, random) = (new Corpus(6), new Random(6));
        var database = await Corpus.CreateAsync(store, corpus.NewArticles(1_200));
        var byIndex = 0;
        for (var round = 0; round < 6; round++)
        {
            await using var db = database.Open<IndexedArticles>();
            var (text, slice) = ($"{corpus.Text(2)} rota{"bdlmnrt"[round % 7]}ambo", random.Next(60));
            var some = db.Articles.Where(row => row.Id % 60 == slice);
            switch (round % 4)
            {
                case 0:
                    (await some.ToListAsync()).ForEach(row => (row.Name, row.Note) = (corpus.Text(3), text));
                    db.AddRange(corpus.NewArticles(15, firstId: 2_000 + (100 * round)));
                    await db.SaveChangesAsync();
                    break;
                case 1:
                    await some.ExecuteUpdateAsync(set => set
                        .SetProperty(a => a.Body, text)
                        .SetProperty(a => a.Shop, 0));
                    break;
                case 2:
                    await some.ExecuteDeleteAsync();
                    break;
                default:
                    await RenameElsewhereAsync(db, slice, text);
                    break;
            }

            if (round == 3)
            {
                await db.Database.EnsureSearchIndexesAsync();
            }

            var rows = await db.Articles.AsNoTracking().ToListAsync();
            Question[] questions =
                [new(text), new("rotambo") { Shops = 150 }, corpus.NewQuestion()];
            foreach (var question in questions)
            {
                var report = await db.Articles.AsNoTracking().CheckAsync(question, new(rows, question));
                Assert.False(report.Streamed());
                byIndex += report.UsedTextIndex() ? 1 : 0;
            }
        }

        Assert.InRange(byIndex, 6, 18);
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task Huge_rows_and_very_long_words_are_found_before_and_after_a_refresh(Store store)
    {
        var corpus = new Corpus(7);
        var rows = corpus.NewArticles(600);
        await using var db = (await Corpus.CreateAsync(store, rows)).Open<IndexedArticles>();
        var (start, wide) = (new string('l', 150), string.Concat(Enumerable.Repeat("𐐨𐐩𐐪", 900)));
        Article[] added =
        [
            new() { Id = 701, Body = string.Join(' ', Enumerable.Range(0, 8_000).Select(number => $"lot{number}")) },
            new() { Id = 702, Name = $"{start}a" },
            new() { Id = 703, Name = $"{start}b lot7", Note = $"a{wide}" },
        ];
        rows.AddRange(added);
        db.AddRange(added);
        await db.SaveChangesAsync();
        for (var round = 0; round < 2; round++)
        {
            foreach (var text in new[] { "lot7 lot7999", "lot79", $"{start}A", $"a{wide}", "llll", corpus.Text(1) })
            {
                var question = new Question(text) { HasTypos = false };
                var naive = new NaiveSearch(rows, question);

                naive.AssertPage((await question.Ask(db.Articles).Take(10).ToListAsync()).Pairs(), skip: 0, take: 10);
                Assert.Equal(naive.Scores.Count, await question.Ask(db.Articles).CountAsync());
            }

            // Only the start of such a word is kept, so it cannot be offered.
            Assert.Null(await db.Articles.SuggestAsync("lllllllll", new Question("").Fields.WithoutTypos()));
            await db.Database.EnsureSearchIndexesAsync();
        }
    }

    private static async Task RenameElsewhereAsync(DbContext db, int slice, string name)
    {
        await using var connection = DbProviderFactories.GetFactory(db.Database.GetDbConnection()).CreateConnection();
        connection.ConnectionString = db.Database.GetConnectionString();
        await connection.OpenAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = $"""UPDATE "Articles" SET "Name" = @name, "Body" = NULL WHERE "Id" % 60 = {slice}""";
        var parameter = command.CreateParameter();
        (parameter.ParameterName, parameter.Value) = ("name", name);
        command.Parameters.Add(parameter);
        await command.ExecuteNonQueryAsync();
    }
}
