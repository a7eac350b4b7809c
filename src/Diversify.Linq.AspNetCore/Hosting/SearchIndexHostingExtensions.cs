using Diversify.Linq.AspNetCore;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Diversify.Linq;

/// <summary>Has a host look after a context's text and memory indexes.</summary>
public static class SearchIndexHostingExtensions
{
    /// <summary>
    /// Builds, loads and refreshes the indexes in the background. Start-up does not wait for it. A failure, as of a database that
    /// is down, is logged and tried again.
    /// </summary>
    /// <typeparam name="TContext">A context that the services can give.</typeparam>
    /// <param name="services">The application's services.</param>
    /// <param name="configure">Sets the interval, or names the tenants.</param>
    /// <returns>The same services.</returns>
    public static IServiceCollection AddSearchIndexes<TContext>(
        this IServiceCollection services, Action<SearchIndexOptions<TContext>>? configure = null)
        where TContext : DbContext
    {
        ArgumentNullException.ThrowIfNull(services);
        services.AddLogging().Configure(configure ?? (_ => { })).TryAddSingleton<IndexRefreshService<TContext>>();
        return services.AddHostedService(provider => provider.GetRequiredService<IndexRefreshService<TContext>>());
    }

    /// <summary>
    /// Checks the indexes. Its description, and its datum <c>state</c>, say <c>Serving</c> (healthy), <c>Loading</c> or
    /// <c>Behind</c> (degraded), or <c>Broken</c>.
    /// </summary>
    /// <typeparam name="TContext">A context that the services can give.</typeparam>
    /// <param name="builder">The health checks.</param>
    /// <param name="name">The check's name. The default holds the context's.</param>
    /// <param name="failureStatus">What to report for a broken index; unhealthy by default.</param>
    /// <param name="tags">The check's tags.</param>
    /// <returns>The same builder.</returns>
    public static IHealthChecksBuilder AddSearchIndexes<TContext>(
        this IHealthChecksBuilder builder, string? name = null, HealthStatus? failureStatus = null, IEnumerable<string>? tags = null)
        where TContext : DbContext
    {
        ArgumentNullException.ThrowIfNull(builder);
        return builder.AddCheck<IndexHealthCheck<TContext>>(name ?? $"{typeof(TContext).Name} search indexes", failureStatus, tags ?? []);
    }
}
