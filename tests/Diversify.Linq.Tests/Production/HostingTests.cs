using System.Diagnostics;
using Diversify.Linq.Tests.Models;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.DependencyInjection;

namespace Diversify.Linq.Tests;

public class HostingTests
{
    private static readonly Similarity<Listing> Alike = Similarity.For<Listing>().Number(l => l.Price, 50).Number(l => l.Area, 30);

    [Fact]
    public void A_hundred_contexts_share_one_service_provider()
    {
        var database = Listings.DatabaseOf(Store.Sqlite);
        using var first = database.Open<ListingsDb>();
        using var pooled = new ServiceCollection().AddDbContextPool<ListingsDb>(options => options.AmongMany().UseSqlite(first.Database.GetConnectionString()).UseDiversify()).BuildServiceProvider();

        var caches = Enumerable.Range(0, 100).Select(_ =>
        {
            using var scope = pooled.CreateScope();
            using var own = new ListingsDb(new DbContextOptionsBuilder().AmongMany().UseSqlite(first.Database.GetConnectionString()).UseDiversify().UseDiversify().Options);
            Assert.Single(scope.ServiceProvider.GetRequiredService<ListingsDb>().Listings.Fuzzy(l => l.HasGarden).Take(1));
            return own.GetService<Microsoft.EntityFrameworkCore.Storage.IRelationalTypeMappingSource>();
        });

        Assert.Single(caches.Distinct());
    }

    [Theory, ClassData(typeof(Databases))]
    public void Many_values_share_a_handful_of_compilations(Store store)
    {
        var (log, compilations, random) = (new SqlLog(), 0, new Random(4));

        // A query cache of its own: in the shared one, other tests' queries evict these, and they compile again.
        var options = Listings.DatabaseOf(store).Options<ListingsDb>(log).EnableServiceProviderCaching(false);
        using var db = new ListingsDb(options.LogTo(_ => compilations++, [CoreEventId.QueryCompilationStarting]).Options);
        var source = db.Listings.AsNoTracking();

        // DuckDB takes some 20 ms to plan a statement.
        for (var i = 0; i < (store == Store.DuckDb ? 100 : 1000); i++)
        {
            var (price, area, alpha) = (100 + (random.NextDouble() * 300), 20 + random.Next(100), random.NextDouble() * 0.5);
            Listing[] examples = [.. Enumerable.Range(0, 3).Select(_ => new Listing { Price = 100 + random.Next(200), Area = 20 + random.Next(100) })];
            var ranked = source.Fuzzy(l => l.Price.IsAbout(price, 40) && l.Area.IsAbout(area, 20), alpha);
            _ = (i % 10 == 0 ? source.ByExample(examples, alpha / 2, Alike).Diversify(6) : i % 10 == 1 ? ranked.ScatteredOn(l => l.District, 3) : ranked.Take(1 + random.Next(20))).ToList();
        }

        Assert.InRange(log.Statements.Distinct().Count(), 3, 16);
        Assert.InRange(compilations, 3, 16);
    }

    [Fact]
    public async Task A_retrying_strategy_and_the_callers_transaction_are_respected()
    {
        var database = new TestDatabase(Store.PostgreSql).Seed<ListingsDb>(Listings.Generate(200));
        await using var db = new ListingsDb(database.Options<ListingsDb>().UseNpgsql(npgsql => npgsql.EnableRetryOnFailure()).Options);
        EveryOperator.AssertAsList(db.Listings, Listings.Generate(200), l => l.Price / 3, l => l.City, l => l.Id);

        await db.Database.CreateExecutionStrategy().ExecuteAsync(async () =>
        {
            await using var transaction = await db.Database.BeginTransactionAsync();
            await db.Listings.Where(l => l.Id > 100).ExecuteDeleteAsync();

            // Read-only from here, so any write by the library would fail.
            await db.Database.ExecuteSqlRawAsync("SET TRANSACTION READ ONLY");
            EveryOperator.AssertAsList(db.Listings, Listings.Generate(100), l => l.Price / 3, l => l.City, l => l.Id);
        });

        Assert.Equal(200, await db.Listings.CountAsync());
    }

    [Fact]
    public void It_lives_beside_a_naming_convention()
    {
        var log = new SqlLog();
        using var db = new SnakeCaseDb(new TestDatabase(Store.Sqlite).Options<SnakeCaseDb>(log).UseSnakeCaseNamingConvention().Options);
        db.Database.EnsureCreated();
        db.AddRange(Listings.Generate(200));
        db.SaveChanges();

        EveryOperator.AssertAsList(db.Listings, Listings.Generate(200), l => l.Price / 3, l => l.HasGarden, l => l.Id);
        Assert.Contains("has_garden", log.Statements[^1]);
    }

    [Fact]
    public async Task The_log_and_the_trace_show_the_plan()
    {
        using var listings = new Listings(Store.Sqlite);
        using var request = new Activity("request").Start();
        var spans = new List<Activity>();
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Diversify.Linq",
            Sample = (ref options) => options.TraceId == request.TraceId ? ActivitySamplingResult.AllData : ActivitySamplingResult.None,
            ActivityStopped = spans.Add,
        };
        ActivitySource.AddActivityListener(listener);

        await listings.Query.Fuzzy(l => l.Price.IsAbout(150, 40)).ScatteredOn(l => l.Area, 4).ToListAsync();

        var span = Assert.Single(spans);
        Assert.Equal("Fuzzy > ScatteredOn", span.GetTagItem("diversify.plan"));
        Assert.Equal(listings.Log.Statements.Count, span.GetTagItem("diversify.rounds"));
        Assert.Equal((long)listings.Log.Reads - listings.Log.Statements.Count, span.GetTagItem("diversify.rows_read"));
        Assert.All(listings.Log.Statements, sql => Assert.StartsWith("-- Diversify.Linq: Fuzzy > ScatteredOn: ", sql));
        Assert.Same(request, Activity.Current);
    }

    private sealed class SnakeCaseDb(DbContextOptions options) : ListingsDb(options);
}
