using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Lucene.Net.Analysis.En;
using Lucene.Net.Documents;
using Lucene.Net.Index;
using Lucene.Net.Search;
using Lucene.Net.Search.Similarities;
using Lucene.Net.Store;
using Lucene.Net.Tartarus.Snowball.Ext;
using Lucene.Net.Util;

namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>
/// How well <c>Search</c> ranks judged collections, beside Lucene.NET. The formula's constants were chosen on the first, third
/// and so on of each collection's queries, so the others are reported apart.
/// </summary>
public sealed partial class SearchQualitySuite : ISuite
{
    private static readonly TextSearch<Article> Fields =
        TextSearch.For<Article>().Field(a => a.Title, weight: 2).Field(a => a.Text).Field(a => a.Brand);

    public string Name => "search-quality";

    public async Task RunAsync(bool quick)
    {
        var stems = new ConcurrentDictionary<string, string>();
        var snowball = Fields.WithStemmer(word => stems.GetOrAdd(word, Stem));
        var notes = new List<string>();
        Console.WriteLine(
            "| nDCG@10: all queries (the half not tuned on) | Default | Snowball | And stop words | Lucene.NET |\n|---|--:|--:|--:|--:|");
        foreach (var (name, columns) in new (string, string[])[] { ("products", [""]), ("electronics", [", by title", ", by model"]), ("cranfield", [""]) })
        {
            using var database = new BenchmarkDatabase<Library>(Engine.Sqlite);
            database.Load(Judged.Read(name).Articles);
            await using var db = database.Open();
            await db.Database.OpenConnectionAsync();
            await db.Database.EnsureSearchIndexesAsync();
            foreach (var (column, label) in columns.Index())
            {
                var judged = Judged.Read(name, column);
                judged = quick ? judged with { Queries = judged.Queries[..50] } : judged;
                string Ndcg(TextSearch<Article> fields) => Means(judged.Ndcg(text => Top(db, text, fields)));
                Console.WriteLine($"| {name}{label} | {Ndcg(Fields)} | {Ndcg(snowball)} | {Ndcg(snowball.WithStopWords(EnglishAnalyzer.DefaultStopSet))} | {Means(LuceneNdcg(judged))} |");
            }

            notes.Add(name == "electronics" ? Retyped(db, quick ? 50 : 1_000) : $"{name}: {Misspelt(db, quick ? 50 : 300)}");
        }

        Console.WriteLine($"\n{string.Join('\n', notes)}\n\n{Judged.Credits}");
    }

    private static string Means(List<double> each) =>
        $"{each.Average():F3} ({each.Where((_, query) => query % 2 == 1).Average():F3})";

    private static List<int> Top(Library db, string text, TextSearch<Article> fields, int count = 10) =>
        [.. db.Articles.Search(text, fields).Take(count).Select(hit => hit.Item.Id)];

    /// <summary>How often a row with a stored model number is in the top 5 when all words are required.</summary>
    private static string Retyped(Library db, int count)
    {
        var random = new Random(2);
        var byModel = db.Articles.AsEnumerable().Where(a => a.Text.Count(char.IsAsciiLetterOrDigit) >= 4 && a.Text.Any(char.IsDigit))
            .ToLookup(a => a.Text, a => a.Id);
        string Inserted(string model, string separator) => Joint().Matches(model) is [_, ..] joints
            ? model.Insert(joints[random.Next(joints.Count)].Index, separator)
            : model;
        (string Name, Func<string, string> Retype)[] ways =
        [
            ("a hyphen added anywhere", model => Inserted(model, "-")),
            ("a space added anywhere", model => Inserted(model, " ")),
            ("letters parted from digits", model => LetterBesideDigit().Replace(model, " ")),
            ("all separators dropped", model => Separator().Replace(model, "")),
            ("all dropped and one added", model => Inserted(Separator().Replace(model, ""), "-")),
        ];
        return "Model numbers in the top 5: " + string.Join("; ", ways.Select(way =>
        {
            var retyped = byModel.Select(model => (Text: way.Retype(model.Key), Rows: model)).Where(each => each.Text != each.Rows.Key).ToArray();
            random.Shuffle(retyped);
            return $"{way.Name} {retyped.Take(count).Average(each => Top(db, each.Text, Fields.RequireAllWords(), 5).Intersect(each.Rows).Any() ? 1.0 : 0):P1}";
        }));
    }

    private static string Misspelt(Library db, int count)
    {
        var pairs = MisspeltPairs([.. db.Articles], count);
        var near = pairs.FindAll(pair => pair.IsNear);
        return $"when misspelt, still found {StillFound(db, pairs):P1}; top 10 kept {Kept(db, pairs, Fields):P1}, "
            + $"if near {Kept(db, near, Fields):P1} of {near.Count}, without typos {Kept(db, pairs, Fields.WithoutTypos()):P1}; "
            + $"suggested {pairs.Average(pair => db.Articles.SuggestAsync(pair.Wrong, Fields).Result == pair.Right ? 1.0 : 0):P1}";
    }

