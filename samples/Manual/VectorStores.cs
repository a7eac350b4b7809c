using Microsoft.Extensions.VectorData;

namespace Manual.Retrieval;

// begin-snippet: vectors-record
public sealed class Paragraph
{
    [VectorStoreKey]
    public Guid Id { get; set; }

    [VectorStoreData]
    public string Text { get; set; } = "";

    [VectorStoreVector(1536, DistanceFunction = DistanceFunction.CosineSimilarity)]
    public ReadOnlyMemory<float> Embedding { get; set; }
}
// end-snippet

public static class VectorStores
{
    public static async Task<IReadOnlyList<Scored<Paragraph>>> RerankAsync(
        VectorStoreCollection<Guid, Paragraph> collection, ReadOnlyMemory<float> question)
    {
        // begin-snippet: vectors-vectordata
        var alike = Similarity.For<Paragraph>().Vector(p => p.Embedding);

        var hits = await collection
            .SearchAsync(question, top: 200, new VectorSearchOptions<Paragraph> { IncludeVectors = true })
            .Select(hit => new Scored<Paragraph>(hit.Record, hit.Score!.Value))
            .ToListAsync();
        var context = hits.Diversify(k: 10, Strategy.Mmr(diversity: 0.3), alike);
        // end-snippet
        return context;
    }
}
