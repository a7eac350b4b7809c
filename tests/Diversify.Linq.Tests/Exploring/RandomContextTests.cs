namespace Diversify.Linq.Tests.Exploring;

public class RandomContextTests
{
    private const int Shelves = 5;

    [Theory, ClassData(typeof(AllStores))]
    public async Task Every_kind_of_term_agrees_with_the_brute_force_lattice(Store store)
    {
        var random = new Random(6);

        // Two labels share a name, and one has none.
        Label[] labels = [.. new[] { "a", "b", "c", "d", "a", null }.Select(name => new Label { Name = name })];
        List<Document> documents = [.. Enumerable.Range(1, Shelves * 9).Select(id => new Document
        {
            Id = id,
            Shelf = random.Next(Shelves),
            Bits = random.Next(4),
            Pages = random.Next(4) == 0 ? null : random.Next(100),
            Color = new[] { "red", "blue", null }[random.Next(3)],
            Format = (Format)random.Next(2),
            Words = random.Next(8) == 0 ? null : [.. Enumerable.Range(0, random.Next(4)).Select(_ => $"w{random.Next(3)}")],
            Labels = [.. labels.Where(_ => random.Next(2) == 0)],
        })];
        using var library = new Library(store, documents);
        var vocabulary = Vocabularies.Labels.WithBits(2)
            .Term("short", document => document.Pages < 50)
            .Term("not short", document => !(document.Pages < 50))
            .Term("has a", document => document.Labels.Any(label => label.Name == "a"))
            .Category(document => document.Color)
            .Category(document => document.Format);
        if (store.QueriesListColumns())
        {
            vocabulary = vocabulary.Tags(document => document.Words, "Word");
        }
        else
        {
            documents.ForEach(document => document.Words = null);
        }

        // DuckDB takes long to plan each statement.
        for (var shelf = store == Store.DuckDb ? Shelves - 1 : 0; shelf < Shelves; shelf++)
        {
            var lattice = new BruteForceLattice(documents.Where(document => document.Shelf == shelf).ToDictionary(document => document.Id, TermsOf));
            var exploration = library.Documents.Where(document => document.Shelf == shelf).Explore(vocabulary);
            foreach (var size in new[] { shelf % 2, 2 + (shelf % 4) })
            {
                await lattice.CheckAsync(exploration, [.. random.GetItems(lattice.Terms, size).Distinct()]);
            }
        }
    }

    [Theory, ClassData(typeof(AllStores))]
    public async Task More_named_terms_than_fit_in_one_word_agree_with_the_brute_force_lattice(Store store)
    {
        var random = new Random(7);
        List<Document> documents = [.. Enumerable.Range(1, 9).Select(id => new Document { Id = id, Bits = random.NextInt64() | random.NextInt64() })];
        using var library = new Library(store, documents);
        var lattice = new BruteForceLattice(documents.ToDictionary(document => document.Id, document => Vocabularies.BitTerms(document, 63).ToHashSet()));
        var exploration = library.Documents.Explore(Vocabularies.Empty.WithBits(63));

        await lattice.CheckAsync(exploration, []);
        await lattice.CheckAsync(exploration, [.. random.GetItems(lattice.Terms, 6).Distinct()]);
    }

    private static HashSet<string> TermsOf(Document document) =>
    [
        .. Vocabularies.BitTerms(document, 2),
        document.Pages < 50 ? "short" : "not short",
        $"Format={document.Format}",
        .. document.Labels.Select(label => label.Name).OfType<string>(),
        .. document.Labels.Where(label => label.Name == "a").Select(_ => "has a"),
        .. document.Color is null ? Array.Empty<string>() : [$"Color={document.Color}"],
        .. (document.Words ?? []).Select(word => $"Word={word}"),
    ];
}
