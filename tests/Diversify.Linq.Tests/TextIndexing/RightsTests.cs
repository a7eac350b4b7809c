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
    public async Task An_owner_who_sees_only_some_rows_leaves_the_index_unbuilt()
    {
        using var notes = new Notebook(Store.PostgreSql);
        var owner = notes.Role("ALL ON SCHEMA public");
        notes.Run($"""
            {OddRowsOnly};
            ALTER TABLE "Notes" FORCE ROW LEVEL SECURITY, OWNER TO {owner.Split('=')[1]};
            DROP FUNCTION "_diversify_Notes_watch0" CASCADE;
            DROP TABLE {Notebook.State}, {Notebook.Pending}, "_diversify_Notes_rows", "_diversify_Notes_words"
            """);
        await using var db = notes.Open(owner);

        await Assert.ThrowsAsync<InvalidOperationException>(() => db.Database.EnsureSearchIndexesAsync());

        await notes.AssertNeedsRepairAsync();
    }

    [Fact]
    public async Task A_role_that_owns_nothing_can_take_in_a_large_backlog()
    {
        using var notes = new Notebook(Store.PostgreSql);
        notes.Run($"""INSERT INTO {Notebook.Pending} (k0) SELECT '7' FROM generate_series(1, 50001)""");
        await using var db = notes.Open(notes.Role("SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public"));

        await db.Database.EnsureSearchIndexesAsync();

        Assert.Equal(0, notes.PendingRows);
        await Answers.ComeFromTheIndexAsync(db.Notes, Note.Fields);
    }
}