    [GeneratedRegex("(?<=[A-Za-z0-9])(?=[A-Za-z0-9])")]
    private static partial Regex Joint();

    [GeneratedRegex("(?<=[A-Za-z])(?=[0-9])|(?<=[0-9])(?=[A-Za-z])")]
    private static partial Regex LetterBesideDigit();

    [GeneratedRegex("[^A-Za-z0-9]")]
    private static partial Regex Separator();

    private static string Stem(string word)
    {
        var stemmer = new EnglishStemmer();
        stemmer.SetCurrent(word);
        stemmer.Stem();
        return stemmer.Current;
    }

    /// <summary>Two words of one title, and the same with any recorded misspelling of one, however far off.</summary>
    private static List<Pair> MisspeltPairs(List<Article> articles, int count)
    {
        var random = new Random(1);
        var misspellings = Judged.Misspellings().ToLookup(pair => pair.Right, pair => pair.Wrong);
        string Pick(IEnumerable<string> words) => words.ElementAt(random.Next(words.Count()));
        var known = articles
            .SelectMany(article => Catalogue.PlainWord().Matches($"{article.Title} {article.Text}".ToLowerInvariant()))
            .Select(word => word.Value)
            .ToHashSet();
        var titles = articles
            .Select(article => (article.Id, Words: Catalogue.PlainWord().Matches(article.Title.ToLowerInvariant())
                .Select(word => word.Value).Where(word => word.Length >= 4).Distinct().ToList()))
            .Where(title => title.Words.Count >= 2 && title.Words.Exists(misspellings.Contains))
            .ToList();
        return [.. Enumerable.Range(0, count).Select(turn =>
        {
            var (id, words) = titles[random.Next(titles.Count)];
            var right = Pick(words.Where(misspellings.Contains));
            var (wrong, other) = (Pick(misspellings[right]), Pick(words.Where(word => word != right)));
            var isNear = !known.Contains(wrong) && Fields.WithoutPrefixes().Highlight(wrong, right).Count > 0;
            return turn % 2 == 0
                ? new Pair(id, $"{right} {other}", $"{wrong} {other}", isNear)
                : new Pair(id, $"{other} {right}", $"{other} {wrong}", isNear);
        })];
    }

    /// <summary>Of the queries that find their own title when spelt right, the share that still do.</summary>
    private static double StillFound(Library db, List<Pair> pairs) => pairs
        .Where(pair => Top(db, pair.Right, Fields).Contains(pair.Source))
        .Average(pair => Top(db, pair.Wrong, Fields).Contains(pair.Source) ? 1.0 : 0);

    private static double Kept(Library db, List<Pair> pairs, TextSearch<Article> fields) =>
        pairs.Average(pair =>
        {
            var meant = Top(db, pair.Right, fields);
            return (double)meant.Intersect(Top(db, pair.Wrong, fields)).Count() / meant.Count;
        });

    private static List<double> LuceneNdcg(Judged judged)
    {
        using var files = new RAMDirectory();
        using var analyzer = new EnglishAnalyzer(LuceneVersion.LUCENE_48);
        using var writer = new IndexWriter(files, new(LuceneVersion.LUCENE_48, analyzer)
        {
            Similarity = new BM25Similarity(),
        });
        judged.Articles.ForEach(article => writer.AddDocument(new Document
        {
            new StoredField("Id", article.Id),
            new TextField("Title", article.Title, Field.Store.NO),
            new TextField("Text", article.Text, Field.Store.NO),
            new TextField("Brand", article.Brand, Field.Store.NO),
        }));
        using var reader = writer.GetReader(applyAllDeletes: true);
        var searcher = new IndexSearcher(reader) { Similarity = new BM25Similarity() };
        return judged.Ndcg(text =>
        {
            var query = new BooleanQuery(disableCoord: true);
            foreach (var (field, weight) in new[] { ("Title", 2), ("Text", 1), ("Brand", 1) })
            {
                if (new QueryBuilder(analyzer).CreateBooleanQuery(field, text) is { } words)
                {
                    words.Boost = weight;
                    query.Add(words, Occur.SHOULD);
                }
            }

            var hits = searcher.Search(query, 10).ScoreDocs;
            return hits.Select(hit => searcher.Doc(hit.Doc).GetField("Id").GetInt32Value().Value);
        });
    }

    /// <summary>A misspelling is near if it is no word of the collection, and within the edits allowed.</summary>
    private sealed record Pair(int Source, string Right, string Wrong, bool IsNear);
}
