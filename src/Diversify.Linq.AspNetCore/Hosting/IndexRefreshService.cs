using System.Collections.Concurrent;
using Diversify.Linq.Planning;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace Diversify.Linq.AspNetCore;

/// <summary>Calls <c>EnsureSearchIndexesAsync</c> until the host stops. No failure ends it.</summary>
internal sealed partial class IndexRefreshService<TContext>(
    IServiceScopeFactory scopes, IOptions<SearchIndexOptions<TContext>> options, ILoggerFactory loggers) : BackgroundService
    where TContext : DbContext
{
    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(0.5);

    private readonly ILogger _logger = loggers.CreateLogger("Diversify.Linq");

    /// <summary>By tenant, what its last refresh threw.</summary>
    public ConcurrentDictionary<string, Exception> Failures { get; } = new();

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (var retry = FirstRetry; !stoppingToken.IsCancellationRequested;)
        {
            var (pause, failed) = (options.Value.Interval, new HashSet<string>());
            await options.Value.VisitAsync(
                scopes,
                async (tenant, context) =>
                {
                    pause = MemoryIndex.AllIn(context.Model).Select(index => index.MaxAge / 4).Append(pause).Min()!.Value;
                    await context.Database.EnsureSearchIndexesAsync(stoppingToken).ConfigureAwait(false);
                    Failures.TryRemove(tenant, out _);
                },
                (tenant, error) =>
                {
                    (Failures[tenant], _) = (error, failed.Add(tenant));
                    RefreshFailed(_logger, tenant is "" ? typeof(TContext).Name : $"{typeof(TContext).Name} for {tenant}", error);
                },
                stoppingToken).ConfigureAwait(false);
            Failures.Keys.Except(failed).ToList().ForEach(tenant => Failures.TryRemove(tenant, out _));

            // A database often comes up just after its application, so the first retries are early.
            (pause, retry) = failed.Count == 0 ? (pause, FirstRetry) : retry < pause ? (retry, 2 * retry) : (pause, retry);
            await Task.Delay(pause, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    [LoggerMessage(5, LogLevel.Error, "The search indexes of {Database} could not be refreshed. It is tried again.", EventName = "RefreshFailed")]
    private static partial void RefreshFailed(ILogger logger, string database, Exception error);
}
