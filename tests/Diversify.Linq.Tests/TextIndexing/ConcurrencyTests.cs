using System.Data;

namespace Diversify.Linq.Tests.TextIndexing;

public class ConcurrencyTests
{
    [Theory, ClassData(typeof(IndexingStores))]
    public async Task A_committed_row_is_found_by_its_words_while_others_write_and_refresh(Store store)
    {
        using var notes = await Notebook.BuiltAsync(store);
        var role = store == Store.Sqlite ? "" : notes.Role("ALL ON \"Notes\"");
        var writers = Task.WhenAll(Enumerable.Range(1, 3).Select(number => Task.Run(() => WriteAsync(number))));

        await Task.WhenAll(writers, Task.Run(RefreshAsync), Task.Run(RefreshAsync));

        await notes.AssertKeepsUpAsync();

        async Task WriteAsync(int number)
        {
            await using var raw = notes.Connect(role);
            await using var db = notes.Open();
            for (var round = 10; round < 35; round++)
            {
                Notebook.Run(raw, $"""UPDATE "Notes" SET "Name" = 'r{number}x{round}' WHERE "Number" = {number}""");
                Assert.Equal([number], await FoundAsync(db, $"r{number}x{round}"));
                Assert.Empty(await FoundAsync(db, $"r{number}x{round - 1:00}"));
            }
        }

        async Task RefreshAsync()
        {
            await using var db = notes.Open();
            while (!writers.IsCompleted)
            {
                await db.Database.EnsureSearchIndexesAsync();
                await Task.Delay(15);
            }
        }
    }

    [Fact]
    public async Task Writers_wait_neither_for_each_other_nor_for_a_refresh_and_a_late_commit_is_kept()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);
        var impatient = notes.Role("ALL ON \"Notes\"") + ";Options=-c lock_timeout=1000";
        await using var slow = notes.Connect(impatient);
        await using var quick = notes.Connect(impatient);

        Notebook.Run(slow, """BEGIN; UPDATE "Notes" SET "Name" = 'fresh' WHERE "Number" = 1""");
        notes.Write(quick);
        await using (var refresh = await notes.Db.Database.BeginTransactionAsync())
        {
            await notes.EnsureAsync();
            Notebook.Run(quick, """UPDATE "Notes" SET "Name" = 'fresh w011' WHERE "Number" IN (2, 7)""");
            await refresh.CommitAsync();
        }

        await notes.AssertKeepsUpAsync();
        Notebook.Run(slow, "COMMIT");
        await notes.AssertKeepsUpAsync();
    }

    [Fact]
    public async Task A_snapshot_keeps_its_answers_across_a_refresh()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);
        await using var past = notes.Open();
        await using var snapshot = await past.Database.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        await Answers.ComeFromTheIndexAsync(past.Notes, Note.Fields);

        notes.Write();
        await notes.AssertKeepsUpAsync();

        Assert.Empty(await FoundAsync(past, "fresh"));
        await Answers.ComeFromTheIndexAsync(past.Notes, Note.Fields);
        await notes.AssertIndexedAsync();
    }

    [Fact]
    public async Task A_snapshot_is_not_given_the_newer_text_that_another_search_read()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);
        notes.Write();
        await using var past = notes.Open();
        await using var snapshot = await past.Database.BeginTransactionAsync(IsolationLevel.RepeatableRead);
        await past.Notes.CountAsync();
        var log = new SqlLog
        {
            BeforeStatement = _ => notes.Run("""UPDATE "Notes" SET "Name" = 'newer' WHERE "Number" = 7"""),
        };
        await using var racing = new NotesContext(
            new TestDatabase(Store.PostgreSql).Options<NotesContext>(log).UseNpgsql(notes.Address).Options);

        await FoundAsync(racing, "fresh");

        await Answers.ComeFromTheIndexAsync(past.Notes, Note.Fields);
    }

    internal static Task<List<int>> FoundAsync(NotesContext db, string text) =>
        db.Notes.Search(text, Note.Fields.WithoutTypos()).Take(50).Select(row => row.Item.Number).ToListAsync();
}
