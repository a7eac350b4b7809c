using System.Diagnostics.Metrics;
using Diversify.Linq.Tests.TextIndexing;

namespace Diversify.Linq.Tests.MemoryIndexing;

public class LoadingTests
{
    [Theory, ClassData(typeof(MemoryStores))]
    public async Task SQL_answers_before_and_during_a_load_which_happens_once_for_all_callers(Store store, Freshness freshness)
    {
        var (database, model, reports) = (new TestDatabase(store), GoodsModel.Of(freshness), new List<SearchIndexProgress>());
        await using GoodsDb db = GoodsDb.Open(database, model).With(Good.Many(300)), first = GoodsDb.Open(database, model), second =
            GoodsDb.Open(database, model);
        await db.CheckAsync(isServed: false);
        var (started, mayGoOn) = (new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously), new TaskCompletionSource());
        var listener = new Listener(report =>
        {
            reports.Add(report);
            started.TrySetResult();
            mayGoOn.Task.Wait();
        });
        var loading = Task.Run(() => first.Database.EnsureSearchIndexesAsync(listener));
        await started.Task;

        var waiting = second.Database.EnsureSearchIndexesAsync(listener);
        await db.CheckAsync(isServed: false);
        Assert.Equal(SearchIndexState.Building, (await db.StatusAsync()).State);
        mayGoOn.SetResult();
        await Task.WhenAll(loading, waiting);

        Assert.Equal([0, 256, 300], reports.Select(report => report.RowsDone));
        await db.CheckAsync();
    }

    [Fact]
    public async Task A_cancelled_load_leaves_nothing_and_can_be_run_again()
    {
        await using var db = GoodsDb.Open(new(Store.Sqlite), new()).With(Good.Many(300));
        using var stop = new CancellationTokenSource();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => db.Database.EnsureSearchIndexesAsync(new Listener(report => _ = report.RowsDone > 0 ? stop.CancelAsync() : null), stop.Token));

        Assert.Equal((SearchIndexState.Stale, null), await db.StatusAsync() is var status ? (status.State, status.Bytes) : default);
        await db.EnsureAsync();
        await db.CheckAsync();
    }

    [Fact]
    public async Task Past_its_budget_it_refuses_and_names_the_table_and_the_size()
    {
        await using var db = GoodsDb.Open(new(Store.Sqlite), new(MaxBytes: 10_000)).With(Good.Many(300));

        var error = await Assert.ThrowsAsync<InvalidOperationException>(db.EnsureAsync);

        Assert.Matches(@"memory index of Goods needs about 0\.\d+ MB, and may take 0\.01 MB\. .*maxBytes", error.Message);
        Assert.Equal(error.Message, (await db.StatusAsync()).Problem);
        await db.CheckAsync(isServed: false);
    }

    [Theory, InlineData(Store.MariaDb), InlineData(Store.DuckDb)]
    public async Task A_database_without_a_log_asks_for_a_max_age(Store store)
    {
        await using var db = GoodsDb.Open(new(store), new()).With(Good.Many(5));

        Assert.Contains("Give HasMemoryIndex a maxAge", (await Assert.ThrowsAsync<InvalidOperationException>(db.EnsureAsync)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_status_the_meter_and_an_explanation_show_it()
    {
        var sizes = new System.Collections.Concurrent.ConcurrentBag<long>();
        using var meter = new MeterListener { InstrumentPublished = (instrument, own) => own.EnableMeasurementEvents(instrument) };
        meter.SetMeasurementEventCallback<long>((instrument, bytes, _, _) => sizes.Add(instrument.Name == "diversify.index.bytes" ? bytes : 0));
        await using var db = GoodsDb.Open(new(Store.Sqlite), new()).With(Good.Many(123));
        meter.Start();
        await db.EnsureAsync();

        var status = await db.StatusAsync();
        var served = await db.Goods.Fuzzy(g => g.Stock.IsAbout(5, 8)).Take(3).ExplainAsync();
        var lacking = await db.Goods.Where(g => g.Notes == "").Fuzzy(g => g.Stock.IsAbout(5, 8)).Take(3).ExplainAsync();

        Assert.Equal((SearchIndexKind.Memory, true), (status.Kind, status.IsServing));
        Assert.Contains(status.Bytes!.Value, sizes);
        Assert.Equal((true, false), (served.UsedMemoryIndex, lacking.UsedMemoryIndex));
        Assert.Contains("memory index", served.ToString(), StringComparison.Ordinal);
        Assert.Contains("The memory index of Goods lacks Notes. Name it in HasMemoryIndex.", lacking.IndexAdvice, StringComparison.Ordinal);
        Assert.Equal(served.Rows.Select(row => row.Item), lacking.Rows.Select(row => row.Item));
    }

    [Theory, InlineData(Store.Sqlite), InlineData(Store.PostgreSql)]
    public async Task Migrations_add_and_remove_its_log_and_so_does_dropping_what_is_unused(Store store)
    {
        var database = new TestDatabase(store);
        await using GoodsDb plain = GoodsDb.Open(database, new(IsIndexed: false)).With(Good.Many(50)), db = GoodsDb.Open(database, new());
        Releases.Migrate(plain, db);
        var made = Releases.OurObjects(db);
        await db.EnsureAsync();
        await db.Database.DropUnusedSearchIndexesAsync();
        await db.CheckAsync();
        Assert.NotEmpty(made);
        Assert.Equal(made.Order(), Releases.OurObjects(db).Order());

        Releases.Migrate(db, plain);
        Assert.Empty(Releases.OurObjects(db));
        await db.CheckAsync(isServed: false);

        await db.EnsureAsync();
        await plain.Database.DropUnusedSearchIndexesAsync();
        Assert.Empty(Releases.OurObjects(db));
    }

    [Fact]
    public async Task Rows_in_several_segments_give_the_same_answers_before_and_after_they_are_packed_anew()
    {
        await using var db = GoodsDb.Open(new(Store.Sqlite), new()).With(Good.Many(100));
        db.Run("""
            WITH RECURSIVE n (i) AS (SELECT 101 UNION ALL SELECT i + 1 FROM n WHERE i < 70000)
            INSERT INTO Goods (Id, Tenant, Name, Size, Stock, Weight, Notes, MakerId)
            SELECT i, i % 2, printf('w%03d', i % 233), 'Small', i * i % 97, i % 1000 / 8.0, '', 1 + i % 7 FROM n
            """);
        await db.EnsureAsync();
        db.Run("UPDATE Goods SET Name = 'renamed', Stock = 40 WHERE Id % 7001 = 0; DELETE FROM Goods WHERE Id > 65000 AND Id % 2 = 0");
        await db.CheckAsync();
        var before = (await db.StatusAsync()).Bytes;

        await db.EnsureAsync();

        Assert.True((await db.StatusAsync()).Bytes < before);
        await db.CheckAsync();
    }

    [Theory, InlineData("maxAge"), InlineData("maxBytes")]
    public void A_limit_of_zero_is_refused_by_name(string name) => Assert.Throws<ArgumentOutOfRangeException>(
        name, () => new ModelBuilder().Entity<Good>().HasMemoryIndex(g => g.Stock, null, name == "maxAge" ? TimeSpan.Zero : null, name == "maxAge" ? null : 0));
}
