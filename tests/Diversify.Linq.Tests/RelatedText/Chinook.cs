using Diversify.Linq.Tests.Searching;
using Microsoft.Data.Sqlite;

namespace Diversify.Linq.Tests.RelatedText;

/// <summary>The rows of the Chinook database, by Luis Rocha, and what the definition makes of them.</summary>
internal static class Chinook
{
    private static readonly string[] Moods = ["calm", "loud and fast", "sad", "Rock-steady"];

    public static TextSearch<Track> Fields(params double[] weights) => new Func<TextSearch<Track>, double, TextSearch<Track>>[]
    {
        (all, weight) => all.Field(t => t.Name, weight),
        (all, weight) => all.Field(t => t.Moods, weight),
        (all, weight) => all.Field(t => t.Album.Title, weight),
        (all, weight) => all.Field(t => t.Album.Artist.Name, weight),
        (all, weight) => all.Field(t => t.Genre.Name, weight),
        (all, weight) => all.Field(t => t.Playlists.Select(p => p.Name), weight),
        (all, weight) => all.Field(t => t.Titles.Where(x => x.Language == "de").Select(x => x.Text), weight),
    }.Zip(weights).Where(field => field.Second > 0).Aggregate(TextSearch.For<Track>(), (all, field) => field.First(all, field.Second));

    /// <summary>Every nth track, with all that it reaches.</summary>
    public static List<Track> Tracks(int every = 1)
    {
        using var file = new SqliteConnection($"Data Source={DataFiles.Shared("chinook.sqlite")};Mode=ReadOnly;Pooling=false");
        file.Open();
        Dictionary<int, T> Read<T>(string sql, Func<SqliteDataReader, T> make)
        {
            using var reader = new SqliteCommand(sql, file).ExecuteReader();
            return reader.Cast<object>().ToDictionary(_ => reader.GetInt32(0), _ => make(reader));
        }

        var artists = Read("SELECT * FROM Artist", row => new Artist { ArtistId = row.GetInt32(0), Name = row.GetString(1), IsDeleted = row.GetInt32(0) % 7 == 0 });
        var albums = Read(
            "SELECT * FROM Album", row => new Album { AlbumId = row.GetInt32(0), Title = row.GetString(1), Artist = artists[row.GetInt32(2)] });
        var genres = Read("SELECT * FROM Genre", row => new Genre { GenreId = row.GetInt32(0), Name = row.GetString(1), IsDeleted = row.GetInt32(0) % 4 == 0 });
        var lists = Read("SELECT * FROM Playlist", row => new Playlist { PlaylistId = row.GetInt32(0), Name = row.GetString(1), Tenant = row.GetInt32(0) % 3 });
        var tracks = Read($"SELECT TrackId, Name, AlbumId, GenreId FROM Track WHERE TrackId % {every} = 0", row => new Track
        {
            TrackId = row.GetInt32(0),
            Name = row.GetString(1),
            Album = albums[row.GetInt32(2)],
            Genre = genres[row.GetInt32(3)],
            Tenant = row.GetInt32(0) % 11 == 0 ? 2 : 0,
            Moods = [.. Moods.Where((_, place) => row.GetInt32(0) % (13 + place) == 0)],
        });
        Read($"SELECT rowid, PlaylistId, TrackId FROM PlaylistTrack WHERE TrackId % {every} = 0", row =>
        {
            tracks[row.GetInt32(2)].Playlists.Add(lists[row.GetInt32(1)]);
            return row;
        });
        foreach (var track in tracks.Values.Where(track => track.TrackId % 5 == 0))
        {
            track.Titles.Add(
                new() { TitleId = track.TrackId, Language = track.TrackId % 2 == 0 ? "de" : "fr", Text = $"Lied über {track.Album.Title}" });
        }

        return [.. tracks.Values];
    }

    public static Task<List<Track>> LoadAsync(PlainMusic db) => db.Tracks.IgnoreQueryFilters().AsNoTracking().AsSplitQuery()
        .Include(t => t.Album.Artist).Include(t => t.Genre).Include(t => t.Playlists).Include(t => t.Titles).OrderBy(t => t.TrackId).ToListAsync();

    /// <param name="tracks">All of them.</param>
    /// <param name="weights">Of the fields, with 0 for one that is not searched.</param>
    /// <param name="tenant">Null if no filter applies.</param>
    public static List<NaiveRow> AsNaive(List<Track> tracks, double[] weights, int? tenant)
    {
        string?[][] Values(Track track, int? seer) =>
        [
            .. new string?[][]
            {
                [track.Name],
                [.. track.Moods],
                [track.Album?.Title],
                [seer is not null && track.Album?.Artist.IsDeleted == true ? null : track.Album?.Artist.Name],
                [seer is not null && track.Genre.IsDeleted ? null : track.Genre.Name],
                [.. track.Playlists.Where(list => Sees(seer, list.Tenant)).Select(list => list.Name)],
                [.. track.Titles.Where(title => title.Language == "de").Select(title => title.Text)],
            }.Where((_, field) => weights[field] > 0),
        ];
        return tracks.ConvertAll(
            track => new NaiveRow(track.TrackId, Values(track, null), Sees(tenant, track.Tenant) ? Values(track, tenant) : null));

        static bool Sees(int? seer, int owner) => seer is null || owner == 0 || owner == seer;
    }
}
