namespace Diversify.Linq.Tests.Searching;

/// <summary>Every source against <see cref="NaiveSearch"/>.</summary>
public class SearchDefinitionTests
{
    private static readonly int Count = int.Parse(Environment.GetEnvironmentVariable("DIVERSIFY_QUESTIONS") ?? "60", provider: null);

    private static readonly Lazy<List<Case>> Cases = new(() =>
    {
        var corpus = new Corpus(int.Parse(Environment.GetEnvironmentVariable("DIVERSIFY_SEED") ?? "3", provider: null));
        Question[] chosen =
        [
            new(Corpus.CommonStart),
            new($"{Corpus.CommonStart} {Corpus.Vocabulary[0]}") { RequiresAll = true },
            new("camcrodr quartz xyzzy") { Shops = 100 },
            new("sony camcro"),
        ];
        return [.. chosen.Concat(Enumerable.Range(0, Count).Select(_ => corpus.NewQuestion())).Select(Case.Of)];
    });

    [Fact]
    public void The_questions_cover_every_kind_of_form()
    {
        var words = Cases.Value.SelectMany(each => each.Naive.Words).ToList();

        Assert.Empty(typeof(Kind).GetFields().Select(kind => kind.GetValue(null)).Except(Cases.Value.SelectMany(each => each.Naive.KindsFound)));
        Assert.Contains(words, word => word.Sequences.Count > 0);
        Assert.Contains(words, word => word.Forms.Count > 200);
        Assert.Contains(words, word => word.Forms.Count == 0);
        Assert.Contains(words, word => !word.IsKnown && word.Forms.ContainsKey(word.Word));
    }

    [Fact]
    public async Task A_list_ranks_by_the_definition_and_keeps_its_order_within_a_score()
    {
        foreach (var (position, (question, naive, ranking)) in Cases.Value.Index())
        {
            naive.AssertPage(ranking, skip: 0, int.MaxValue);
            Assert.Equal(ranking.OrderByDescending(row => row.Score).ThenBy(row => row.Id), ranking);
            if (position % 8 == 0)
            {
                await Corpus.Articles.AsQueryable().CheckAsync(question, naive);
            }
        }
    }

