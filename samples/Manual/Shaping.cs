namespace Manual;

public static class Shaping
{
    public static object Boost(HomesDb db)
    {
        // begin-snippet: boost
        var homes = db.Homes
            .Fuzzy(h => h.Price.IsAbout(140_000, 30_000))
            .Boost(h => h.YearBuilt.IsAtLeast(2000, 30), weight: 0.3)   // an old home keeps 70% of its score
            .Boost(h => h.HasGarden, weight: 0.1)
            .Take(20);
        // end-snippet
        return homes;
    }

    public static async Task<object> CapAsync(IQueryable<Scored<Home>> matches)
    {
        // begin-snippet: at-most-per
        var capped = matches.AtMostPer(h => h.Neighborhood, 3);

        var page = await capped.Skip(20).Take(20).ToListAsync();
        var total = await capped.CountAsync();
        // end-snippet
        return (page, total);
    }

    public static object Fuse(HomesDb db, Home liked)
    {
        // begin-snippet: fuse
        var alike = db.Homes.Nearest(liked).Take(100);
        var bargains = db.Homes.RankBy(h => (double)h.Area / h.Price).Take(100);

        var both = alike.Fuse(bargains, weight: 0.3).Take(20);
        // end-snippet
        return both;
    }
}
