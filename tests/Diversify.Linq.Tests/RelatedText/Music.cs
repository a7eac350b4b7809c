namespace Diversify.Linq.Tests.RelatedText;

public class Track
{
    public int TrackId { get; set; }

    public string Name { get; set; } = "";

    public int? AlbumId { get; set; }

    public Album? Album { get; set; }

    public int GenreId { get; set; }

    /// <summary>Required, and yet a filter may hide it.</summary>
    public Genre Genre { get; set; } = null!;

    public int Tenant { get; set; }

    public List<string> Moods { get; set; } = [];

    public List<Playlist> Playlists { get; } = [];

    public List<Title> Titles { get; } = [];
}

public class Album
{
    public int AlbumId { get; set; }

    public string Title { get; set; } = "";

    public int ArtistId { get; set; }

    public Artist Artist { get; set; } = null!;
}

public class Artist
{
    public int ArtistId { get; set; }

    public string? Name { get; set; }

    public bool IsDeleted { get; set; }
}

public class Genre
{
    public int GenreId { get; set; }

    public string? Name { get; set; }

    public bool IsDeleted { get; set; }
}

public class Playlist
{
    public int PlaylistId { get; set; }

    public string? Name { get; set; }

    /// <summary>Everybody sees those of tenant 0.</summary>
    public int Tenant { get; set; }

    public List<Track> Tracks { get; } = [];
}

public class Title
{
    public int TitleId { get; set; }

    public int? TrackId { get; set; }

    public string Language { get; set; } = "";

    public string Text { get; set; } = "";
}

/// <summary>Chinook's music tables, with translations, moods, soft deletes and tenants added.</summary>
public class PlainMusic(DbContextOptions options) : DbContext(options)
{
    public DbSet<Track> Tracks => Set<Track>();

    public int Tenant { get; set; } = 1;

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Track>().ToTable("Track").HasQueryFilter(t => t.Tenant == 0 || t.Tenant == Tenant)
            .HasMany(t => t.Playlists).WithMany(p => p.Tracks).UsingEntity<Dictionary<string, object>>(
                "PlaylistTrack", join => join.HasOne<Playlist>().WithMany().HasForeignKey("PlaylistId"), join => join.HasOne<Track>().WithMany().HasForeignKey("TrackId"));
        modelBuilder.Entity<Album>().HasMany<Track>().WithOne(t => t.Album).OnDelete(DeleteBehavior.SetNull);
        modelBuilder.Entity<Artist>().HasQueryFilter(a => !a.IsDeleted);
        modelBuilder.Entity<Genre>().HasQueryFilter(g => !g.IsDeleted);
        modelBuilder.Entity<Playlist>().HasQueryFilter(p => p.Tenant == 0 || p.Tenant == Tenant);
        modelBuilder.Entity<Track>().HasMany(t => t.Titles).WithOne().OnDelete(DeleteBehavior.Cascade);
        foreach (var key in modelBuilder.Model.GetEntityTypes().Select(type => type.FindProperty($"{type.ShortName()}Id")).Where(key => key is not null))
        {
            key.ValueGenerated = Microsoft.EntityFrameworkCore.Metadata.ValueGenerated.Never;
        }
    }
}

public class Music(DbContextOptions options) : PlainMusic(options)
{
    public static readonly System.Linq.Expressions.Expression<Func<Track, object?>> Texts = t => new
    {
        t.Name,
        t.Moods,
        Album = t.Album.Title,
        Artist = t.Album.Artist.Name,
        Genre = t.Genre.Name,
        Lists = t.Playlists.Select(p => p.Name),
        German = t.Titles.Where(x => x.Language == "de").Select(x => x.Text),
    };

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        base.OnModelCreating(modelBuilder);
        modelBuilder.Entity<Track>().HasTextIndex(Texts);
    }
}

public class MemoryMusic(DbContextOptions options) : PlainMusic(options)
{
    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        base.OnModelCreating(modelBuilder);
        modelBuilder.Entity<Track>().HasMemoryIndex(t => t.GenreId, Music.Texts);
    }
}
