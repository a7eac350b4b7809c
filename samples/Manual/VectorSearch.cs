using Pgvector;
using Pgvector.EntityFrameworkCore;

namespace Manual.Retrieval;

public sealed record Chunk(string Source, string Text, ReadOnlyMemory<float> Embedding);

public class Passage
{
    public int Id { get; set; }

    public string Text { get; set; } = "";

    public Vector? Embedding { get; set; }
}

public static class VectorSearch
{
    public static IReadOnlyList<Scored<Chunk>> Rerank(IEnumerable<(Chunk Chunk, double Cosine)> hits)
    {
        // begin-snippet: vectors-rerank
        var alike = Similarity.For<Chunk>().Vector(c => c.Embedding);

        IReadOnlyList<Scored<Chunk>> context = hits
            .Select(hit => new Scored<Chunk>(hit.Chunk, hit.Cosine))
            .Diversify(k: 10, Strategy.Mmr(diversity: 0.3), alike);
        // end-snippet
        return context;
    }

    public static IReadOnlyList<Scored<Chunk>> RerankKeywords(IEnumerable<Scored<Chunk>> bm25Hits)
    {
        // begin-snippet: vectors-rescaled
        var alike = Similarity.For<Chunk>().Topic(c => c.Text, weight: 3).Category(c => c.Source);

        var context = bm25Hits.Rescaled().Diversify(k: 10, Strategy.Representative(), alike);
        // end-snippet
        return context;
    }

    public static async Task<List<Scored<Passage>>> InPostgres(DbContext db, IQueryable<Passage> passages, Vector question)
    {
        // begin-snippet: vectors-pgvector
        var alike = Similarity.For<Passage>().Vector(p => p.Embedding!.Memory);

        // An HNSW index stops after 40 rows unless it is told otherwise. These settings end with the transaction.
        await using var transaction = await db.Database.BeginTransactionAsync();
        await db.Database.ExecuteSqlRawAsync("SET LOCAL hnsw.ef_search = 200; SET LOCAL hnsw.iterative_scan = strict_order");

        var context = await passages
            .OrderBy(p => p.Embedding!.CosineDistance(question)).Take(200)   // the form that a vector index serves
            .RankBy(p => 1 - p.Embedding!.CosineDistance(question))
            .Diversify(k: 10, Strategy.Mmr(diversity: 0.3), alike)
            .ToListAsync();
        await transaction.CommitAsync();
        // end-snippet
        return context;
    }

    public static async Task<List<Scored<Passage>>> Hybrid(IQueryable<Passage> passages, string text, Vector question)
    {
        // begin-snippet: vectors-hybrid
        var fields = TextSearch.For<Passage>().Field(p => p.Text);
        var alike = Similarity.For<Passage>().Vector(p => p.Embedding!.Memory);

        var byWords = passages.Search(text, fields).Take(100);
        var byMeaning = passages
            .OrderBy(p => p.Embedding!.CosineDistance(question)).Take(100)
            .RankBy(p => 1 - p.Embedding!.CosineDistance(question));

        var context = await byWords
            .Fuse(byMeaning, weight: 0.5)
            .Diversify(k: 10, Strategy.Mmr(diversity: 0.3), alike)
            .ToListAsync();
        // end-snippet
        return context;
    }
}
