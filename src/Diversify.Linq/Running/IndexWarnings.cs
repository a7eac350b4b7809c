using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.Extensions.Logging;

namespace Diversify.Linq.Running;

/// <summary>The warnings of the category <c>Diversify.Linq</c>.</summary>
internal static class IndexWarnings
{
    private static readonly ConditionalWeakTable<IModel, ConcurrentDictionary<string, bool>> Given = [];

    public static void NotUsed(DbContext context, string advice) => Warn(context, 1, "TextIndexNotUsed", advice);

    public static void Deferred(DbContext context, string advice) => Warn(context, 2, "MaintenanceDeferred", advice);

    public static void MemoryNotUsed(DbContext context, string advice) => Warn(context, 4, "MemoryIndexNotUsed", advice);

    /// <summary>It lasts until the code changes, so each model says it once.</summary>
    public static void Streamed(DbContext context, string advice)
    {
        if (Given.GetOrCreateValue(context.Model).TryAdd(advice, true))
        {
            Warn(context, 3, "LargeTableStreamed", advice);
        }
    }

    /// <summary>EF keeps what <c>LogTo</c> names apart from the logger factory.</summary>
    private static void Warn(DbContext context, int number, string name, string advice)
    {
        var logger = context.GetService<ILoggerFactory>().CreateLogger("Diversify.Linq");
        LoggerMessage.Define<string>(LogLevel.Warning, new(number, name), "{Advice}")(logger, advice, null);
        var (simple, id) = (context.GetService<IDbContextLogger>(), new EventId(number, $"Diversify.Linq.{name}"));
        if (simple.ShouldLog(id, LogLevel.Warning))
        {
            var definition = new EventDefinition(context.GetService<ILoggingOptions>(), id, LogLevel.Warning, name, _ => (_, _) => { });
            simple.Log(new EventData(definition, (_, _) => advice));
        }
    }
}
