using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Manual.Indexing;

public class Article
{
    public int Id { get; set; }

    public string Title { get; set; } = "";

    public string? Body { get; set; }
}

public class Newsroom(DbContextOptions<Newsroom> options) : DbContext(options)
{
    // begin-snippet: text-index-declare
    protected override void OnModelCreating(ModelBuilder modelBuilder) =>
        modelBuilder.Entity<Article>().HasTextIndex(a => new { a.Title, a.Body });
    // end-snippet
}

// begin-snippet: text-index-refresh
public sealed class IndexRefresher(IDbContextFactory<Newsroom> contexts) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMinutes(1));
        do
        {
            await using var db = await contexts.CreateDbContextAsync(stoppingToken);
            await db.Database.EnsureSearchIndexesAsync(stoppingToken);
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
// end-snippet

// begin-snippet: index-health
public sealed class SearchHealth(Newsroom db) : IHealthCheck
{
    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var indexes = await db.Database.GetSearchIndexStatusAsync(cancellationToken);
        var failing = indexes.FirstOrDefault(index => !index.IsServing && index.State != SearchIndexState.Undeclared);
        return failing is null ? HealthCheckResult.Healthy() : HealthCheckResult.Degraded(failing.Problem);
    }
}
// end-snippet
