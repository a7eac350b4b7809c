namespace Diversify.Linq.Tests.Faults;

/// <summary>A navigation that was not loaded is not an empty one.</summary>
public class UnloadedNavigationTests
{
    private static readonly Similarity<Item> ByNotes = Similarity.For<Item>().Tags(i => i.Notes.Select(n => n.Text));
    private static readonly Similarity<Item> ByMaker = Similarity.For<Item>().Category(i => i.Maker.Name);

    // Item 7 has red and blue.
    private static readonly (int, double)[] LikeRedAndBlue =
        [(3, 1), (7, 1), (9, 0.5), (4, 1 / 3.0), (8, 1 / 3.0), (12, 1 / 3.0)];

    [Theory, ClassData(typeof(Providers))]
    public void An_example_without_its_collection_is_compared_by_the_stored_one(Store store)
    {
        using var db = Market.Open(store);
        foreach (var example in new[] { Bare(db, 7), db.Items.Find(7) })
        {
            Answer.Is(db.Items.Nearest(example, 0, ByNotes), LikeRedAndBlue);
            Answer.Is(db.Items.ByExample([example], 0, ByNotes, scoring: ExampleScoring.Closest), LikeRedAndBlue);
        }
    }

    [Theory, ClassData(typeof(Providers))]
    public void An_example_without_its_reference_is_compared_by_the_stored_one(Store store)
    {
        using var db = Market.Open(store);

        Answer.Is(db.Items.Nearest(Bare(db, 7), 0, ByMaker), (3, 1), (7, 1));
    }

    [Theory, ClassData(typeof(Providers))]
    public void An_examples_aggregate_is_that_of_the_stored_collection(Store store)
    {
        using var db = Market.Open(store);

        var rows = db.Items.Nearest(Bare(db, 7), 0, Similarity.For<Item>().Number(i => i.Notes.Count, 2));

        Answer.Is(rows, (3, 1), (4, 1), (7, 1), (8, 1), (12, 1), (9, 0.5), (11, 0.5));
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_counter_example_without_its_collection_is_compared_by_the_stored_one(Store store)
    {
        using var db = Market.Open(store);

        // Item 9 has only red. Green and red is 1/2 from it and 2/3 from the example: 1/3 * (1/2) / (2/3).
        var rows = db.Items.ByExample([Market.Whole(7)], 0, ByNotes, [Bare(db, 9)], ExampleScoring.Closest);

        Answer.Is(rows, (3, 1), (7, 1), (4, 0.25), (8, 0.25), (12, 0.25));
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_shown_row_repels_by_its_stored_navigations(Store store)
    {
        using var db = Market.Open(store);
        foreach (var alike in new[] { ByNotes, ByMaker })
        {
            // Item 3 is next in rank, but has the maker and the notes of item 7.
            var next = db.Items.Scored(Search.Fuzzy).Diversify(1, Strategy.Mmr(0.9), alike, shown: [Bare(db, 7)]);

            Assert.Equal([11], next.Ids());
        }
    }

    [Theory, ClassData(typeof(Providers))]
    public void An_example_that_was_never_stored_is_taken_as_it_is(Store store)
    {
        using var db = Market.Open(store);
        var example = new Item { Notes = [new() { Text = "red" }, new() { Text = "blue" }] };

        Answer.Is(db.Items.Nearest(example, 0, ByNotes), LikeRedAndBlue);
        Answer.Is(db.Items.Nearest(new Item(), 0, ByNotes), (1, 1), (2, 1), (5, 1), (10, 1));
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_stored_example_keeps_a_value_that_the_caller_changed(Store store)
    {
        using var db = Market.Open(store);
        var example = Bare(db, 7);
        example.Price = 150;

        Answer.Is(db.Items.Nearest(example, 0, Winners.ByPrice).Take(1), (10, 1));
    }

    [Theory, ClassData(typeof(AllStores))]
    public void An_unmapped_getter_that_reads_a_navigation_is_an_attribute(Store store)
    {
        using var db = Market.Open(store);
        var (items, empty) = (db.ItemsOrList(), Similarity.For<Item>());

        Answer.Is(items.Nearest(Market.Whole(7), 0, empty.Category(i => i.MakerName)), (3, 1), (7, 1));
        Answer.Is(items.Nearest(Market.Whole(9), 0, empty.Number(i => i.NoteCount, 1)), (9, 1), (11, 1));
    }

    [Theory, ClassData(typeof(RankingsOnStores))]
    public void An_unmapped_getter_that_reads_a_navigation_is_a_scatter_key(Store store, Search by)
    {
        using var db = Market.Open(store);
        var ranked = db.ItemsOrList().Ranked(by);

        Assert.Equal([7, 11, 1], ranked.ScatteredOn(i => i.MakerName, 3, maxLoss: 1).Ids());
        Assert.Equal([7, 11, 1], ranked.ScatteredOn(i => i.NoteCount, 3, maxLoss: 1).Ids());
    }

    [Theory, ClassData(typeof(RankingsOnStores))]
    public void An_unmapped_getter_reads_a_navigation_that_was_included(Store store, Search by)
    {
        using var db = Market.Open(store);
        var ranked = db.ItemsOrList().Include(i => i.Maker).Ranked(by);

        Assert.Equal([7, 11, 1], ranked.ScatteredOn(i => i.MakerName, 3, maxLoss: 1).Ids());
    }

    private static Item Bare(Market db, int id) => db.Items.AsNoTracking().Single(item => item.Id == id);
}
