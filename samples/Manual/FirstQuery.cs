namespace Manual;

public static class FirstQuery
{
    public static void Configure(DbContextOptionsBuilder options)
    {
        // begin-snippet: set-up
        options.UseSqlite("Data Source=homes.db").UseDiversify();
        // end-snippet
    }

    public static async Task<List<Scored<Home>>> RunAsync(HomesDb db)
    {
        // begin-snippet: first-query
        // Eight good matches, from as many neighbourhoods as a small loss of score allows.
        var homes = await db.Homes
            .Fuzzy(h => h.Area.IsAbout(1100, 300) && h.Price.IsAbout(140_000, 30_000), alpha: 0.3)
            .ScatteredOn(h => h.Neighborhood, k: 8)
            .ToListAsync();
        // end-snippet
        return homes;
    }

    public static async Task<List<Scored<Home>>> MoreAsync(HomesDb db, Home[] liked)
    {
        // begin-snippet: first-examples
        // Nine homes like those that a visitor liked, with each of them represented.
        var alike = Similarity.For<Home>().Number(h => h.Area, tolerance: 1000).Number(h => h.Price, tolerance: 150_000);
        var more = await db.Homes.ByExample(liked, similarity: alike).Diversify(k: 9).ToListAsync();
        // end-snippet
        return more;
    }
}
