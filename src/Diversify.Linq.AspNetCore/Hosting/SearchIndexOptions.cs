using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;

namespace Diversify.Linq;

/// <summary>How often the indexes of a context are refreshed, and in which databases.</summary>
/// <typeparam name="TContext">The context.</typeparam>
public sealed class SearchIndexOptions<TContext>
    where TContext : DbContext
{
    /// <summary>The time between two refreshes, 15 seconds by default. A memory index's <c>maxAge</c> shortens it to a quarter of that.</summary>
    public TimeSpan Interval
    {
        get;
        set => field = value > TimeSpan.Zero && value <= TimeSpan.FromHours(1)
            ? value
            : throw new ArgumentOutOfRangeException(
                nameof(Interval), value, "Give a time above zero and at most an hour, for which a change log is kept.");
    } = TimeSpan.FromSeconds(15);

    private Func<IServiceProvider, CancellationToken, Task<IEnumerable<string>>> Tenants { get; set; } = (_, _) =>
        Task.FromResult<IEnumerable<string>>([""]);

    private Func<IServiceProvider, string, TContext> Open { get; set; } = (services, _) => services.GetRequiredService<TContext>();

    /// <summary>Serves an application with a database or a schema for each tenant.</summary>
    /// <param name="tenants">Lists their names. It is asked at every refresh, so tenants may come and go.</param>
    /// <param name="open">Gives a tenant's context, from the services of a new scope. The context is disposed after use.</param>
    public void ForEachTenant(
        Func<IServiceProvider, CancellationToken, Task<IEnumerable<string>>> tenants, Func<IServiceProvider, string, TContext> open)
    {
        ArgumentNullException.ThrowIfNull(tenants);
        ArgumentNullException.ThrowIfNull(open);
        (Tenants, Open) = (tenants, open);
    }

    /// <summary>Does some work in each database. One that fails does not keep the others from their turn.</summary>
    internal async Task VisitAsync(
        IServiceScopeFactory scopes, Func<string, TContext, Task> work, Action<string, Exception> fail, CancellationToken cancellationToken)
    {
        async Task TryAsync(string tenant, Func<IServiceProvider, Task> step)
        {
            try
            {
                cancellationToken.ThrowIfCancellationRequested();
                var scope = scopes.CreateAsyncScope();
                await using (scope.ConfigureAwait(false))
                {
                    await step(scope.ServiceProvider).ConfigureAwait(false);
                }
            }
            catch (Exception error)
            {
                // A driver may report a cancelled statement as an error of its own.
                cancellationToken.ThrowIfCancellationRequested();
                fail(tenant, error);
            }
        }

        List<string> tenants = [];
        await TryAsync("", async services => tenants = [.. await Tenants(services, cancellationToken).ConfigureAwait(false)]).ConfigureAwait(false);
        foreach (var tenant in tenants)
        {
            await TryAsync(tenant, async services =>
            {
                var context = Open(services, tenant);
                await using (context.ConfigureAwait(false))
                {
                    await work(tenant, context).ConfigureAwait(false);
                }
            }).ConfigureAwait(false);
        }
    }
}
