using Diversify.Linq;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;

namespace Playground.Tests.InstantSearch;

public sealed class HostingTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("diversify-hosting-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task It_outlives_a_database_that_is_down_and_takes_in_tenants_as_they_come()
    {
        string[] tenants = ["up", "down"];
        Create("up");
        using var host = HostOf(() => tenants, TimeSpan.FromMilliseconds(50));
        await host.StartAsync();

        var broken = await UntilAsync(host, "Broken");
        Assert.Equal((HealthStatus.Unhealthy, "Broken. down: The database could not be asked."), (broken.Status, broken.Description));
        Create("down");
        Assert.Equal(HealthStatus.Healthy, (await UntilAsync(host, "Serving")).Status);
        Create("new");
        tenants = [.. tenants, "new"];
        await UntilAsync(host, "Serving");

        await using var db = Open("new");
        var report = await db.Set<Artist>().Search("new", TextSearch.For<Artist>().Field(a => a.Name)).ExplainAsync();
        Assert.Equal((true, "new"), (report.UsedMemoryIndex, Assert.Single(report.Rows).Item.Name));
        await host.StopAsync();
        Assert.False(host.Services.GetServices<IHostedService>().OfType<BackgroundService>().Single().ExecuteTask.IsFaulted);
    }

    [Fact]
    public async Task The_check_tells_loading_from_behind()
    {
        Create("one");
        using var host = HostOf(() => ["one"], TimeSpan.FromHours(1));
        Assert.Equal(HealthStatus.Degraded, (await UntilAsync(host, "Loading")).Status);
        await using var db = Open("one");
        await db.Database.EnsureSearchIndexesAsync();
        await UntilAsync(host, "Serving");

        await db.Database.ExecuteSqlRawAsync(
            "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 21000) INSERT INTO Artist (Name) SELECT 'x' FROM n");

        Assert.Equal(HealthStatus.Degraded, (await UntilAsync(host, "Behind")).Status);
        await host.StartAsync();
        await UntilAsync(host, "Serving");
        await host.StopAsync();
    }

    private static async Task<HealthReportEntry> UntilAsync(IHost host, string state)
    {
        for (var tries = 0; ; tries++)
        {
            var entry = (await host.Services.GetRequiredService<HealthCheckService>().CheckHealthAsync()).Entries.Values.Single();
            if (state.Equals(entry.Data["state"]))
            {
                return entry;
            }

            Assert.True(tries < 1_200, $"{entry.Description} {entry.Exception}");
            await Task.Delay(50);
        }
    }

    private IHost HostOf(Func<string[]> tenants, TimeSpan interval)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddHealthChecks().AddSearchIndexes<Names>();
        builder.Services.AddSearchIndexes<Names>(options =>
        {
            options.Interval = interval;
            options.ForEachTenant((_, _) => Task.FromResult<IEnumerable<string>>(tenants()), (_, tenant) => Open(tenant));
        });
        return builder.Build();
    }

    private Names Open(string tenant) =>
        new(new DbContextOptionsBuilder().UseSqlite($"Data Source={Path.Combine(_folder.FullName, tenant, "names.db")};Pooling=false").UseDiversify().Options);

    private void Create(string tenant)
    {
        _folder.CreateSubdirectory($"making-{tenant}");
        using (var db = Open($"making-{tenant}"))
        {
            db.Database.EnsureCreated();
            db.Add(new Artist { Name = tenant });
            db.SaveChanges();
        }

        Directory.Move(Path.Combine(_folder.FullName, $"making-{tenant}"), Path.Combine(_folder.FullName, tenant));
    }

    private sealed class Names(DbContextOptions options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder modelBuilder) =>
            modelBuilder.Entity<Artist>().HasMemoryIndex(a => a.ArtistId, text: a => a.Name);
    }
}
