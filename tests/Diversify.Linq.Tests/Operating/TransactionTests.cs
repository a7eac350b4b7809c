using System.Transactions;
using Diversify.Linq.Tests.Planning;
using Diversify.Linq.Tests.TextIndexing;
using IsolationLevel = System.Data.IsolationLevel;

namespace Diversify.Linq.Tests.Operating;

public class TransactionTests
{
    public static MatrixTheoryData<Store, string> Beginnings =>
        new([Store.Sqlite, Store.PostgreSql, Store.MariaDb, Store.DuckDb], ["EF", "SQL"]);

    [Theory, MemberData(nameof(Beginnings))]
    [InlineData(Store.Sqlite, "driver"), InlineData(Store.PostgreSql, "driver"), InlineData(Store.PostgreSql, "scope")]
    public async Task However_it_was_begun_every_operator_works_in_it_and_learns_nothing(Store store, string begunBy)
    {
        await using var db = Ledger.Create(store).Open<Ledger>();
        using (begunBy == "scope" ? new TransactionScope(TransactionScopeAsyncFlowOption.Enabled) : null)
        {
            await db.Database.OpenConnectionAsync();
            var connection = db.Database.GetDbConnection();
            using IDisposable? transaction =
                begunBy == "EF" ? db.Database.BeginTransaction() : begunBy == "driver" ? connection.BeginTransaction() : null;
            _ = begunBy == "SQL" ? Notebook.Run(connection, "BEGIN") : null;
            await db.Stocks.Where(s => s.Id == 1).ExecuteDeleteAsync();

            foreach (var query in Ledger.Operators.Values)
            {
                await query(db.Stocks);
            }

            Assert.Null(KnownFacts.Of<Stock>(db).Facts.Rows);
            Assert.Equal(Ledger.Rows - 1, await db.Stocks.CountAsync());
            _ = begunBy == "SQL" ? Notebook.Run(connection, "ROLLBACK") : null;
        }

        // The connection is still open, and now in no transaction.
        await Ledger.Near(db.Stocks).Take(5).ExplainAsync();
        Assert.NotNull(KnownFacts.Of<Stock>(db).Facts.Sample);
        Assert.Equal(Ledger.Rows, await db.Stocks.CountAsync());
    }

    [Theory, InlineData(Store.PostgreSql), InlineData(Store.MariaDb)]
    public async Task Two_serializable_transactions_on_different_rows_both_commit(Store store)
    {
        var database = Ledger.Create(store);
        await using var first = database.Open<Ledger>();
        await using var second = database.Open<Ledger>();
        await first.Database.ExecuteSqlRawAsync(store == Store.MariaDb ? "ANALYZE TABLE Stocks" : "ANALYZE");
        second.Database.SetCommandTimeout(5);
        await using var one = await first.Database.BeginTransactionAsync(IsolationLevel.Serializable);
        await using var other = await second.Database.BeginTransactionAsync(IsolationLevel.Serializable);

        foreach (var db in (Ledger[])[first, second, first, second])
        {
            KnownFacts.Of<Stock>(db).CheckAfter(TimeSpan.Zero);
            Assert.NotEmpty(await db.Stocks.Where(s => s.Id < 9).Fuzzy(s => s.Price.IsAbout(20, 50)).Take(3).ToListAsync());
        }

        foreach (var (db, id) in new[] { (second, 9_001), (first, 9_002) })
        {
            db.Add(new Stock { Id = id });
            await db.SaveChangesAsync();
        }

        await one.CommitAsync();
        await other.CommitAsync();
        Assert.Equal(Ledger.Rows + 2, await first.Stocks.CountAsync());
    }

    [Fact]
    public async Task A_lock_on_a_partition_that_the_query_does_not_read_holds_nothing_up()
    {
        var database = Ledger.Create(Store.PostgreSql);
        await using var db = database.Open<Ledger>();
        await using var locker = database.Open<Ledger>();
        await db.Database.ExecuteSqlRawAsync("""
            ALTER TABLE "Stocks" RENAME TO loaded; CREATE TABLE "Stocks" (LIKE loaded) PARTITION BY RANGE ("Id");
            CREATE TABLE low PARTITION OF "Stocks" FOR VALUES FROM (0) TO (100); CREATE TABLE high PARTITION OF "Stocks" DEFAULT;
            INSERT INTO "Stocks" SELECT * FROM loaded
            """);
        await using var held = await locker.Database.BeginTransactionAsync();
        await locker.Database.ExecuteSqlRawAsync("LOCK high");
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(20));

        var report = await db.Stocks.Where(s => s.Id > 0 && s.Id < 9).Fuzzy(s => s.Price.IsAbout(21, 50)).Take(1).ExplainAsync(patience.Token);

        Assert.Equal(3, Assert.Single(report.Rows).Item.Id);
    }

    [Fact]
    public async Task A_scope_that_the_connection_does_not_enlist_in_is_no_transaction()
    {
        using var notes = new Notebook(Store.PostgreSql);
        await using var db = notes.Open(";Enlist=false");
        using (new TransactionScope(TransactionScopeAsyncFlowOption.Enabled))
        {
            notes.Run($"DROP TABLE {notes.State}");
            await db.Database.EnsureSearchIndexesAsync();
            await Answers.ComeFromTheIndexAsync(db.Notes, Note.Fields);
        }

        Assert.Equal(0, notes.PendingRows);
    }

    [Fact]
    public async Task A_search_without_its_index_leaves_the_transaction_usable()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);
        notes.Run($"DROP TABLE {notes.State}");
        await using var stranger = notes.Open(notes.Role("SELECT ON \"Notes\""));
        foreach (var db in (NotesContext[])[notes.Db, stranger])
        {
            await using var transaction = await db.Database.BeginTransactionAsync();
            await Answers.AreStreamedAsync(db.Notes, Note.Fields);
            await transaction.CommitAsync();
        }

        await notes.EnsureAsync();
        await using var refused = await stranger.Database.BeginTransactionAsync();
        Assert.Contains("Grant SELECT", (await stranger.Notes.Search("w007", Note.Fields).ExplainAsync()).IndexAdvice, StringComparison.Ordinal);
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task Writes_that_were_searched_and_rolled_back_leave_no_trace(Store store)
    {
        using var notes = await Notebook.BuiltAsync(store);
        notes.Write();
        await using (await notes.Db.Database.BeginTransactionAsync())
        {
            await notes.Db.Notes.Where(n => n.Number < 30).ExecuteUpdateAsync(set => set.SetProperty(n => n.Body, "fresh"));
            await notes.AssertIndexedAsync();
        }

        notes.Run("""UPDATE "Notes" SET "Body" = 'w011' WHERE "Number" > 665""");
        await notes.AssertKeepsUpAsync();
    }
}
