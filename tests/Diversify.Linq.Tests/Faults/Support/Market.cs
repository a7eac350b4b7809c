using System.Collections.Concurrent;
using System.ComponentModel.DataAnnotations.Schema;
using EntityFrameworkCore.Projectables;

namespace Diversify.Linq.Tests.Faults;

public class Item
{
    public int Id { get; set; }
    public int Price { get; set; }
    public int? MakerId { get; set; }
    public Maker? Maker { get; set; }
    public List<Note> Notes { get; set; } = [];

    [NotMapped]
    public string? MakerName => Maker?.Name;

    [NotMapped]
    public int NoteCount => Notes.Count;

    [Projectable]
    public int StarTotal => Notes.Sum(note => note.Stars);
}

public class Maker
{
    public int Id { get; set; }
    public string Name { get; set; } = "";
    public List<Item> Items { get; set; } = [];
}

public class Note
{
    public int Id { get; set; }
    public int ItemId { get; set; }
    public string Text { get; set; } = "";
    public int Stars { get; set; }
}

/// <summary>Twelve items, few enough to work answers out by hand. Tests only read the shared databases.</summary>
public sealed class Market(DbContextOptions options) : DbContext(options)
{
    /// <summary>The notes of the dearest item, which never wins: a query that reads them reads too much.</summary>
    public const int FillerNotes = 300;

    private static readonly ConcurrentDictionary<Store, Lazy<TestDatabase>> Seeded = [];

    public DbSet<Item> Items => Set<Item>();

    public DbSet<Note> Notes => Set<Note>();

    /// <summary>Null for the list.</summary>
    public static Market Open(Store store, SqlLog? log = null) =>
        store == Store.List ? null : DatabaseOf(store).Open<Market>(log);

    public static TestDatabase DatabaseOf(Store store) =>
        Seeded.GetOrAdd(store, _ => new(() => new TestDatabase(store).Seed<Market>(NewItems()))).Value;

    /// <summary>A new object with its maker and notes.</summary>
    public static Item Whole(int id) => NewItems().Single(item => item.Id == id);

    /// <summary>New objects in key order. A note has a star for each letter.</summary>
    public static List<Item> NewItems()
    {
        Maker acme = new() { Id = 1, Name = "Acme" },
            bolt = new() { Id = 2, Name = "Bolt" },
            core = new() { Id = 3, Name = "Core" };
        var noteId = 0;
        return
        [
            New(1, 115, null),
            New(2, 135, core),
            New(3, 105, acme, "red", "blue"),
            New(4, 145, core, "green", "red"),
            New(5, 125, bolt),
            New(6, 155, core, [.. Enumerable.Repeat("filler", FillerNotes)]),
            New(7, 100, acme, "red", "blue"),
            New(8, 140, core, "green", "red"),
            New(9, 120, core, "red"),
            New(10, 150, core),
            New(11, 110, bolt, "green"),
            New(12, 130, core, "green", "red"),
        ];

        Item New(int id, int price, Maker? maker, params string[] notes)
        {
            var item = new Item { Id = id, Price = price, MakerId = maker?.Id, Maker = maker };
            item.Notes.AddRange(notes.Select(text =>
                new Note { Id = ++noteId, ItemId = id, Text = text, Stars = text.Length }));
            maker?.Items.Add(item);
            return item;
        }
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.Entity<Item>().Property(item => item.Id).ValueGeneratedNever();
        modelBuilder.Entity<Maker>().Property(maker => maker.Id).ValueGeneratedNever();
        modelBuilder.Entity<Note>().Property(note => note.Id).ValueGeneratedNever();
    }
}
