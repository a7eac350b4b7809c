using Diversify.Linq.Tests.Exploring;

namespace Diversify.Linq.Tests.Relaxing;

/// <summary>
/// Attributes that .NET computes from columns: their code is kept, and yes/no ones are compared as bits.
/// </summary>
public class ComputedAttributeTests
{
    private static readonly List<Document> Documents = Generate(new Random(3));

    [Fact]
    public void Flags_compared_as_bits_are_as_alike_as_when_compared_one_by_one()
    {
        var flags = Enumerable.Range(0, 40).Select(bit => 1L << bit).Aggregate(
            Similarity.For<Document>()
                .Category(document => document.Pages == null ? null : (bool?)(document.Pages > 4)),
            (alike, flag) => alike.Category(document => (document.Bits & flag) != 0));
        var table = flags.Traits.TableOf(Documents);

        Assert.True(flags.Traits.AreFlags);
        foreach (var (i, a) in Documents.Index())
        {
            Assert.All(Documents, (b, j) => Assert.Equal(
                flags.Traits.Traits.Sum(trait => trait.Between(a, b)) / 41, table.Similarity(i, j)));
        }
    }

    [Fact]
    public void One_similarity_serves_queries_that_read_its_columns_into_different_cells()
    {
        using var library = new Library(Store.Sqlite, Documents);
        var parity = Similarity.For<Document>().Category(document => (document.Bits & 1) == (document.Shelf & 1));
        var wider = parity.Category(document => document.Pages > 4).Category(document => document.Shelf % 3 == 0);
        foreach (var alike in new[] { parity, wider, parity })
        {
            int[] Ids(IQueryable<Document> rows) =>
                [.. rows
                    .Relax(document => document.Shelf > 2 && document.Pages > 1, 5, alike)
                    .Select(row => row.Item.Id)];
            int[] ByKey(IQueryable<Document> rows) => [.. rows.Fuzzy(document => document.Id.IsAtMost(0, 100))
                .Diversify(5, similarity: alike).Select(row => row.Item.Id)];

            Assert.Equal(Ids(Documents.AsQueryable()), Ids(library.Documents));
            Assert.Equal(ByKey(Documents.AsQueryable()), ByKey(library.Documents));
        }
    }

    private static List<Document> Generate(Random random) => [.. Enumerable.Range(1, 40).Select(id => new Document
    {
        Id = id,
        Shelf = random.Next(6),
        Bits = random.NextInt64(),
        Pages = random.Next(4) == 0 ? null : random.Next(9),
    })];
}
