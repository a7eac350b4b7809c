using System.Linq.Expressions;

namespace Manual;

public static class NearMisses
{
    public static async Task FromALambdaAsync(HomesDb db, int budget)
    {
        // begin-snippet: relax
        var homes = await db.Homes
            .Where(h => h.City == "Ames") // never given up
            .Relax(h => h.Price < budget && h.Bedrooms >= 4 && h.YearBuilt >= 1990 && h.HasGarden, k: 6)
            .ToListAsync();

        foreach (var (home, score, unmet) in homes)
        {
            Console.WriteLine($"#{home.Id} meets {score:P0}, but not: {string.Join("; ", unmet)}"); // Price < 130000
        }
        // end-snippet
    }

    public static async Task<object> FromAFormAsync(HomesDb db, int? budget, string[] districts)
    {
        // begin-snippet: relax-named
        List<(string, Expression<Func<Home, bool>>)> wishes = [("a garden", h => h.HasGarden)];
        if (budget is not null)
        {
            wishes.Add(("within budget", h => h.Price <= budget));
        }

        if (districts.Length > 0)
        {
            wishes.Add(("in your districts", h => districts.Contains(h.Neighborhood)));
        }

        var cards = await db.Homes.Relax(wishes, k: 6).Select(r => new { r.Item.Id, r.Item.Price, r.Unmet }).ToListAsync();
        // end-snippet
        return cards;
    }

    public static void HowFar(Relaxed<Home> row)
    {
        // begin-snippet: relax-misses
        if (row.Misses.FirstOrDefault(miss => miss.Condition == "within budget") is { Difference: { } over })
        {
            Console.WriteLine($"${over:N0} over budget");
        }
        // end-snippet
    }
}
