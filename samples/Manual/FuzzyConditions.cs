using System.Linq.Expressions;

namespace Manual;

public static class FuzzyConditions
{
    // begin-snippet: fuzzy-sets
    private static readonly FuzzySet MidSized = FuzzySet.Trapezoid(900, 1200, 1800, 2400);
    private static readonly FuzzySet<string> Private = FuzzySet.Categories(("Detached", 1), ("Townhouse", 0.6));

    public static IQueryable<Scored<Home>> FamilyHomes(HomesDb db) =>
        db.Homes.Fuzzy(h => h.Area.Is(MidSized) && h.BuildingType.Is(Private));
    // end-snippet

    public static async Task<List<Scored<Home>>> BestAsync(HomesDb db)
    {
        // begin-snippet: fuzzy-best
        List<Scored<Home>> best = await db.Homes
            .Where(h => h.Bedrooms >= 2)
            .Fuzzy(h => h.Area.IsAbout(1100, 300) && h.Price.IsAtMost(140_000, 30_000), alpha: 0.3)
            .ThenByDescending(match => match.Item.YearBuilt)
            .Take(10)
            .ToListAsync();
        // end-snippet
        return best;
    }

    public static IQueryable<Scored<Home>> Near(HomesDb db, double latitude, double longitude)
    {
        // begin-snippet: fuzzy-near
        var walkable = db.Homes.Fuzzy(h =>
            Degree.Near(h.Latitude, h.Longitude, latitude, longitude, withinKm: 0.5, toleranceKm: 2));
        // end-snippet
        return walkable;
    }

    public static IQueryable<Scored<Home>> FromForm(HomesDb db, int? area, int? budget, bool wantsGarden)
    {
        // begin-snippet: fuzzy-form
        var wishes = new List<Expression<Func<Home, Degree>>>();
        if (area is { } size)
        {
            wishes.Add(h => h.Area.IsAbout(size, 300));
        }

        if (budget is { } limit)
        {
            wishes.Add(h => h.Price.IsAtMost(limit, 20_000));
        }

        if (wantsGarden)
        {
            wishes.Add(h => h.HasGarden);
        }

        var matches = db.Homes.Fuzzy(FuzzyCondition.All(wishes));
        // end-snippet
        return matches;
    }

    public static IQueryable<Scored<Home>> ByValue(HomesDb db)
    {
        // begin-snippet: rank-by
        var roomiest = db.Homes.RankBy(h => (double)h.Area / h.Price).Take(200).Rescaled().Diversify(k: 10);
        // end-snippet
        return roomiest;
    }

    public static IQueryable<Home> Anywhere(HomesDb db, int price)
    {
        // begin-snippet: degree-anywhere
        var closest = db.Homes.OrderByDescending(h => h.Price.IsAbout(price, 30_000).Value);
        // end-snippet
        return closest;
    }
}
