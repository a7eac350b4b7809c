namespace Diversify.Linq.Tests.Faults;

/// <summary>When rows change between statements, a query starts over, and the context shows no trace of that.</summary>
public class FailedTryTests
{
    public static TheoryData<Store, Search> Cases =>
    [
        .. from store in Databases.Stores
           from chosen in new[] { Search.Nearest, Search.Diversify, Search.ScatteredOn, Search.Relax }
           select (store, chosen),
    ];

    [Theory, MemberData(nameof(Cases))]
    public void A_failed_try_leaves_nothing_tracked(Store store, Search by)
    {
        var log = new SqlLog();
        var database = new TestDatabase(store).Seed<Market>(Market.NewItems());
        using var db = database.Open<Market>(log);
        var query = db.Items.Include(i => i.Notes).Won(by);

        // The first run learns about the table, which settles how many statements the later ones take.
        Assert.Equal(Winners.Ids, query.Ids());
        log.Clear();
        Assert.Equal(Winners.Ids, query.Ids());
        var last = log.Statements.Count - 1;
        db.ChangeTracker.Clear();
        var own = db.Items.Single(i => i.Id == 10);
        log.Clear();

        // Item 7 stops being a winner, and items 9, 5, 12 and 2 push out the other three.
        log.BeforeStatement = before =>
        {
            if (before == last)
            {
                using var writer = database.Open<Market>();
                writer.Items.Where(i => i.Id == 7).ExecuteUpdate(set => set.SetProperty(i => i.Price, 190));
                writer.Items.Where(i => i.Price >= 120 && i.Price <= 135)
                    .ExecuteUpdate(set => set.SetProperty(i => i.Price, i => 96 + ((i.Price - 115) / 5)));
            }
        };
        var winners = query.ToList();

        Assert.Equal([2, 5, 9, 12], winners.Ids().Order());
        Assert.Equal([2, 5, 9, 10, 12], db.ChangeTracker.Entries<Item>().Select(entry => entry.Entity.Id).Order());
        Assert.Equal([9, 12, 12], db.ChangeTracker.Entries<Note>().Select(entry => entry.Entity.ItemId).Order());
        Assert.Same(own, db.Items.Find(10));
    }
}
