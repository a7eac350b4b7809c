using System.Diagnostics;
using Diversify.Linq.Planning;

namespace Diversify.Linq.Tests.MemoryIndexing;

public class FreshnessTests
{
    private static readonly string[] RawWrites =
    [
        """UPDATE "Goods" SET "Name" = 'renamed', "Stock" = 40, "Weight" = 1 WHERE "Id" % 50 = 1""",
        """UPDATE "Makers" SET "Name" = 'renamed maker' WHERE "Id" = 4""",
        """UPDATE "Badges" SET "Name" = 'badgec' WHERE "Id" = 1""",
        """DELETE FROM "BadgeGood" WHERE "GoodId" % 3 = 0""",
        """UPDATE "Goods" SET "MakerId" = 2, "Size" = 'Small' WHERE "Id" % 7 = 0""",
        """DELETE FROM "Makers" WHERE "Id" = 5""",
        """INSERT INTO "Goods" ("Id", "Tenant", "Name", "Size", "Stock", "Notes", "MakerId") VALUES (-1, 0, 'w007', 'Large', 40, '', 2)""",
        """DELETE FROM "Goods" WHERE "Id" > 100""",
    ];

    private static readonly Action<GoodsDb>[] Saves =
    [
        db => db.Goods.Where(g => g.Id % 50 == 1).ToList().ForEach(g => (g.Name, g.Stock) = ("renamed", 40)),
        db => db.Find<GoodsMaker>(4)!.Name = "renamed maker",
        db => db.Find<Badge>(1)!.Name = "renamed badge",
        db => db.Goods.Include(g => g.Badges).Where(g => g.Id % 3 == 0).ToList().ForEach(g => g.Badges.Clear()),
        db => db.Goods.Where(g => g.Id % 9 == 0).ToList().ForEach(g => g.Badges.Add(db.Find<Badge>(2)!)),
        db => db.Add(new Good { Id = -1, Name = "w007", Maker = new() { Id = 9, Name = "renamed" } }),
        db => db.RemoveRange(db.Goods.Where(g => g.Id % 4 == 0)),
    ];

    public static TheoryData<Store> Servers => [Store.Sqlite, Store.PostgreSql, Store.MariaDb];

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task With_a_log_a_query_sees_every_committed_write(Store store)
    {
        await using var db = GoodsDb.Open(new(store), new()).With(Good.Many(400));
        await db.EnsureAsync();
        foreach (var write in RawWrites)
        {
            db.Run(write);

            Assert.InRange((await db.StatusAsync()).RowsBehind!.Value, 1, 400);
            await db.CheckAsync();
            Assert.Equal(0, (await db.StatusAsync()).RowsBehind);
        }
    }

    [Theory, MemberData(nameof(Servers))]
    public async Task With_a_max_age_a_query_sees_this_process_save_at_once(Store store)
    {
        var (database, model) = (new TestDatabase(store), GoodsModel.Of(Freshness.MaxAge));
        await using var db = GoodsDb.Open(database, model).With(Good.Many(400));
        await db.EnsureAsync();
        foreach (var change in Saves)
        {
            await using var writer = GoodsDb.Open(database, model);
            change(writer);
            await writer.SaveChangesAsync();

            await db.CheckAsync();
        }

        Assert.Empty(store == Store.MariaDb ? [] : TextIndexing.Releases.OurObjects(db));
    }

    [Theory, InlineData(Store.Sqlite, Freshness.Log), InlineData(Store.PostgreSql, Freshness.Log), InlineData(Store.PostgreSql, Freshness.MaxAge)]
    public async Task What_a_transaction_writes_reaches_others_only_once_it_commits(Store store, Freshness freshness)
    {
        var (database, model) = (new TestDatabase(store), GoodsModel.Of(freshness));
        await using GoodsDb db = GoodsDb.Open(database, model).With(Good.Many(200)), writer = GoodsDb.Open(database, model);
        await db.EnsureAsync();
        foreach (var commits in new[] { false, true })
        {
            await using var transaction = await writer.Database.BeginTransactionAsync();
            writer.ChangeTracker.Clear();
            Saves[0](writer);
            await writer.SaveChangesAsync();

            await writer.CheckAsync(isServed: false);
            await db.CheckAsync();
            await (commits ? transaction.CommitAsync() : transaction.RollbackAsync());
            await db.CheckAsync();
        }
    }

    [Fact]
    public async Task A_commit_that_comes_after_later_ones_is_not_missed()
    {
        var database = new TestDatabase(Store.PostgreSql);
        await using GoodsDb db = GoodsDb.Open(database, new()).With(Good.Many(200)), slow = GoodsDb.Open(database, new());
        await db.EnsureAsync();
        await using var transaction = await slow.Database.BeginTransactionAsync();
        slow.Run(RawWrites[0]);
        db.Run(RawWrites[2]);
        await db.CheckAsync();
        await db.EnsureAsync();

        await transaction.CommitAsync();

        await db.CheckAsync();
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task After_its_log_has_lost_entries_SQL_answers_until_it_is_loaded_again(Store store)
    {
        var warnings = new List<string>();
        await using var db = GoodsDb.Open(new(store), new(), warnings: warnings).With(Good.Many(200));
        await db.EnsureAsync();
        db.Run(RawWrites[0]);
        db.Run($"""DELETE FROM "{(await db.StatusAsync()).Name}_log" """);
        db.Run(RawWrites[1]);

        await db.CheckAsync(isServed: false);
        Assert.Equal(SearchIndexState.Stale, (await db.StatusAsync()).State);
        Assert.Contains("Call EnsureSearchIndexesAsync", Assert.Single(warnings.Distinct()), StringComparison.Ordinal);
        await db.EnsureAsync();
        await db.CheckAsync();
    }

    [Fact]
    public async Task Past_its_max_age_it_serves_no_more_and_a_load_brings_other_writes()
    {
        await using var db = GoodsDb.Open(new(Store.Sqlite), new(MaxAge: TimeSpan.FromMinutes(10))).With(Good.Many(50));
        await db.EnsureAsync();
        db.Run(RawWrites[0]);
        var store = MemoryStore.On(db).Single();
        store.Replace(store.Current with { Loaded = store.Current.Loaded - (601 * Stopwatch.Frequency) });

        await db.CheckAsync(isServed: false);
        Assert.Contains("is older than its maxAge", (await db.StatusAsync()).Problem, StringComparison.Ordinal);
        await db.EnsureAsync();
        Assert.Equal(1, await ServedQueries.AllAsync(() => db.Goods.Search("renamed", Good.Fields).CountAsync()));
    }

    [Fact]
    public async Task A_winner_that_another_process_has_changed_is_never_returned_with_its_old_score()
    {
        await using var db = GoodsDb.Open(new(Store.Sqlite), GoodsModel.Of(Freshness.MaxAge)).With(Good.Many(200));
        await db.EnsureAsync();
        var best = db.Goods.AsNoTracking().Fuzzy(g => g.Stock.IsAbout(40, 32)).Take(5);
        var before = await best.ToListAsync();
        db.Run($"""UPDATE "Goods" SET "Stock" = 99 WHERE "Id" = {before[0].Item.Id}; DELETE FROM "Goods" WHERE "Id" = {before[1].Item.Id}""");

        var expected = db.Goods.AsNoTracking().OrderBy(g => g.Id).ToList().AsQueryable().Fuzzy(g => g.Stock.IsAbout(40, 32)).Take(5);
        Assert.Equal(expected.Select(row => row.Item.Id), (await best.ToListAsync()).Select(row => row.Item.Id));
    }
}
