namespace Diversify.Linq.Tests.Faults;

/// <summary>LINQ after an operator means what it means in EF, whichever operator came before.</summary>
public class LinqAfterTests
{
    private readonly SqlLog _log = new();

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public void Every_operator_picks_the_same_winners(Store store, Search by)
    {
        using var db = Market.Open(store);

        Assert.Equal(Winners.Ids, db.Items.Won(by).Ids());
    }

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public async Task A_second_Select_follows_navigations_in_the_winners_order(Store store, Search by)
    {
        using var db = Market.Open(store);

        var rows = await db.Items.Won(by)
            .Select(i => new { i.Id, Maker = i.Maker.Name, Notes = i.Notes.OrderBy(n => n.Id).Select(n => n.Text).ToList() })
            .ToListAsync();

        Assert.Equal(
            ["7 Acme red,blue", "3 Acme red,blue", "11 Bolt green", "1  "],
            rows.Select(row => $"{row.Id} {row.Maker} {string.Join(',', row.Notes)}"));
        Assert.Empty(db.ChangeTracker.Entries());
    }

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public void Filters_orders_and_aggregates_follow_navigations(Store store, Search by)
    {
        using var db = Market.Open(store);
        var won = db.Items.Won(by);

        Assert.Equal([7, 3], won.Where(i => i.Notes.Any(n => n.Text == "red")).Ids());
        Assert.Equal([1, 11, 3, 7], won.OrderBy(i => i.Notes.Count).ThenBy(i => i.Id).Ids());
        Assert.Equal(19, won.Sum(i => i.Notes.Sum(n => n.Stars)));
        Assert.Equal([3, 3, 7, 7, 11], won.SelectMany(i => i.Notes).Select(n => n.ItemId).AsEnumerable().Order());
    }

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public void A_projection_ignores_the_filter_of_an_Include(Store store, Search by)
    {
        using var db = Market.Open(store);
        var won = db.Items.AsNoTracking().Include(i => i.Notes.Where(n => n.Text == "red")).Won(by);

        Assert.Equal([1, 1, 0, 0], won.AsEnumerable().Select(i => i.Notes.Count));
        Assert.Equal([2, 2, 1, 0], won.Select(i => i.Notes.Count));
        Assert.Equal(5, won.Sum(i => i.Notes.Count));
    }

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public void A_projection_through_the_inverse_of_an_Include_sees_every_row(Store store, Search by)
    {
        using var db = Market.Open(store);

        // Bolt also makes item 5, which is no winner.
        var counts = db.Items.Include(i => i.Maker).Won(by).Where(i => i.Maker != null).Select(i => i.Maker.Items.Count);

        Assert.Equal([2, 2, 2], counts);
    }

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public void Only_the_rows_returned_are_tracked(Store store, Search by)
    {
        using var db = Market.Open(store);

        Assert.Equal([3], db.Items.Won(by).Where(i => i.Price > 100).Take(1).Ids());
        Assert.Equal(3, Assert.Single(db.ChangeTracker.Entries<Item>()).Entity.Id);
        Assert.Equal(11, db.Items.Won(by).First(i => i.MakerId == 2).Id);
        Assert.True(db.Items.Won(by).Any(i => i.Price == 115));
        Assert.Equal(2, db.ChangeTracker.Entries().Count());
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_filter_on_a_whole_ranking_tracks_only_the_row_taken(Store store)
    {
        using var db = Market.Open(store);

        Assert.Equal([9], db.Items.Ranked(Search.Nearest).Select(r => r.Item).Where(i => i.MakerId == 3).Take(1).Ids());
        Assert.Single(db.ChangeTracker.Entries());
    }

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public void A_join_reads_only_the_rows_that_match(Store store, Search by)
    {
        using var db = Market.Open(store, _log);

        var notes = db.Items.Won(by).Take(1).Join(db.Notes, i => i.Id, n => n.ItemId, (i, n) => n).ToList();

        Assert.Equal(["blue", "red"], notes.Select(n => n.Text).Order());
        Assert.Equal(2, db.ChangeTracker.Entries().Count());
        Assert.InRange(_log.Reads, 0, Market.FillerNotes / 3);
    }

    [Theory, ClassData(typeof(SearchesOnProviders))]
    public void A_left_join_keeps_a_winner_without_a_match(Store store, Search by)
    {
        using var db = Market.Open(store);
        string[] expected = ["1 ", "11 green", "3 blue", "3 red", "7 blue", "7 red"];
        var won = db.Items.Won(by);

        var usual =
            from item in won
            join note in db.Notes on item.Id equals note.ItemId into notes
            from note in notes.DefaultIfEmpty()
            select new { item.Id, note.Text };
        var direct = won.LeftJoin(db.Notes, i => i.Id, n => n.ItemId, (i, n) => new { i.Id, n.Text });

        Assert.All([usual, direct], rows =>
            Assert.Equal(expected, rows.AsEnumerable().Select(row => $"{row.Id} {row.Text}").Order(StringComparer.Ordinal)));
    }

    [Theory, ClassData(typeof(Providers))]
    public void A_join_keeps_the_scores_and_the_winners_order(Store store)
    {
        using var db = Market.Open(store);

        var rows = db.Items.Scored(Search.Nearest)
            .Join(db.Set<Maker>(), r => r.Item.MakerId, m => m.Id, (r, m) => new Scored<string>(m.Name, r.Score));

        Answer.Is(rows, name => name, ("Acme", 1), ("Acme", 0.95), ("Bolt", 0.9));
    }

    [Theory]
    [InlineData(Search.Fuzzy), InlineData(Search.Nearest), InlineData(Search.Diversify), InlineData(Search.Relax)]
    public void A_ranking_is_the_inner_sequence_of_a_join_on_a_list(Search by)
    {
        var items = Market.NewItems();
        var notes = items.SelectMany(i => i.Notes).ToList().AsQueryable();

        var joined = notes.Join(items.AsQueryable().Won(by), n => n.ItemId, i => i.Id, (n, i) => i.Price);
        var including = notes.Join(
            items.AsQueryable().Include(i => i.Notes).Won(by), n => n.ItemId, i => i.Id, (n, i) => i.Price);

        Assert.Equal([105, 105, 100, 100, 110], joined);
        Assert.Equal([105, 105, 100, 100, 110], including);
    }

    [Theory, ClassData(typeof(RankingsOnStores))]
    public void The_first_of_a_group_is_its_best_row(Store store, Search by)
    {
        using var db = Market.Open(store);
        var ranking = db.ItemsOrList().Ranked(by);
        int[] best = [1, 7, 9, 11];

        Assert.Equal(best, (from r in ranking group r.Item by r.Item.MakerId into g select g.First()).Ids().Order());
        Assert.Equal(best, ranking.GroupBy(r => r.Item.MakerId, (_, rows) => rows.First().Item.Id).AsEnumerable().Order());
        Assert.Equal(best, ranking.Select(r => r.Item).GroupBy(i => i.MakerId).Select(g => g.FirstOrDefault()).Ids().Order());
    }

    [Theory, ClassData(typeof(RankingsOnStores))]
    public void Other_ways_to_take_from_a_group_keep_rank_order(Store store, Search by)
    {
        using var db = Market.Open(store);
        var groups = db.ItemsOrList().Where(i => i.MakerId != null).Ranked(by).GroupBy(r => r.Item.MakerId, r => r.Item);

        Assert.Equal([7, 9, 11], groups.Select(g => g.Select(i => i.Id).First()).AsEnumerable().Order());
        Assert.Equal([3, 9, 11], groups.Select(g => g.First(i => i.Price > 100).Id).AsEnumerable().Order());
        Assert.Equal([3, 5, 12], groups.Select(g => g.Skip(1).First().Id).AsEnumerable().Order());
        Assert.Equal(
            ["11,5", "7,3", "9,12"],
            groups.Select(g => g.Take(2).Select(i => i.Id).ToList())
                .AsEnumerable()
                .Select(ids => string.Join(',', ids))
                .Order());
    }
}
