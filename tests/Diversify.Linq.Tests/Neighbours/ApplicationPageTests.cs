using Manual.Applications;

namespace Diversify.Linq.Tests.Neighbours;

/// <summary>Runs the code of docs/applications.md.</summary>
public class ApplicationPageTests
{
    [Fact]
    public async Task A_list_serves_a_unit_test() =>
        Assert.Equal(["Glass kettle", "Steel kettle"], (await Recipes.OnAListAsync()).Select(match => match.Item.Name));

    [Theory, InlineData(true), InlineData(false)]
    public async Task Totals_cards_and_suggestions_keep_to_the_tenant(bool inMemory)
    {
        var options = inMemory
            ? new DbContextOptionsBuilder<OffersDb>(Recipes.InMemory())
            : new DbContextOptionsBuilder<OffersDb>().UseSqlite("Data Source=:memory:").UseDiversify();
        await using var db = new OffersDb(options.AmongMany().Options);
        await (inMemory ? Task.CompletedTask : db.Database.OpenConnectionAsync());
        await db.Database.EnsureCreatedAsync();
        db.AddRange(Enumerable.Range(1, 60).Select(id => new Offer { TenantId = id % 2, Name = "Red kettle", Price = 110 - id }));
        db.Add(new Offer { TenantId = 0, Name = "Secret samovar" });
        await db.SaveChangesAsync();
        await db.Database.EnsureSearchIndexesAsync();
        db.TenantId = 1;

        var (total, page) = await Recipes.PageAsync(db, "ketle");
        var cards = await Recipes.CardsAsync(db, "ketle");

        Assert.Equal((30, 10), (total, page.Count));
        Assert.Equal(Enumerable.Range(0, 20).Select(place => 59 - (2 * place)), cards.Select(card => card.Id));
        Assert.Null(await db.Offers.SuggestAsync("samovr", Offers.Fields));
        db.TenantId = 0;
        Assert.Equal("samovar", await db.Offers.SuggestAsync("samovr", Offers.Fields));
    }
}
