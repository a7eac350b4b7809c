using Diversify.Linq.Tests.Searching;
using Diversify.Linq.Tests.TextIndexing;

namespace Diversify.Linq.Tests.RelatedText;

public class ChinookTests
{
    private static readonly double[] Every = [2, 1, 1, 1.5, 1, 0.5, 1];

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task Answers_follow_raw_writes_to_every_related_table(Store store)
    {
        var seed = int.Parse(Environment.GetEnvironmentVariable("DIVERSIFY_SEED") ?? "1", provider: null);
        var rounds = int.Parse(Environment.GetEnvironmentVariable("DIVERSIFY_QUESTIONS") ?? "36", provider: null) / 3;
        var (random, corpus, byIndex) = (new Random(seed), new Corpus(seed), 0);
        var database = new TestDatabase(store).Seed<Music>(Chinook.Tracks(every: 2));
        await using var db = database.Open<Music>();
        await using var memory = database.Open<MemoryMusic>();
        await db.Database.EnsureSearchIndexesAsync();
        await memory.Database.EnsureSearchIndexesAsync();
        var tracks = await Chinook.LoadAsync(db);
        for (var round = 0; round < rounds; round++)
        {
            var (track, other) = (tracks[random.Next(tracks.Count)], tracks[random.Next(tracks.Count)]);
            var writes = Writes(track, other, $"{other.Name} zither{round}", newKey: 100_000 + round, store);
            foreach (var write in (FormattableString[])[writes[round % writes.Count], writes[^(1 + (round % writes.Count))]])
            {
                await db.Database.ExecuteSqlAsync(write);
            }

            if (round % 4 == 3)
            {
                await db.Database.EnsureSearchIndexesAsync();
            }

            tracks = await Chinook.LoadAsync(db);
            string?[] touched = [track.Album?.Artist.Name ?? "none", track.Genre.Name, track.Playlists.LastOrDefault()?.Name ?? "none", other.Name, other.Album?.Title ?? "none"];
            Question[] questions =
                [new($"zither{round} {touched[round % 3]}"), corpus.NewQuestion(touched), corpus.NewQuestion([.. tracks.Select(t => t.Name)])];
            foreach (var question in questions)
            {
                db.Tenant = random.Next(1, 3);
                var weights = question == questions[0] ? Every : [2, .. Every.Skip(1).Select(weight => random.Next(4) == 0 ? 0 : weight)];
                var report = await CheckAsync(db, tracks, question with { Weights = weights }, ignoresFilters: random.Next(6) == 0);

                Assert.False(report.Streamed(), report.IndexAdvice);
                byIndex += report.UsedTextIndex() ? 1 : 0;
            }

            // Where a filter hides related rows, the memory index leaves the search to SQL.
            var ignoresFilters = round % 2 == 0;
            var inMemory = await CheckAsync(memory, tracks, questions[0] with { Weights = Every }, ignoresFilters);
            Assert.True(inMemory.UsedMemoryIndex || !ignoresFilters, inMemory.IndexAdvice);
        }

        Assert.InRange(byIndex, rounds, 3 * rounds);
    }

    [Theory, ClassData(typeof(Providers))]
    public async Task Without_an_index_every_provider_gives_the_same(Store store)
    {
        var tracks = Chinook.Tracks(every: 20);
        await using var db = new TestDatabase(store).Seed<PlainMusic>(tracks).Open<PlainMusic>();
        foreach (var text in new[] { "iron maiden music", "alternative punk", "lied uber", "90's", "loud ro" })
        {
            Assert.True((await CheckAsync(db, tracks, new(text) { Weights = Every }, ignoresFilters: false)).Streamed());
        }
    }

