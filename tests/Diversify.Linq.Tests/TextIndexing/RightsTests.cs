namespace Diversify.Linq.Tests.TextIndexing;

public class RightsTests
{
    private const string OddRowsOnly = """
        ALTER TABLE "Notes" ENABLE ROW LEVEL SECURITY;
        CREATE POLICY odd ON "Notes" USING ("Number" % 2 <> 0)
        """;

    [Fact]
    public async Task Row_level_security_hides_rows_and_their_words()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);
        notes.Run(OddRowsOnly);
        notes.Run("""UPDATE "Notes" SET "Name" = 'secret' WHERE "Number" = 2""");
        await using var user = notes.Open(notes.Role("SELECT ON ALL TABLES IN SCHEMA public"));
        var odd = (await ConcurrencyTests.FoundAsync(notes.Db, "w007")).FindAll(number => number % 2 != 0);

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => user.Database.EnsureSearchIndexesAsync());

        Assert.Contains("BYPASSRLS", error.Message, StringComparison.Ordinal);
        for (var round = 0; round < 2; round++)
        {
            Assert.Equal(odd.Order(), (await ConcurrencyTests.FoundAsync(user, "w007")).Order());
            Assert.Null(await user.Notes.SuggestAsync("secrte", Note.Fields));
            Assert.Equal("secret", await notes.Db.Notes.SuggestAsync("secrte", Note.Fields));
            await notes.EnsureAsync();
        }
    }

    [Fact]
    public async Task Under_row_level_security_scores_are_those_of_the_visible_rows_whatever_others_write()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);
        notes.Run(OddRowsOnly);
        await using var user = notes.Open(notes.Role("SELECT ON \"Notes\""));
        var expected = Note.Many(Note.Enough).Where(note => note.Number % 2 != 0).AsQueryable().Search("w007 c3", Note.Fields).Take(9);

        await AssertUnmovedAsync();
        notes.Run("""UPDATE "Notes" SET "Name" = 'w007 w007 and many more words' WHERE "Number" % 2 = 0""");
        await AssertUnmovedAsync();
        await notes.EnsureAsync();
        await AssertUnmovedAsync();

        async Task AssertUnmovedAsync()
        {
            var report = await user.Notes.Search("w007 c3", Note.Fields).Take(9).ExplainAsync();
            Assert.Equal(expected.Select(row => row.Score), report.Rows.Select(row => row.Score));
            Assert.Contains("row-level security", report.IndexAdvice, StringComparison.Ordinal);
            Assert.DoesNotContain(report.Statements, statement => statement.Purpose == "read changed rows");
        }
    }

    [Fact]
    public async Task A_trigger_whose_owner_has_lost_the_log_fails_no_write_and_is_repaired()
    {
        using var notes = await Notebook.BuiltAsync(Store.PostgreSql);
        notes.Run($"""ALTER FUNCTION "{notes.Hooks}_watch0" OWNER TO {notes.Role("USAGE ON SCHEMA public").Split('=')[1]}""");

        notes.Write();

        await notes.AssertNeedsRepairAsync();
    }

    [Fact]
    public async Task An_owner_who_sees_only_some_rows_leaves_the_index_unbuilt()
    {
        using var notes = new Notebook(Store.PostgreSql);
        var owner = notes.Role("ALL ON SCHEMA public");
        notes.Run($"""
            {OddRowsOnly};
            ALTER TABLE "Notes" FORCE ROW LEVEL SECURITY, OWNER TO {owner.Split('=')[1]};
            DROP FUNCTION "{notes.Hooks}_watch0" CASCADE
            """);
        await using var db = notes.Open(owner);

        await Assert.ThrowsAsync<InvalidOperationException>(() => db.Database.EnsureSearchIndexesAsync());

        await notes.AssertNeedsRepairAsync();
    }

    [Fact]
    public async Task A_role_that_owns_nothing_can_take_in_a_large_backlog()
    {
        using var notes = new Notebook(Store.PostgreSql);
        notes.Run($"""INSERT INTO {notes.Log} (source, k0) SELECT 0, '7' FROM generate_series(1, 50001)""");
        await using var db = notes.Open(notes.Role("SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public"));

        await db.Database.EnsureSearchIndexesAsync();

        Assert.Equal(0, notes.PendingRows);
        await Answers.ComeFromTheIndexAsync(db.Notes, Note.Fields);
    }
}
