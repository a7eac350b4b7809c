using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Options;

namespace Diversify.Linq.AspNetCore;

/// <summary>Reports the worst of a context's indexes, in all its databases.</summary>
/// <param name="scopes">Gives the contexts.</param>
/// <param name="options">Lists the databases.</param>
/// <param name="refresher">Null if the application refreshes them by itself.</param>
internal sealed class IndexHealthCheck<TContext>(
    IServiceScopeFactory scopes, IOptions<SearchIndexOptions<TContext>> options, IndexRefreshService<TContext>? refresher = null) : IHealthCheck
    where TContext : DbContext
{
    private enum Health
    {
        Serving,
        Behind,
        Loading,
        Broken,
    }

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        List<(Health Health, string? Problem, Exception? Error)> found = [(Health.Serving, null, null)];
        static string Of(string tenant) => tenant is "" ? "" : $"{tenant}: ";
        await options.Value.VisitAsync(
            scopes,
            async (tenant, db) =>
            {
                var failure = refresher?.Failures.GetValueOrDefault(tenant);
                foreach (var index in await db.Database.GetSearchIndexStatusAsync(cancellationToken).ConfigureAwait(false))
                {
                    var problem = index.Problem ?? $"The last refresh of {index.Table} failed.";
                    found.Add((HealthOf(index.State, failure is not null), Of(tenant) + problem, failure));
                }
            },
            (tenant, error) => found.Add((Health.Broken, $"{Of(tenant)}The database could not be asked.", error)),
            cancellationToken).ConfigureAwait(false);
        var (health, why, cause) = found.MaxBy(each => each.Health);
        var status = health == Health.Serving ? HealthStatus.Healthy : health == Health.Broken ? context.Registration.FailureStatus : HealthStatus.Degraded;
        return new(status, why is null ? $"{health}." : $"{health}. {why}", cause, new Dictionary<string, object> { ["state"] = $"{health}" });
    }

    /// <summary>What only a refresh can mend is broken once that fails, or if there is none.</summary>
    private Health HealthOf(SearchIndexState state, bool hasFailed) => state switch
    {
        SearchIndexState.Undeclared => Health.Serving,
        SearchIndexState.Serving => hasFailed ? Health.Behind : Health.Serving,
        _ when hasFailed || state == SearchIndexState.Blocked => Health.Broken,
        SearchIndexState.Behind => Health.Behind,
        _ => state == SearchIndexState.Building || refresher is not null ? Health.Loading : Health.Broken,
    };
}