    [Fact]
    public void A_list_gives_the_same_and_no_phrase_runs_from_one_value_into_the_next()
    {
        var tracks = Chinook.Tracks(every: 5);
        tracks[0].Album = null;
        foreach (var text in new[] { "guns and roses", "\"music music\"", "musicmusic", "\"heavy metal\" classic" })
        {
            var question = new Question(text) { Weights = Every, HasOperators = true };
            var page = tracks.AsQueryable().Search(text, question.With(Chinook.Fields(Every)))
                .Select(row => ValueTuple.Create(row.Item.TrackId, row.Score)).ToList();

            new NaiveSearch(Chinook.AsNaive(tracks, Every, tenant: null), question).AssertPage(page, skip: 0, int.MaxValue);
            Assert.Equal(text.Contains("music", StringComparison.Ordinal), page is []);
        }
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task A_hidden_word_finds_nothing_and_is_never_offered(Store store)
    {
        var tracks = Chinook.Tracks(every: 10);
        tracks[0].Playlists.Add(new() { PlaylistId = 99, Name = "Xylophones", Tenant = 2 });
        await using var db = new TestDatabase(store).Seed<Music>(tracks).Open<Music>();
        await db.Database.EnsureSearchIndexesAsync();
        var fields = Chinook.Fields(Every);
        foreach (var (tenant, rows, word) in new[] { (1, 0, null), (2, 1, "xylophones") })
        {
            db.Tenant = tenant;

            Assert.Equal(rows, await db.Tracks.Search("xylophones", fields).CountAsync());
            Assert.Equal(word, await db.Tracks.SuggestAsync("xylofhones", fields));
            Assert.Equal(word, (await db.Tracks.CompleteAsync("xyl", fields)).SingleOrDefault());
            Assert.Equal(
                rows == 1, (await db.Tracks.Search("xyl", fields).ExplainAsync()).ToString().Contains("xylophones", StringComparison.Ordinal));
        }
    }

    [Theory, ClassData(typeof(TextIndexStores))]
    public async Task A_band_is_found_whole_and_renaming_it_costs_one_entry(Store store)
    {
        await using var db = new TestDatabase(store).Seed<Music>(Chinook.Tracks()).Open<Music>();
        await db.Database.EnsureSearchIndexesAsync();
        var (tracks, fields) = (db.Tracks.IgnoreQueryFilters(), Chinook.Fields(Every).WithStopWords("and").RequireAllWords());
        Assert.Equal(42, await tracks.Search("guns and roses", fields).CountAsync());

        await db.Database.ExecuteSqlRawAsync("""UPDATE "Artist" SET "Name" = 'Pistols and Tulips' WHERE "Name" LIKE 'Guns N%';""");

        Assert.Equal(1, Assert.Single(await db.Database.GetSearchIndexStatusAsync()).RowsBehind);
        Assert.Equal((0, 42), (await tracks.Search("guns and roses", fields).CountAsync(), await tracks.Search("tulips and pistols", fields).CountAsync()));
    }

    [Fact]
    public async Task Streaming_a_large_table_warns_once_and_names_the_field()
    {
        var (database, warnings) = (new TestDatabase(Store.Sqlite).Seed<Music>(Chinook.Tracks(every: 500)), new List<string>());
        await using var db = new Music(database.Options<Music>().UseLoggerFactory(new WarningLog(warnings)).Options);
        var fields = TextSearch.For<Track>().Field(t => t.Name).Field(t => t.Titles.Select(x => x.Language));
        await db.Tracks.Search("love", fields).CountAsync();
        Assert.Empty(warnings);

        await db.Database.ExecuteSqlRawAsync("""
            WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 10000)
            INSERT INTO Track (TrackId, Name, GenreId, Tenant, Moods) SELECT 5000 + i, 'x', (SELECT min(GenreId) FROM Genre), 0, '[]' FROM n
            """);
        await db.Tracks.Search("love", fields).CountAsync();
        await db.Tracks.Search("hate", fields).CountAsync();

        Assert.EndsWith("add HasTextIndex(x => new { TitlesLanguage = x.Titles.Select(x => x.Language) }).", Assert.Single(warnings));
    }

    private static Task<Explanation<Scored<Track>>> CheckAsync(PlainMusic db, List<Track> tracks, Question question, bool ignoresFilters)
    {
        var (source, fields) = (ignoresFilters ? db.Tracks.IgnoreQueryFilters() : db.Tracks, question.With(Chinook.Fields(question.Weights)));
        return new NaiveSearch(Chinook.AsNaive(tracks, question.Weights, ignoresFilters ? null : db.Tenant), question)
            .CheckAsync(source, source.AsNoTracking().Search(question.Text, fields), question, fields, track => track.TrackId, (0, 10), isFiltered: true);
    }

    private static List<FormattableString> Writes(Track track, Track other, string text, int newKey, Store store)
    {
        var (id, album, artist, list) =
            (track.TrackId, track.AlbumId ?? 0, track.Album?.ArtistId ?? 0, track.Playlists.LastOrDefault()?.PlaylistId ?? 1);
        return
        [
            $"""UPDATE "Artist" SET "Name" = {text} WHERE "ArtistId" = {artist}""",
            $"""UPDATE "Genre" SET "Name" = {text} WHERE "GenreId" = {track.GenreId}""",
            $"""UPDATE "Playlist" SET "Name" = {text} WHERE "PlaylistId" = {list}""",
            $"""UPDATE "Artist" SET "IsDeleted" = NOT "IsDeleted" WHERE "ArtistId" = {artist}""",
            $"""UPDATE "Genre" SET "IsDeleted" = NOT "IsDeleted" WHERE "GenreId" = {track.GenreId}""",
            $"""UPDATE "Playlist" SET "Tenant" = ("Tenant" + 1) % 3 WHERE "PlaylistId" = {list}""",
            $"""UPDATE "Album" SET "ArtistId" = {other.Album?.ArtistId ?? artist}, "Title" = {text} WHERE "AlbumId" = {album}""",
            $"""DELETE FROM "Album" WHERE "AlbumId" = {album}""",
            $"""DELETE FROM "PlaylistTrack" WHERE "PlaylistId" = {list} AND "TrackId" % 3 = {id % 3}""",
            $"""INSERT INTO "PlaylistTrack" SELECT "PlaylistId", {other.TrackId} FROM "Playlist" WHERE "PlaylistId" > 9 ON CONFLICT DO NOTHING""",
            $"""DELETE FROM "Playlist" WHERE "PlaylistId" = {list} AND "PlaylistId" > 9""",
            $"""INSERT INTO "Title" VALUES ({newKey}, {id}, 'de', {text}), ({-newKey}, NULL, 'de', {text})""",
            $"""UPDATE "Title" SET "Language" = CASE "Language" WHEN 'de' THEN 'fr' ELSE 'de' END WHERE "TitleId" % 7 = {id % 7}""",
            $"""UPDATE "Title" SET "TrackId" = CASE WHEN "TitleId" % 4 = 0 THEN {id} END WHERE "TitleId" % 50 = {id % 5 * 10}""",
            store == Store.Sqlite
                ? (FormattableString)$"""REPLACE INTO "Title" SELECT "TitleId", {id}, "Language", "Text" FROM "Title" WHERE "TitleId" % 70 = 0"""
                : $"""UPDATE "Title" SET "TitleId" = -"TitleId", "Text" = {text} WHERE "TitleId" % 70 = 0 AND abs("TitleId") < 9999""",
            $"""UPDATE "Track" SET "AlbumId" = {other.Album?.AlbumId}, "GenreId" = {other.GenreId} WHERE "TrackId" = {id} AND {other.AlbumId != track.AlbumId}""",
            $"""UPDATE "Track" SET "Moods" = (SELECT "Moods" FROM "Track" WHERE "TrackId" = 182) WHERE "TrackId" % 50 = {id % 50} AND EXISTS (SELECT 1 FROM "Track" WHERE "TrackId" = 182)""",
            $"""DELETE FROM "Track" WHERE "TrackId" = {id}""",
        ];
    }
}
