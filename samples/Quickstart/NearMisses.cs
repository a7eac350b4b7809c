using Diversify.Linq;
using Microsoft.EntityFrameworkCore;
using Spectre.Console;

namespace Quickstart;

/// <summary>When no row meets a wish, Relax finds varied near misses, and says what each gives up.</summary>
internal static class NearMisses
{
    public static async Task ShowAsync(HomesDb db)
    {
        var budget = 130_000;
        var homes = await db.Homes
            .Relax(h => h.Price < budget && h.Bedrooms >= 4 && h.YearBuilt >= 1990 && h.GarageCars >= 2 && h.Fireplaces >= 1, k: 5, extraMisses: 1)
            .ToListAsync();

        Show.Heading("No home is cheap, large and new, with a double garage and a fireplace");
        var table = new Table().RoundedBorder().AddColumns(".Relax(wish, 5)", "Gives up");
        foreach (var row in homes)
        {
            var home = FormattableString.Invariant(
                $"{row.Score:0.0}  #{row.Item.Id,-4}  ${row.Item.Price:N0}, {row.Item.YearBuilt}");
            table.AddRow(new Text(home), new Text(string.Join("; ", row.Misses.Select(Describe))));
        }

        AnsiConsole.Write(table);
    }

    private static string Describe(Miss miss) =>
        FormattableString.Invariant($"{miss.Condition} ({miss.Difference:+#,0;-#,0;just})");
}
