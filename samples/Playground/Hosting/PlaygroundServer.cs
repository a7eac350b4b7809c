using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Playground.Csv;
using Playground.Tables;

namespace Playground.Hosting;

/// <summary>Starts the web server, on loopback only: no setting or environment variable can open it to the network.</summary>
internal static class PlaygroundServer
{
    public static async Task<WebApplication> StartAsync(CommandLine commandLine)
    {
        var app = Build(commandLine);
        try
        {
            await app.Services.GetRequiredService<TableStore>().OpenAsync("", new ReadingOptions(), _ => { }, CancellationToken.None);
            await app.StartAsync();
            return app;
        }
        catch (Exception problem) when (problem is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            await app.DisposeAsync();
            throw new StartupException(problem.InnerException is Microsoft.AspNetCore.Connections.AddressInUseException
                ? $"Port {commandLine.Port} is in use. Choose another with --port."
                : $"{Path.GetFileName(commandLine.CsvPath)}: {problem.Message}");
        }
    }

    private static WebApplication Build(CommandLine commandLine)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, commandLine.Port);
            kestrel.Limits.MaxRequestBodySize = 1024 * 1024;

            // The address holds every setting, and a search's text alone may take 90 KB of it.
            kestrel.Limits.MaxRequestLineSize = 512 * 1024;
        });
        builder.Logging.AddSimpleConsole().SetMinimumLevel(LogLevel.Warning).AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
        builder.Services.AddRoutingCore().AddSingleton(_ => new TableStore(commandLine.CsvPath));

        // Another site's page must not reach the visitor's data by pointing its own name at this address.
        builder.Services.AddHostFiltering(filter => filter.AllowedHosts = ["localhost", "127.0.0.1"]);

        var app = builder.Build();
        app.UseHostFiltering();
        app.Use((context, next) =>
        {
            context.Response.Headers.ContentSecurityPolicy = "default-src 'self'; frame-ancestors 'none'";
            context.Response.Headers.CacheControl = "no-cache";
            return next(context);
        });
        app.UseDefaultFiles().UseStaticFiles();
        app.MapManual();
        app.MapFiles();
        app.MapQuestions();
        return app;
    }
}
