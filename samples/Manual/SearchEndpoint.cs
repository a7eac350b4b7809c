namespace Manual;

public static class SearchEndpoint
{
    public static WebApplication Build(string[] args)
    {
        // begin-snippet: search-endpoint
        const int PageSize = 10;
        const int LastPage = 20;

        var builder = WebApplication.CreateBuilder(args);
        builder.Services.AddDbContextPool<HomesDb>(options => options.UseSqlite(builder.Configuration.GetConnectionString("Homes")).UseDiversify());
        var app = builder.Build();

        app.MapGet("/homes", async (HomesDb db, int area, int price, CancellationToken aborted, int page = 1) =>
        {
            if (page is < 1 or > LastPage)
            {
                return Results.BadRequest($"page must be from 1 to {LastPage}.");
            }

            var homes = await db.Homes
                .Fuzzy(h => h.Area.IsAbout(area, 300) && h.Price.IsAbout(price, 30_000))
                .Take(LastPage * PageSize)
                .Diversify(k: page * PageSize, Strategy.Mmr(diversity: 0.3))
                .Skip((page - 1) * PageSize)
                .Select(match => new { match.Item.Id, match.Item.Neighborhood, match.Item.Price, match.Score })
                .ToListAsync(aborted);
            return Results.Ok(homes);
        });
        // end-snippet
        return app;
    }
}
