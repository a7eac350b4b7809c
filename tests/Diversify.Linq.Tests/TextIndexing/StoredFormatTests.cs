namespace Diversify.Linq.Tests.TextIndexing;

/// <summary>Indexes of this version exist in users' databases. If this fails, raise IndexShape.Version.</summary>
public class StoredFormatTests
{
    [Theory, ClassData(typeof(IndexingStores))]
    public async Task Version_2_stores_these_words_tokens_and_classes(Store store)
    {
        using var notes = new Notebook(store, rows: 1);
        notes.Run("""
            UPDATE "Notes" SET "Name" = 'Café CAFÉ', "Body" = 'cafeteria, 42';
            INSERT INTO "Notes" ("Number", "Name", "Body") VALUES (2, 'Ωμέγα 東京', NULL), (3, '', 'a a a a a a a b 42')
            """);

        await notes.EnsureAsync();

        // Body comes before Name. A class is a field, then the steps of the count and of the field's length.
        Assert.Equal(["0 3 11 5"], Lines($"SELECT totals FROM {notes.State}"));
        Assert.Equal(
            ["1 cafeteria 42 |cafe cafe ", "2 |ωμεγα 東 京 ", "3 a a a a a a a b 42 |"],
            Lines($"""SELECT {(store == Store.Sqlite ? "id" : "key")} || ' ' || words FROM {notes.Part("rows")}"""));
        Assert.Equal(
            [
                "42 001:1 006:1 ", "__caf 001111:1 ", "a 056:1 ", "b 006:1 ", "cafe 111:1 ", "cafeteria 001:1 ",
                "ωμεγα 102:1 ", "京 102:1 ", "東 102:1 ",
            ],
            Lines($"""SELECT word || ' ' || classes FROM {notes.Part("words")}"""));
        Assert.Equal(
            [
                "1 42", "1 _001111___caf", "1 _001_42", "1 _001_cafeteria", "1 _111_cafe",
                "1 __caf", "1 cafe", "1 cafeteria",
                "2 _102_ωμεγα", "2 _102_京", "2 _102_東", "2 ωμεγα", "2 京", "2 東",
                "3 42", "3 _006_42", "3 _006_b", "3 _056_a", "3 a", "3 b",
            ],
            Lines(store == Store.Sqlite
                ? $"""
                  CREATE VIRTUAL TABLE temp.terms USING fts5vocab(main, {notes.Part("tokens")}, instance);
                  SELECT doc || ' ' || term FROM terms
                  """
                : $"""SELECT key || ' ' || unnest(tsvector_to_array(tokens)) FROM {notes.Part("rows")}"""));

        List<string> Lines(string sql) =>
            [.. notes.Db.Database.SqlQueryRaw<string>(sql).ToList().Order(StringComparer.Ordinal)];
    }
}
