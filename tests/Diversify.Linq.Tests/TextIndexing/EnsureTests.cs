using System.Data;
using System.Data.Common;
using System.Transactions;
using IsolationLevel = System.Data.IsolationLevel;

namespace Diversify.Linq.Tests.TextIndexing;

public class EnsureTests
{
    [Theory]
    [InlineData(Store.Sqlite, ";Mode=ReadOnly")]
    [InlineData(Store.PostgreSql, ";Options=-c default_transaction_read_only=on")]
    public async Task It_writes_nothing_when_there_is_nothing_to_do(Store store, string readOnly)
    {
        using var notes = await Notebook.BuiltAsync(store);
        notes.Run("""UPDATE "Notes" SET "Name" = "Name" """);
        await using var db = notes.Open(readOnly);
        var reports = new List<SearchIndexProgress>();

        await db.Database.EnsureSearchIndexesAsync(new Listener(reports.Add));

        Assert.Empty(reports);
        await Answers.ComeFromTheIndexAsync(db.Notes, Note.Fields);
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task It_reports_progress_and_keeps_what_it_did_before_it_was_cancelled(Store store)
    {
        using var notes = new Notebook(store);
        using var stop = new CancellationTokenSource();
        var stopper = new Listener(report => (report.RowsDone > 0 ? stop : null)?.Cancel());
        var reports = new List<SearchIndexProgress>();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(
            () => notes.Db.Database.EnsureSearchIndexesAsync(stopper, stop.Token));
        var left = notes.PendingRows;
        await notes.AssertIndexedAsync();
        await notes.Db.Database.EnsureSearchIndexesAsync(new Listener(reports.Add));

        Assert.InRange(left, 1, Note.Enough - 1);
        Assert.Equal([new("Notes", 0, left), new("Notes", left, left)], reports);
        Assert.Equal(ConnectionState.Closed, notes.Db.Database.GetDbConnection().State);
        await notes.AssertIndexedAsync();
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task It_is_undone_with_the_callers_transaction(Store store)
    {
        using var notes = await Notebook.BuiltAsync(store);
        await using (await notes.Db.Database.BeginTransactionAsync())
        {
            await notes.Db.Notes.Where(n => n.Number == 7).ExecuteDeleteAsync();
            await notes.EnsureAsync();
            await notes.AssertIndexedAsync();
        }

        await notes.AssertIndexedAsync();
        notes.Write();
        await notes.AssertKeepsUpAsync();
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task A_caller_who_commits_after_it_failed_keeps_no_half_of_a_batch(Store store)
    {
        using var notes = await Notebook.BuiltAsync(store);
        notes.Write();
        var words = notes.Part("words");
        notes.Run(store == Store.Sqlite
            ? $"CREATE TRIGGER trap BEFORE INSERT ON {words} WHEN new.word = 'fresh' BEGIN SELECT RAISE(ABORT, 'trap'); END"
            : $"ALTER TABLE {words} ADD CONSTRAINT trap CHECK (word <> 'fresh')");

        await using (var transaction = await notes.Db.Database.BeginTransactionAsync())
        {
            await Assert.ThrowsAnyAsync<DbException>(notes.EnsureAsync);
            await notes.AssertIndexedAsync();
            await transaction.CommitAsync();
        }

        notes.Run(store == Store.Sqlite ? "DROP TRIGGER trap" : $"ALTER TABLE {words} DROP CONSTRAINT trap");
        await notes.AssertKeepsUpAsync();
    }

    [Fact]
    public async Task It_refuses_to_create_the_index_from_an_old_snapshot_but_refreshes_in_one()
    {
        using var notes = new Notebook(Store.PostgreSql);
        using (var scope = new TransactionScope(TransactionScopeAsyncFlowOption.Enabled))
        {
            await notes.EnsureAsync();
            scope.Complete();
        }

        Assert.Equal(0, notes.PendingRows);
        notes.Run($"DROP TABLE {notes.State}");
        await using var transaction = await notes.Db.Database.BeginTransactionAsync(IsolationLevel.RepeatableRead);

        var error = await Assert.ThrowsAsync<InvalidOperationException>(notes.EnsureAsync);

        Assert.Contains("outside a transaction", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_retrying_strategy_tries_it_again()
    {
        using var notes = new Notebook(Store.PostgreSql);
        notes.Run($"""
            CREATE SEQUENCE tries;
            CREATE FUNCTION fail_once() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
              IF nextval('tries') = 1 THEN RAISE serialization_failure; END IF; RETURN NULL; END $$;
            CREATE TRIGGER trap AFTER UPDATE ON {notes.State} EXECUTE FUNCTION fail_once()
            """);
        var options = new TestDatabase(Store.PostgreSql).Options<NotesContext>()
            .UseNpgsql(notes.Address, npgsql => npgsql.EnableRetryOnFailure());
        await using var db = new NotesContext(options.Options);

        await db.Database.EnsureSearchIndexesAsync();

        Assert.Equal(0, notes.PendingRows);
        await Answers.ComeFromTheIndexAsync(db.Notes, Note.Fields);
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task Several_at_once_create_and_build_one_index(Store store)
    {
        using var notes = new Notebook(store, rows: 2_000);
        notes.Run($"DROP TABLE {notes.State}");

        await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(async () =>
        {
            await using var db = notes.Open();
            await db.Database.EnsureSearchIndexesAsync();
        })));

        Assert.Equal(0, notes.PendingRows);
        await notes.AssertIndexedAsync();
    }
}
