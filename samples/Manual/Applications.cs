using Mapster;

namespace Manual.Applications;

// begin-snippet: app-service
public static class Offers
{
    public static readonly TextSearch<Offer> Fields = TextSearch.For<Offer>().Field(o => o.Name);

    public static IQueryable<Scored<Offer>> Matching(this IQueryable<Offer> offers, string? text) =>
        offers.Search(text, Fields).Boost(o => o.Price.IsAtMost(50, 50), weight: 0.5);
}
// end-snippet

public static class Recipes
{
    public static async Task<List<Scored<Offer>>> OnAListAsync()
    {
        // begin-snippet: app-list
        Offer[] offers = [new() { Name = "Steel kettle", Price = 90 }, new() { Name = "Glass kettle", Price = 40 }];

        var found = await offers.AsQueryable().Matching("ketle").ToListAsync(); // the glass one first
        // end-snippet
        return found;
    }

    public static DbContextOptions<OffersDb> InMemory()
    {
        // begin-snippet: app-in-memory
        var options = new DbContextOptionsBuilder<OffersDb>()
            .UseInMemoryDatabase(Guid.NewGuid().ToString())
            .UseDiversify()
            .Options;
        // end-snippet
        return options;
    }

    public static async Task<(int Total, List<Scored<Offer>> Page)> PageAsync(OffersDb db, string text)
    {
        // begin-snippet: app-total
        var matches = db.Offers.Matching(text);

        var total = await matches.CountAsync();
        var page = await matches.Skip(20).Take(20).ToListAsync();
        // end-snippet
        return (total, page);
    }

    public static async Task<List<OfferCard>> CardsAsync(OffersDb db, string text)
    {
        // begin-snippet: app-mapper
        var cards = await db.Offers.Matching(text).Take(20)
            .Select(match => match.Item)
            .ProjectToType<OfferCard>() // Mapster; with AutoMapper, ProjectTo<OfferCard>(configuration)
            .ToListAsync();
        // end-snippet
        return cards;
    }
}

public class Offer
{
    public int Id { get; set; }

    public int TenantId { get; set; }

    public string Name { get; set; } = "";

    public int Price { get; set; }
}

public sealed record OfferCard(int Id, string Name);

public class OffersDb(DbContextOptions<OffersDb> options) : DbContext(options)
{
    public DbSet<Offer> Offers => Set<Offer>();

    // begin-snippet: app-tenants
    public int TenantId { get; set; }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        var offer = modelBuilder.Entity<Offer>();
        offer.HasQueryFilter(o => o.TenantId == TenantId);
        offer.HasIndex(o => new { o.TenantId, o.Price });
        offer.HasTextIndex(o => o.Name);
    }
    // end-snippet
}
