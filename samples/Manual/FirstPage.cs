namespace Manual.Art;

public static class FirstPage
{
    public static async Task<object> RunAsync(ArtDb db)
    {
        // begin-snippet: first-page
        var fields = TextSearch.For<Artwork>().Field(a => a.Title, weight: 2).Field(a => a.Artist.Name);
        var facets = Vocabulary.For<Artwork>().Ranges(a => a.Year, [2000, 2005]);

        var matches = db.Artworks.Include(a => a.Artist)
            .Search("mountian landscpe", fields)                  // typos and all
            .Boost(a => a.Year.IsAtLeast(2005, 15), weight: 0.3); // favour newer works

        var page = await matches.AtMostPer(a => a.Artist.Name, 1).Take(3).ToListAsync();
        var counts = await matches.CountFacetsAsync(facets, ticked: []);
        var meant = await db.Artworks.SuggestAsync("mountian landscpe", fields);
        // end-snippet
        return new { page, counts, meant };
    }
}

public class Artwork
{
    public int Id { get; set; }

    public string Title { get; set; } = "";

    public Artist Artist { get; set; } = null!;

    public int Year { get; set; }
}

public class Artist
{
    public int Id { get; set; }

    public string Name { get; set; } = "";
}

public class ArtDb(DbContextOptions<ArtDb> options) : DbContext(options)
{
    public DbSet<Artwork> Artworks => Set<Artwork>();
}
