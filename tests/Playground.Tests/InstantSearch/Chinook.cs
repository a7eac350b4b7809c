using Diversify.Linq;
using Microsoft.EntityFrameworkCore;

namespace Playground.Tests.InstantSearch;

public class Track
{
    public int TrackId { get; set; }

    public string Name { get; set; }

    public string? Composer { get; set; }

    public int Milliseconds { get; set; }

    public int Bytes { get; set; }

    public int GenreId { get; set; }

    public int MediaTypeId { get; set; }

    public Album Album { get; set; }

    public Genre Genre { get; set; }

    public MediaType MediaType { get; set; }

    public List<Playlist> Playlists { get; } = [];
}

public class Album
{
    public int AlbumId { get; set; }

    public string Title { get; set; }

    public Artist Artist { get; set; }
}

public class Artist
{
    public int ArtistId { get; set; }

    public string Name { get; set; }
}

public class Genre
{
    public int GenreId { get; set; }

    public string Name { get; set; }
}

public class MediaType
{
    public int MediaTypeId { get; set; }

    public string Name { get; set; }
}

public class Playlist
{
    public int PlaylistId { get; set; }

    public string Name { get; set; }
}

/// <summary>Chinook's own tables.</summary>
public class Chinook(DbContextOptions<Chinook> options) : DbContext(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var track = modelBuilder.Entity<Track>();
        track.HasMany(t => t.Playlists).WithMany().UsingEntity<Dictionary<string, object>>(
            "PlaylistTrack", join => join.HasOne<Playlist>().WithMany().HasForeignKey("PlaylistId"), join => join.HasOne<Track>().WithMany().HasForeignKey("TrackId"));
        track.HasMemoryIndex(
            t => new
            {
                t.Milliseconds,
                t.Bytes,
                t.MediaTypeId,
                Genre = t.Genre.Name,
                Media = t.MediaType.Name,
                t.Album.Title,
                Artist = t.Album.Artist.Name,
                Lists = t.Playlists.Select(p => p.Name),
            },
            text: t => new { t.Name, t.Album.Title });
        modelBuilder.Entity<Artist>().HasTextIndex(a => a.Name);
    }
}