    [Fact]
    public void A_row_with_the_typed_words_in_order_scores_no_less_than_plain_BM25F_over_all_their_forms()
    {
        var (random, words) = (new Random(1), Corpus.Vocabulary.Where(word => word.All(char.IsAsciiLetter)).Take(150).ToArray());
        string[][] rows = [.. Enumerable.Range(0, 300).Select(_ => random.GetItems(words, random.Next(3, 30)))];
        var (table, fields) = (rows.AsQueryable(), TextSearch.For<string[]>().Field(row => string.Join(' ', row)));
        foreach (var row in rows.Take(60))
        {
            var typed = row[..random.Next(1, 4)];
            double Quality(string word, string other) => word == other ? 1
                : Text.EnglishPlurals.Stem(word) == Text.EnglishPlurals.Stem(other) ? 0.9
                : word == typed[^1] && word.Length >= 3 && other.StartsWith(word, StringComparison.Ordinal) ? 0.7 : 0;
            var parts = typed.Distinct().Select(word => (
                N: words.Where(other => Quality(word, other) > 0).Max(form => rows.Count(other => other.Contains(form))),
                T: row.Sum(other => Quality(word, other)) / (0.25 + (0.75 * row.Length / rows.Average(other => other.Length)))))
                .Select(word => (Idf: Math.Log(1 + ((rows.Length - word.N + 0.5) / (word.N + 0.5))), word.T)).ToList();

            Assert.InRange(
                table.Search(string.Join(' ', typed), fields).Single(match => match.Item == row).Score,
                parts.Sum(word => word.Idf * word.T / (word.T + 1.2)) / parts.Sum(word => word.Idf),
                1);
        }
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task The_text_index_gives_the_same_pages(Store store)
    {
        await using var db = (await Corpus.SharedAsync(store)).Open<IndexedArticles>();
        (int Skip, int Take)[] pages = [(0, 10), (0, 1), (20, 20), (0, 10), (3, 120)];
        var byIndex = 0;
        foreach (var (position, (question, naive, ranking)) in Cases.Value.Index())
        {
            var (skip, take) = pages[position % pages.Length];
            var report = await db.Articles.AsNoTracking().CheckAsync(question, naive, skip, take);

            Assert.Equal(ranking.Skip(skip).Take(take), report.Rows.Pairs());
            Assert.False(report.Streamed());
            byIndex += report.UsedTextIndex() ? 1 : 0;
        }

        // The others have a filter that leaves fewer rows than the index would name, or match nothing.
        Assert.InRange(byIndex, Cases.Value.Count / 2, Cases.Value.Count - 1);
    }

    [Fact]
    public async Task The_memory_index_gives_the_same_pages()
    {
        await using var db = new TestDatabase(Store.Sqlite).Seed<MemoryArticles>(Corpus.Articles).Open<MemoryArticles>();
        await db.Articles.Where(a => a.Id % 40 == 0).ExecuteUpdateAsync(set => set.SetProperty(a => a.Name, a => "quartz " + a.Name));
        await db.Database.EnsureSearchIndexesAsync();
        await db.Articles.Where(a => a.Id % 40 == 0).ExecuteUpdateAsync(set => set.SetProperty(a => a.Name, a => a.Name.Substring(7)));
        (int Skip, int Take)[] pages = [(0, 10), (0, 1), (20, 20), (0, 10), (3, 120)];
        foreach (var (position, (question, naive, ranking)) in Cases.Value.Index())
        {
            var (skip, take) = pages[position % pages.Length];
            var report = await MemoryIndexing.ServedQueries.AllAsync(() => db.Articles.AsNoTracking().CheckAsync(question, naive, skip, take));

            Assert.Equal(ranking.Skip(skip).Take(take), report.Rows.Pairs());
        }
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task The_best_ten_for_the_commonest_words_read_few_rows(Store store)
    {
        await using var db = (await Corpus.SharedAsync(store)).Open<IndexedArticles>();
        var common = Corpus.Vocabulary;
        foreach (var text in new[] { common[0], common[3], $"{common[0]} {common[1]}", $"{common[0]} {common[200]}" })
        {
            var question = new Question(text) { HasPrefixes = false };
            var naive = new NaiveSearch(Corpus.Articles, question);
            var report = await db.Articles.AsNoTracking().CheckAsync(question, naive);
            var read = report.Statements.Sum(each => each.Purpose == "read the candidates" ? each.RowsRead : 0);

            Assert.True(read > 0 && read < naive.Scores.Count / 3, $"{read} rows of {naive.Scores.Count}: {report}");
        }
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task A_known_word_with_many_longer_stems_counts_no_prefixes(Store store)
    {
        await using var db = (await Corpus.SharedAsync(store)).Open<IndexedArticles>();
        var question = new Question($"{Corpus.CommonStart} quartz")
        {
            Stemmer = word => word.StartsWith(Corpus.CommonStart, StringComparison.Ordinal) && word.Length != 6
                ? Corpus.CommonStart
                : word,
        };

        await db.Articles.AsNoTracking().CheckAsync(question, new(Corpus.Articles, question));
    }

    [Theory, ClassData(typeof(Providers))]
    public async Task Without_an_index_it_streams_and_says_so(Store store)
    {
        var corpus = new Corpus(4);
        var rows = corpus.NewArticles(200);
        await using var db = new TestDatabase(store).Seed<PlainArticles>(rows).Open<PlainArticles>();
        for (var round = 0; round < 3; round++)
        {
            var question = corpus.NewQuestion() with { Weights = [3, 1, 0.5] };
            var report = await db.Articles.AsNoTracking().CheckAsync(question, new(rows, question));

            Assert.Equal(question.Ask(rows.AsQueryable()).Take(10).Pairs(), report.Rows.Pairs());
            Assert.True(report.Streamed());
            Assert.Equal(store is Store.Sqlite or Store.PostgreSql, report.IndexAdvice.Contains("add HasTextIndex"));
        }
    }

    private sealed record Case(Question Question, NaiveSearch Naive, List<(int Id, double Score)> Ranking)
    {
        public static Case Of(Question question) =>
            new(question, new(Corpus.Articles, question), question.Ask(Corpus.Articles.AsQueryable()).Pairs());
    }
}
