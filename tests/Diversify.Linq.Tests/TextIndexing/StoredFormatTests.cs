namespace Diversify.Linq.Tests.TextIndexing;

/// <summary>Indexes of this version exist in users' databases. If this fails, raise IndexShape.Version.</summary>
public class StoredFormatTests
{
    [Theory, ClassData(typeof(IndexingStores))]
    public async Task Version_3_stores_these_words_tokens_and_classes(Store store)
    {
        using var notes = new Notebook(store, rows: 1);
        notes.Run("""
            UPDATE "Notes" SET "Name" = 'Café CAFÉ', "Body" = 'cafeteria, 20-24';
            INSERT INTO "Notes" ("Number", "Name", "Body") VALUES (2, 'Ωμέγα 東京', NULL), (3, '', 'a a a a a a a b 2024')
            """);

        await notes.EnsureAsync();

        // Body comes before Name. A class is a field, then the steps of the count and of the field's length.
        Assert.Equal(["0 3 12 5"], Lines($"SELECT totals FROM {notes.State}"));
        Assert.Equal(
            [
                $"1 cafeteria 20 2024,2024_20_2d24,24 {Whole("cafeteria2024")};|cafe cafe_café,cafe cafe_café,{Whole("cafecafe")};",
                $"2 |ωμεγα ωμεγα_ωμέγα,東 京 {Whole("ωμεγα東京")};",
                $"3 a a a a a a a b 2024 {Whole("aaaaaaab2024")};|",
            ],
            Lines($"""SELECT {(store == Store.Sqlite ? "id" : "key")} || ' ' || words FROM {notes.Part("rows")}"""));
        Assert.Equal(
            [
                "20 002:1 ", "2024 002:1 006:1 ", "2024_20_2d24 002:1 ", "24 002:1 ",
                "__caf 002111:1 ", "a 056:1 ", "b 006:1 ", "cafe 111:1 ", "cafe_café 111:1 ",
                "cafeteria 002:1 ", "ωμεγα 102:1 ", "ωμεγα_ωμέγα 102:1 ", "京 102:1 ", "東 102:1 ",
            ],
            Lines($"""SELECT word || ' ' || classes FROM {notes.Part("words")}"""));
        Assert.Equal(
            new[]
            {
                "1 20", "1 24", "1 2024", "1 2024_20_2d24",
                "1 __caf", "1 cafe", "1 cafe_café", "1 cafeteria", $"1 {Whole("cafeteria2024")}", $"1 {Whole("cafecafe")}",
                "1 _002111___caf", "1 _002_20", "1 _002_24", "1 _002_2024", "1 _002_cafeteria", "1 _111_cafe",
                "2 _102_ωμεγα", "2 _102_京", "2 _102_東", "2 ωμεγα", "2 ωμεγα_ωμέγα", "2 京", "2 東", $"2 {Whole("ωμεγα東京")}",
                "3 2024", "3 _006_2024", "3 _006_b", "3 _056_a", "3 a", "3 b", $"3 {Whole("aaaaaaab2024")}",
            }.Order(StringComparer.Ordinal),
            Lines(store == Store.Sqlite
                ? $"""
                  CREATE VIRTUAL TABLE temp.terms USING fts5vocab(main, {notes.Part("tokens")}, instance);
                  SELECT doc || ' ' || term FROM terms
                  """
                : $"""SELECT key || ' ' || unnest(tsvector_to_array(tokens)) FROM {notes.Part("rows")}"""));

        // The middle of a 64-bit FNV-1a hash.
        static string Whole(string letters) =>
            $"___{(uint)(letters.Aggregate(0xCBF29CE484222325, (hash, letter) => (hash ^ letter) * 0x100000001B3) >> 16):x}";

        List<string> Lines(string sql) =>
            [.. notes.Db.Database.SqlQueryRaw<string>(sql).ToList().Order(StringComparer.Ordinal)];
    }
}
