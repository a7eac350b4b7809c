using Diversify.Linq;
using Microsoft.EntityFrameworkCore;
using Quickstart;

// The last example's table loads while the others run.
var loadingArt = Task.Run(ArtDb.LoadAsync);
await using var db = await HomesDb.LoadAsync();
Console.WriteLine($"{await db.Homes.CountAsync()} house sales in Ames, Iowa (Dean De Cock, 2011), in SQLite.");

// A fuzzy condition ranks rows instead of filtering them. ScatteredOn spreads the best over a key.
var matches = db.Homes.Fuzzy(h => h.IsMidSized() && h.IsMidPriced(), alpha: 0.3);

Show.Heading("About 1,100 sq ft for about $140,000");
Show.SideBySide(
    "Neighbourhoods",
    home => [home.Neighborhood],
    (".Take(8)", await matches.Take(8).ToListAsync()),
    (".ScatteredOn(h => h.Neighborhood, 8)", await matches.ScatteredOn(h => h.Neighborhood, k: 8).ToListAsync()));

// ByExample ranks rows by likeness to some that you liked. Diversify gives each example its share.
var liked = await db.Homes.Where(h => h.Id == 2 || h.Id == 24 || h.Id == 47).ToListAsync();
var similar = db.Homes.ByExample(liked, alpha: 0.2);

Show.Heading("More like two modest homes (#2, #24) and a grand one (#47)");
Show.SideBySide(
    "Examples covered",
    home => liked.Where(example => HomeSimilarity.Default.Between(home, example) >= 0.8).Select(example => $"like #{example.Id}"),
    (".Take(6)", await similar.Take(6).ToListAsync()),
    (".Diversify(6)", await similar.Diversify(k: 6).ToListAsync()));

await GuidedSearch.ShowAsync(db.Homes);
await NearMisses.ShowAsync(db);

await using var art = await loadingArt;
await MisspeltSearch.ShowAsync(art);
