namespace Diversify.Linq.Tests.Exploring;

public class PublishedContextTests
{
    [Theory]
    [InlineData("liveinwater", 19, Store.List)]
    [InlineData("planets_en", 12, Store.PostgreSql)]
    [InlineData("animals_en", 35, Store.Sqlite)]
    [InlineData("music_en", 163, Store.Sqlite)]
    public async Task Walking_by_refine_finds_the_published_number_of_concepts(string name, int published, Store store)
    {
        var context = ContextFile.Read(name);
        using var library = new Library(store, Library.Labelled(context.Rows));
        var top = await library.Documents.Explore(Vocabularies.Labels).QueryAsync([]);

        var found = await ContextFile.WalkAsync(top, concept => concept.Terms, async concept => (await concept.RefineAsync()).Select(move => move.Target));

        Assert.Equal(published, found + context.EmptyConcepts);
    }

    [Fact]
    public async Task Chinooks_playlists_serve_as_tags_although_some_share_a_name()
    {
        using var db = new ChinookContext(DataFiles.Shared("chinook.sqlite"));
        var tracks = db.Set<Track>().AsNoTracking().Select(track => new { track.TrackId, Genre = track.Genre.Name, Lists = track.Playlists.Select(list => list.Name).ToList() }).ToList();
        Assert.Contains(tracks, track => track.Lists.Count(name => name == "Music") == 2);
        var lattice = new BruteForceLattice(tracks.ToDictionary(track => track.TrackId, track => track.Lists.Append($"Genre.Name={track.Genre}").ToHashSet()));
        var vocabulary = Vocabulary.For<Track>().Tags(track => track.Playlists.Select(list => list.Name)).Category(track => track.Genre.Name);
        var exploration = db.Set<Track>().Include(track => track.Genre).Explore(vocabulary);

        foreach (var asked in new string[][] { [], ["Classical"], ["Grunge", "Genre.Name=Jazz"] })
        {
            await lattice.CheckAsync(exploration, asked, track => track.TrackId);
        }

        Assert.Empty(db.ChangeTracker.Entries());
        Assert.All((await exploration.QueryAsync(["Grunge"])).Items.ToList(), track => Assert.NotNull(track.Genre));
    }

    private sealed class Track
    {
        public int TrackId { get; set; }

        public Genre? Genre { get; set; }

        public List<Playlist> Playlists { get; } = [];
    }

    private sealed record Genre(int GenreId, string? Name);

    private sealed record Playlist(int PlaylistId, string? Name);

    private sealed class ChinookContext(string path) : DbContext(new DbContextOptionsBuilder().AmongMany().UseSqlite($"Data Source={path};Mode=ReadOnly").Options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Track>().HasMany(track => track.Playlists).WithMany().UsingEntity(
                "PlaylistTrack",
                link => link.HasOne(typeof(Playlist)).WithMany().HasForeignKey("PlaylistId"),
                link => link.HasOne(typeof(Track)).WithMany().HasForeignKey("TrackId"));
    }
}
