using Diversify.Linq;
using Microsoft.EntityFrameworkCore;
using Spectre.Console;

namespace Quickstart;

/// <summary>Search forgives typos, and SuggestAsync says what was probably meant.</summary>
internal static class MisspeltSearch
{
    public static async Task ShowAsync(ArtDb db)
    {
        var typed = "mountian landscpe";
        var works = await db.Artworks.Search(typed).Take(5).ToListAsync();
        var meant = await db.Artworks.SuggestAsync(typed);

        Show.Heading($"\"{typed}\" among {await db.Artworks.CountAsync()} works in Tate's collection");
        Console.WriteLine($"Did you mean: {meant}");
        var table = new Table().RoundedBorder().AddColumns(".Search(text).Take(5)", "Artist");
        foreach (var (work, score) in works)
        {
            table.AddRow(new Text(FormattableString.Invariant($"{score:0.000}  {work.Title}")), new Text(work.Artist));
        }

        AnsiConsole.Write(table);
    }
}
