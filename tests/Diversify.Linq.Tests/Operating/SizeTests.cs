using Diversify.Linq.Tests.TextIndexing;

namespace Diversify.Linq.Tests.Operating;

/// <summary>The process has a heap of 1 GiB, which these share with no other test.</summary>
[CollectionDefinition(DisableParallelization = true)]
public class SizeTestsRunAlone;

[Collection(typeof(SizeTestsRunAlone))]
public class SizeTests
{
    [Theory, ClassData(typeof(IndexingStores))]
    public async Task Three_hundred_rows_of_a_megabyte_are_searched_and_taken_in(Store store)
    {
        using var notes = await Notebook.BuiltAsync(store);
        await using var retrying = Releases.Open(store, Releases.New, notes.Address, retries: true);

        // Long words keep the test quick, and the bytes are the same.
        await WriteLongRowsAsync(notes, rows: 300, string.Concat(Enumerable.Range(0, 10_000).Select(i => $"{new string('x', 97)}{i % 50:00} ")));

        Assert.Equal(SearchIndexState.Behind, notes.Status.State);
        Assert.Equal(Note.Many(Note.Enough).Count(n => n.Name.StartsWith("w099", StringComparison.Ordinal)), await CountAsync(notes.Db, "w099"));
        await retrying.Database.EnsureSearchIndexesAsync();
        Assert.Equal((true, 0), (notes.Status.IsServing, notes.PendingRows));
        Assert.Equal(300, await notes.Db.Notes.Search($"{new string('x', 97)}07", Note.Fields).CountAsync());
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task A_long_row_is_read_only_if_it_holds_a_typed_word(Store store)
    {
        using var notes = await Notebook.BuiltAsync(store);
        await WriteLongRowsAsync(notes, rows: 3, $"aardvark {string.Concat(Enumerable.Range(0, 15_000).Select(i => $"m{i} "))} zebra");
        var all = Note.Fields.RequireAllWords();
        for (var round = 0; round < 2; round++)
        {
            var report = await notes.Db.Notes.Search("w099", Note.Fields).Take(50).ExplainAsync();

            Assert.Equal(report.Rows.Count, report.Statements.Where(sent => sent.Purpose == "read the candidates").Sum(sent => sent.RowsRead));
            Assert.Equal([1, 2, 3], await notes.Db.Notes.Search("zebra aardvark", all).Take(5).Select(row => row.Item.Number).ToListAsync());
            Assert.Equal(3, await notes.Db.Notes.Search("zebra aardvark", all).CountAsync());
            Assert.Equal(3, await notes.Db.Notes.Search("zebra aardvark", Note.Fields).CountAsync());
            await notes.EnsureAsync();
        }
    }

    [Theory, ClassData(typeof(IndexingStores))]
    public async Task A_backlog_is_loaded_once_and_then_only_new_writes_are_read(Store store)
    {
        using var notes = new Notebook(store, rows: 3_000);
        async Task<long> ChangedRowsReadAsync()
        {
            await using var db = notes.Open();
            var report = await db.Notes.Search("w007", Note.Fields).Take(3).ExplainAsync();
            Assert.Null(report.IndexAdvice);
            return report.Statements.Where(sent => sent.Purpose == "read changed rows").Sum(sent => sent.RowsRead);
        }

        Assert.Equal(3_000, (await Task.WhenAll(Enumerable.Range(0, 16).Select(_ => Task.Run(ChangedRowsReadAsync)))).Sum());
        for (var number = 1; number <= 20; number++)
        {
            notes.Run($"""UPDATE "Notes" SET "Name" = 'fresh {number}' WHERE "Number" = {number % 7} + 1""");
            Assert.Equal(1, await ChangedRowsReadAsync());
        }

        await Answers.ComeFromTheIndexAsync(notes.Db.Notes, Note.Fields);
    }

    private static Task<int> CountAsync(NotesContext db, string text) => db.Notes.Search(text, Releases.NameOnly).CountAsync();

    private static Task<int> WriteLongRowsAsync(Notebook notes, int rows, string body) =>
        notes.Db.Notes.Where(n => n.Number <= rows).ExecuteUpdateAsync(set => set.SetProperty(n => n.Body, body));
}
