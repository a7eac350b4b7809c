using System.Text.Json;
using Lucene.Net.Analysis.Standard;
using Lucene.Net.Analysis.Util;
using Lucene.Net.Documents;
using Lucene.Net.Index;
using Lucene.Net.Search;
using Lucene.Net.Search.Similarities;
using Lucene.Net.Store;
using Lucene.Net.Util;

namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>The products in one memory-mapped segment of Lucene.NET, which also stores the rows.</summary>
public sealed class LuceneShop : IDisposable
{
    private const LuceneVersion Version = LuceneVersion.LUCENE_48;

    private readonly MMapDirectory _files;
    private readonly IndexSearcher _searcher;
    private readonly Dictionary<Filter, CachingWrapperFilter> _filters = new()
    {
        [Filter.None] = null,
        [Filter.RareBrand] = Holding("Brand", HandWritten.RareBrand),
        [Filter.InStock] = Holding("InStock", bool.TrueString),
    };

    public LuceneShop(string folder)
    {
        _files = new(folder);
        _searcher = new(DirectoryReader.Open(_files)) { Similarity = new BM25Similarity() };
    }

    public static void Write(string folder, IEnumerable<Product> products)
    {
        using var files = FSDirectory.Open(folder);
        using var analyzer = new StandardAnalyzer(Version, CharArraySet.Empty);
        using var writer = new IndexWriter(files, new(Version, analyzer)
        {
            OpenMode = OpenMode.CREATE,
            Similarity = new BM25Similarity(),
            RAMBufferSizeMB = 256,
        });
        foreach (var product in products)
        {
            writer.AddDocument(new Document
            {
                new TextField("Name", product.Name, Field.Store.NO),
                new TextField("Description", product.Description, Field.Store.NO),
                new StringField("Brand", product.Brand, Field.Store.NO),
                new StringField("InStock", product.InStock.ToString(), Field.Store.NO),
                new StoredField("Row", JsonSerializer.Serialize(product)),
            });
        }

        writer.ForceMerge(1);
    }

    public List<Product> Search(string text, Filter filter)
    {
        var query = new BooleanQuery(disableCoord: true);
        foreach (var word in text.Split(' '))
        {
            query.Add(new TermQuery(new("Name", word)) { Boost = 2 }, Occur.SHOULD);
            query.Add(new TermQuery(new("Description", word)), Occur.SHOULD);
        }

        var hits = _searcher.Search(query, _filters[filter], 10).ScoreDocs;
        var rows = hits.Select(hit => _searcher.Doc(hit.Doc).Get("Row", provider: null));
        return [.. rows.Select(row => JsonSerializer.Deserialize<Product>(row))];
    }

    public void Dispose()
    {
        _searcher.IndexReader.Dispose();
        _files.Dispose();
    }

    private static CachingWrapperFilter Holding(string field, string value) =>
        new(new QueryWrapperFilter(new TermQuery(new(field, value))));
}
