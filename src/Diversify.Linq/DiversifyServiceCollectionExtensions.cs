using Diversify.Linq.Querying;
using Microsoft.Extensions.DependencyInjection;

namespace Diversify.Linq;

/// <summary>For applications that build EF Core's internal service provider themselves.</summary>
public static class DiversifyServiceCollectionExtensions
{
    /// <summary>
    /// Adds the plug-ins that <c>UseDiversify()</c> cannot add under <c>UseInternalServiceProvider</c>. Call both.
    /// </summary>
    /// <param name="services">The services that EF is to use, after the provider's own, such as <c>AddEntityFrameworkSqlite()</c>.</param>
    /// <returns>The same collection.</returns>
    public static IServiceCollection AddEntityFrameworkDiversify(this IServiceCollection services)
    {
        ArgumentNullException.ThrowIfNull(services);
        new DiversifyOptionsExtension().ApplyServices(services);
        return services;
    }
}
