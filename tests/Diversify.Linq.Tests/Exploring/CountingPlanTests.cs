using Diversify.Linq.Counting;
using Diversify.Linq.Databases;
using Diversify.Linq.Exploring;
using Diversify.Linq.Running;

namespace Diversify.Linq.Tests.Exploring;

/// <summary>Every way of counting gives the same answers, however wrong the estimates that chose it.</summary>
public class CountingPlanTests
{
    private const int Rows = 700;

    private static readonly GroupingCosts Sorting = GroupingCosts.BySorting;

    private static readonly Vocabulary<Document> Mixed = WithColumns(Vocabularies.Labels);

    [Theory, ClassData(typeof(AllStores))]
    public async Task Random_estimates_agree_with_the_brute_force_lattice(Store store)
    {
        var (random, documents) = (new Random(11), Documents());
        using var library = new Library(store, documents);
        var lattice = LatticeOf(documents);
        Estimates Guess()
        {
            double Size() => Math.Pow(10, random.Next(7));
            var facets = Mixed.Lexicon.Facets;
            return new(random.Next(3) == 0 ? GroupingCosts.ByHashing : Sorting, 10 * Size(), Size() / 100, Size())
            {
                Values = facets.Where(_ => random.Next(8) > 0).ToDictionary(facet => facet, _ => random.Next(6) + 0.0),
                Indexed = [.. facets.Where(_ => random.Next(6) == 0)],
            };
        }

        for (var round = 0; round < (store == Store.DuckDb ? 2 : 8); round++)
        {
            await lattice.CheckAsync(
                Explore(library, Guess), [.. random.GetItems(lattice.Terms, round % 3).Distinct()]);
        }
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task Wide_categories_are_counted_apart(Store store)
    {
        var documents = Documents();
        using var library = new Library(store, documents);
        var exploration = Explore(library, () => Expecting(values: 5_000));
        await LatticeOf(documents).CheckAsync(exploration, []);

        var sent = await CountingStatementsAsync(library, exploration);

        Assert.Equal(4, sent.Count(statement => statement.Contains("count by column", StringComparison.Ordinal)));
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task Independent_categories_are_not_counted_as_their_product(Store store)
    {
        using var library = new Library(store, []);
        library.Db.Database.ExecuteSql($"""
            WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 20000)
            INSERT INTO "Documents" ("Id", "Shelf", "Format", "Bits", "Pages")
            SELECT i, i % 41, 'Book', i % 43, i % 47 FROM n;
            ANALYZE
            """);
        var vocabulary = Vocabularies.Empty
            .Category(document => document.Shelf)
            .Category(document => document.Bits)
            .Category(document => document.Pages)
            .Category(document => document.Format);
        var expected = Enumerable.Range(1, 20_000)
            .SelectMany(i => new[] { $"Shelf={i % 41}", $"Bits={i % 43}", $"Pages={i % 47}", "Format=Book" })
            .CountBy(term => term);
        library.Log.Clear();

        var top = await library.Documents.Explore(vocabulary).QueryAsync([]);
        var counts = await top.CountTermsAsync();

        Assert.Equal("{Format=Book}: 20000 rows", top.ToString());
        Assert.Equal(expected.OrderBy(count => count.Key, StringComparer.Ordinal), counts);
        Assert.InRange(library.Log.Reads, 1, 8_000);
        Assert.Equal(41 + 43 + 47, (await top.RefineAsync()).Count);
    }

    [Fact]
    public async Task Spellings_that_a_collation_holds_equal_are_counted_once_beside_other_categories()
    {
        string[] cities = ["Paris", "PARIS", "Rome", "paris"];
        var database = new TestDatabase(Store.Sqlite).Seed<ShopContext>(Enumerable.Range(0, 40)
            .Select(i => new Article { Tenant = 1, Number = i, City = cities[i % 4], Fragile = i < 10 }).ToList());
        using var db = database.Open<ShopContext>();
        var lexicon = Vocabulary.For<Article>()
            .Category(article => article.City)
            .Category(article => article.Fragile)
            .Category(article => article.Tenant)
            .Lexicon;
        var estimates = new Estimates(Sorting, 1e6, 50, 1e6) { Values = lexicon.Facets.ToDictionary(f => f, _ => 1.0) };
        var context = new FormalContext(db.Articles, lexicon) { CounterOf = Estimating(() => estimates) };

        var counts = await (await new Exploration<Article>(context, false).QueryAsync([])).CountTermsAsync();

        Assert.Equal(
            ["CITY=PARIS 30", "CITY=ROME 10", "FRAGILE=FALSE 30", "FRAGILE=TRUE 10", "TENANT=1 40"],
            counts.Select(count => $"{count.Key} {count.Value}".ToUpperInvariant()).Order(StringComparer.Ordinal));
    }

    private static Func<FacetWriter, QueryRun, RowCounter> Estimating(Func<Estimates> estimator) => (writer, run) =>
        RowCounter.Of(writer, run) is var rows && rows is SqlCounter sql ? sql with { Estimator = estimator } : rows;

    private static Vocabulary<Document> WithColumns(Vocabulary<Document> vocabulary) => vocabulary.WithBits(2)
        .Category(document => document.Color)
        .Category(document => document.Format)
        .Category(document => document.Shelf)
        .Category(document => document.Pages);

    private static Estimates Expecting(double values) =>
        new(Sorting, 1e6, 50, 1e5) { Values = Mixed.Lexicon.Facets.ToDictionary(facet => facet, _ => values) };

    private static Exploration<Document> Explore(Library library, Func<Estimates> estimator) =>
        new(new(library.Documents, Mixed.Lexicon) { CounterOf = Estimating(estimator) }, allowUnknownTerms: false);

    private static async Task<List<string>> CountingStatementsAsync(Library library, Exploration<Document> exploration)
    {
        var top = await exploration.QueryAsync([]);
        library.Log.Clear();
        await top.CountTermsAsync();
        return [.. library.Log.Statements];
    }

    /// <summary>The first rows mislead: only late ones are green, on another shelf, or without bit 1.</summary>
    private static List<Document> Documents()
    {
        var random = new Random(5);
        Label[] labels = [new() { Name = "all" }, new() { Name = "some" }];
        return [.. Enumerable.Range(1, Rows).Select(id => new Document
        {
            Id = id,
            Shelf = id > 600 ? random.Next(2) : 0,
            Bits = random.Next(2) + (id == Rows ? 0 : 2),
            Pages = id > 550 && random.Next(4) == 0 ? null : 7,
            Color = id % 330 == 0 ? "green" : new[] { "red", "blue", null }[random.Next(3)],
            Format = (Format)random.Next(2),
            Labels = [.. labels.Take(id % 100 == 0 ? 2 : 1)],
        })];
    }

    private static BruteForceLattice LatticeOf(List<Document> documents) => new(documents.ToDictionary(
        document => document.Id,
        HashSet<string> (document) =>
        [
            .. Vocabularies.BitTerms(document, 2),
            .. document.Labels.Select(label => label.Name!),
            .. new[] { $"Color={document.Color}", $"Pages={document.Pages}" }.Where(term => term[^1] != '='),
            $"Format={document.Format}",
            $"Shelf={document.Shelf}",
        ]));
}
