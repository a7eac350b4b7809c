using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.Extensions.Logging;

namespace Diversify.Linq.Searching;

/// <summary>The warnings of the category <c>Diversify.Linq</c>.</summary>
internal static class IndexWarnings
{
    public static void NotUsed(DbContext context, string advice) => Warn(context, 1, "TextIndexNotUsed", advice);

    public static void Deferred(DbContext context, string advice) => Warn(context, 2, "MaintenanceDeferred", advice);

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
