namespace Diversify.Linq.Tests.Exploring;

/// <summary>The running example of Spyratos and Meghini.</summary>
public class PaperTests
{
    private static readonly string[] Context = ["ACDE", "B", "ACDF", "BCDEF", "AB"];

    [Theory, ClassData(typeof(AllStores))]
    public async Task The_papers_tables_and_blocks_come_out_however_the_terms_are_stored(Store store)
    {
        using var library = new Library(store, Library.Labelled(Context.Select(row => row.Select(letter => $"{letter}"))));
        var named = "ABCDEF".Select(letter => $"{letter}").Aggregate(
            Vocabularies.Empty, (vocabulary, name) => vocabulary.Term(name, document => document.Labels.Any(label => label.Name == name)));
        Vocabulary<Document>[] inColumns = store.QueriesListColumns() ? [Vocabularies.Words] : [];

        foreach (var vocabulary in inColumns.Concat([Vocabularies.Labels, named]))
        {
            var here = await library.Documents.Explore(vocabulary).QueryAsync(["D"]);
            Assert.Equal("134 CD", Describe(here));

            var table1 = await here.RefineAsync();
            Assert.Equal(["A, 4, 13 ACD", "E, 3, 14 CDE", "F, 1, 34 CDF"], table1.Select(Describe));

            var table2 = await table1[0].Target.EnlargeAsync();
            Assert.Equal(["A, 4, 134 CD", "CD, 5, 135 A"], table2.Select(Describe));

            var blocks = await here.RefineAsync(new TermPreferences().Prefer("A", "E", "F"));
            Assert.Equal(["ACD", "CDE CDF"], blocks.Select(block => string.Join(' ', block.Select(move => string.Concat(move.Target.Terms)))));
        }
    }

    private static string Describe(Concept<Document> concept) => $"{string.Concat(BruteForceLattice.Ids(concept.Items))} {string.Concat(concept.Terms)}";

    private static string Describe(Move<Document> move) =>
        $"{string.Concat(move.ChangedTerms)}, {string.Concat(BruteForceLattice.Ids(move.ChangedItems))}, {Describe(move.Target)}";
}
