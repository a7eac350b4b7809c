using System.Collections.Concurrent;
using Lucene.Net.Analysis.En;
using Lucene.Net.Documents;
using Lucene.Net.Index;
using Lucene.Net.Search;
using Lucene.Net.Search.Similarities;
using Lucene.Net.Store;
using Lucene.Net.Tartarus.Snowball.Ext;
using Lucene.Net.Util;

namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>How well <c>Search</c> ranks judged collections, beside Lucene.NET.</summary>
public sealed class SearchQualitySuite : ISuite
{
    private static readonly TextSearch<Article> Fields =
        TextSearch.For<Article>().Field(a => a.Title, weight: 2).Field(a => a.Text);

    public string Name => "search-quality";

    public Task RunAsync(bool quick)
    {
        var stems = new ConcurrentDictionary<string, string>();
        var snowball = Fields.WithStemmer(word => stems.GetOrAdd(word, Stem));
        Console.WriteLine("| nDCG@10 | Default | Snowball | Lucene.NET | Still found | Top 10 kept | If near | No typos |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var name in new[] { "cranfield", "products" })
        {
            var judged = Judged.Read(name);
            judged = quick ? judged with { Queries = judged.Queries[..50] } : judged;
            var pairs = MisspeltPairs(judged, quick ? 50 : 300);
            var near = pairs.FindAll(pair => pair.IsNear);
            double Ndcg(TextSearch<Article> fields) => judged.Ndcg(text => TopTen(judged, text, fields));
            Console.WriteLine(
                $"| {name} | {Ndcg(Fields):F3} | {Ndcg(snowball):F3} | {LuceneNdcg(judged):F3} "
                + $"| {StillFound(judged, pairs):P1} | {Kept(judged, pairs, Fields):P1} "
                + $"| {Kept(judged, near, Fields):P1} of {near.Count} "
                + $"| {Kept(judged, pairs, Fields.WithoutTypos()):P1} |");
        }

        Console.WriteLine($"\n{Judged.Credits}");
        return Task.CompletedTask;
    }

    private static List<int> TopTen(Judged judged, string text, TextSearch<Article> fields) =>
        [.. judged.Articles.AsQueryable().Search(text, fields).Take(10).AsEnumerable().Select(hit => hit.Item.Id)];

    private static string Stem(string word)
    {
        var stemmer = new EnglishStemmer();
        stemmer.SetCurrent(word);
        stemmer.Stem();
        return stemmer.Current;
    }

    /// <summary>Two words of one title, and the same with any recorded misspelling of one, however far off.</summary>
    private static List<Pair> MisspeltPairs(Judged judged, int count)
    {
        var random = new Random(1);
        var misspellings = Judged.Misspellings().ToLookup(pair => pair.Right, pair => pair.Wrong);
        string Pick(IEnumerable<string> words) => words.ElementAt(random.Next(words.Count()));
        var known = judged.Articles
            .SelectMany(article => Catalogue.PlainWord().Matches($"{article.Title} {article.Text}".ToLowerInvariant()))
            .Select(word => word.Value)
            .ToHashSet();
        var titles = judged.Articles
            .Select(article => (article.Id, Words: Catalogue.PlainWord().Matches(article.Title.ToLowerInvariant())
                .Select(word => word.Value).Where(word => word.Length >= 4).Distinct().ToList()))
            .Where(title => title.Words.Count >= 2 && title.Words.Exists(misspellings.Contains))
            .ToList();
        return [.. Enumerable.Range(0, count).Select(turn =>
        {
            var (id, words) = titles[random.Next(titles.Count)];
            var right = Pick(words.Where(misspellings.Contains));
            var (wrong, other) = (Pick(misspellings[right]), Pick(words.Where(word => word != right)));
            var isNear = !known.Contains(wrong) && Fields.Highlight(wrong, right).Count > 0;
            return turn % 2 == 0
                ? new Pair(id, $"{right} {other}", $"{wrong} {other}", isNear)
                : new Pair(id, $"{other} {right}", $"{other} {wrong}", isNear);
        })];
    }

    /// <summary>Of the queries that find their own title when spelt right, the share that still do.</summary>
    private static double StillFound(Judged judged, List<Pair> pairs) => pairs
        .Where(pair => TopTen(judged, pair.Right, Fields).Contains(pair.Source))
        .Average(pair => TopTen(judged, pair.Wrong, Fields).Contains(pair.Source) ? 1.0 : 0);

    private static double Kept(Judged judged, List<Pair> pairs, TextSearch<Article> fields) =>
        pairs.Average(pair =>
        {
            var meant = TopTen(judged, pair.Right, fields);
            return (double)meant.Intersect(TopTen(judged, pair.Wrong, fields)).Count() / meant.Count;
        });

    private static double LuceneNdcg(Judged judged)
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
        }));
        using var reader = writer.GetReader(applyAllDeletes: true);
        var searcher = new IndexSearcher(reader) { Similarity = new BM25Similarity() };
        return judged.Ndcg(text =>
        {
            var query = new BooleanQuery(disableCoord: true);
            foreach (var (field, weight) in new[] { ("Title", 2), ("Text", 1) })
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
