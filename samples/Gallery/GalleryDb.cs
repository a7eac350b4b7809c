using System.Globalization;
using CsvHelper;
using Diversify.Linq;
using Microsoft.EntityFrameworkCore;

namespace Gallery;

public class Work
{
    public int Id { get; set; }

    public string Title { get; set; } = "";

    public int Year { get; set; }

    public Artist Artist { get; set; } = null!;

    public Medium Medium { get; set; } = null!;
}

public class Artist
{
    public int Id { get; set; }

    public string Name { get; set; } = "";
}

public class Medium
{
    public int Id { get; set; }

    /// <summary>Such as "Etching on paper".</summary>
    public string Name { get; set; } = "";

    /// <summary>Such as "On paper".</summary>
    public string Support { get; set; } = "";
}

public class GalleryDb(DbContextOptions<GalleryDb> options) : DbContext(options)
{
    public DbSet<Work> Works => Set<Work>();

    /// <summary>Makes the tables, and fills them with 4,284 works in Tate's collection.</summary>
    public void Fill()
    {
        using var csv = new CsvReader(File.OpenText(Path.Combine(AppContext.BaseDirectory, "tate_artworks.csv")), CultureInfo.InvariantCulture);
        var rows = csv.GetRecords(new { Id = 0, Artist = "", Title = "", Medium = "", Year = 0 }).ToList();
        var artists = rows.Select(row => row.Artist).Distinct().ToDictionary(name => name, name => new Artist { Name = name });
        var media = rows.Select(row => row.Medium).Distinct()
            .ToDictionary(name => name, name => new Medium { Name = name, Support = SupportOf(name) });
        Database.EnsureCreated();
        AddRange(rows.Select(row => new Work { Id = row.Id, Title = row.Title, Year = row.Year, Artist = artists[row.Artist], Medium = media[row.Medium] }));
        SaveChanges();
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        // begin-snippet: memory-index-declare
        modelBuilder.Entity<Work>().HasMemoryIndex(
            w => new { w.Year, Artist = w.Artist.Name, Medium = w.Medium.Name, w.Medium.Support },
            text: w => new { w.Title, Artist = w.Artist.Name, Medium = w.Medium.Name });
        // end-snippet
    }

    private static string SupportOf(string medium) => medium.Split(" on ") is [_, var support, ..] ? $"On {support.Split(' ', ',')[0]}" : "Other";
}
