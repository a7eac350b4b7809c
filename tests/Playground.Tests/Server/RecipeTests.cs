using Diversify.Linq;
using Manual.Recipes;
using Microsoft.EntityFrameworkCore;

namespace Playground.Tests.Server;

/// <summary>Runs the code of docs/search-recipes.md on SQLite.</summary>
public sealed class RecipeTests : IDisposable
{
    private readonly RecipesDb _db = new();

    public RecipeTests()
    {
        _db.Database.OpenConnection();
        _db.Database.EnsureCreated();
        _db.AddRange(
            new Product(1, "Kettle", 40, true), new Product(2, "Steel kettle", 90, true), new Product(3, "Small glass kettle", 20, false),
            new Product(4, "Toaster", 30, true), new Brand(1, "Kettle Works"), new Brand(2, "Acme"));
        _db.SaveChanges();
    }

    private IQueryable<Product> Products => _db.Set<Product>();

    public void Dispose() => _db.Dispose();

    [Theory]
    [InlineData("best", new[] { 1, 2, 3 })]
    [InlineData("cheapest", new[] { 3, 1, 2 })]
    [InlineData("dearest", new[] { 2, 1, 3 })]
    public async Task Sorting(string sort, int[] ids) =>
        Assert.Equal(ids, (await SearchRecipes.SortAsync(Products, "kettle", sort)).Select(row => row.Item.Id));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Pinned_rows_come_first_and_once_across_pages(int size)
    {
        var seen = new List<Product>();
        for (var skip = 0; skip < 6; skip += size)
        {
            seen.AddRange(await SearchRecipes.PinAsync(Products, "kettle", [3, 4], skip, size));
        }

        Assert.Equal([3, 4, 1, 2], seen.Select(product => product.Id));
    }

    [Fact]
    public async Task One_box_over_two_types() => Assert.Equal(
        ["Kettle Works", "Kettle", "Steel kettle", "Small glass kettle"],
        (await SearchRecipes.SearchAllAsync(Products, _db.Set<Brand>(), "ketle")).Select(hit => hit.Name));

    [Fact]
    public async Task Near_misses_say_what_they_lack() => Assert.Equal(
        ["Kettle, but not within budget", "Small glass kettle, but not in stock", "Steel kettle, but not within budget"],
        (await SearchRecipes.NothingAsync(Products, "kettle", budget: 25)).Order());

    private sealed class RecipesDb : DbContext
    {
        protected override void OnConfiguring(DbContextOptionsBuilder optionsBuilder) => optionsBuilder.UseSqlite("Data Source=:memory:").UseDiversify();

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<Product>().HasTextIndex(p => p.Name);
            modelBuilder.Entity<Brand>();
        }
    }
}
