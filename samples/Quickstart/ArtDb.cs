using System.Globalization;
using CsvHelper;
using Diversify.Linq;
using Microsoft.EntityFrameworkCore;

namespace Quickstart;

public class ArtDb : DbContext
{
    public DbSet<Artwork> Artworks => Set<Artwork>();

    /// <summary>An in-memory SQLite database of 4,284 works in Tate's collection, with its text index.</summary>
    public static async Task<ArtDb> LoadAsync()
    {
        var db = new ArtDb();
        await db.Database.OpenConnectionAsync();
        await db.Database.EnsureCreatedAsync();
        var path = Path.Combine(AppContext.BaseDirectory, "tate_artworks.csv");
        using var csv = new CsvReader(File.OpenText(path), CultureInfo.InvariantCulture);
        db.Artworks.AddRange(csv.GetRecords<Artwork>());
        await db.SaveChangesAsync();
        await db.Database.EnsureSearchIndexesAsync();
        return db;
    }

    protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) =>
        optionsBuilder.UseSqlite("Data Source=:memory:").UseDiversify();

    protected override void OnModelCreating(ModelBuilder modelBuilder) =>
        modelBuilder.Entity<Artwork>().HasTextIndex(a => new { a.Title, a.Artist, a.Medium });
}
