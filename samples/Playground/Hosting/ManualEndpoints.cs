using System.Net;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Extensions.Tables;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.FileProviders;

namespace Playground.Hosting;

/// <summary>
/// Serves the manual as web pages, so that a view's link to it needs no network. The build copies the pages into
/// wwwroot/manual in the repository's layout, which keeps their relative links true.
/// </summary>
internal static class ManualEndpoints
{
    private static readonly MarkdownPipeline Pipeline =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    public static void MapManual(this IEndpointRouteBuilder app)
    {
        app.MapGet("/manual/README.md", ShowAsync);
        app.MapGet("/manual/docs/{page}.md", ShowAsync);
    }

    private static async Task<IResult> ShowAsync(HttpRequest request, IWebHostEnvironment host)
    {
        var file = host.WebRootFileProvider.GetFileInfo(request.Path.Value!);
        if (!file.Exists)
        {
            return Page("Not found", "<h1>The manual has no such page</h1>", StatusCodes.Status404NotFound);
        }

        using var reader = new StreamReader(file.CreateReadStream());
        var text = await reader.ReadToEndAsync(request.HttpContext.RequestAborted);
        var document = Markdown.Parse(text, Pipeline);
        UnlinkSources(document, new Uri($"http://localhost{request.Path}"), host.WebRootFileProvider);

        // In a table GitHub wants a bar escaped even within code, and Markdig would show the backslash.
        foreach (var code in document.Descendants<Table>().SelectMany(table => table.Descendants<CodeInline>()))
        {
            code.Content = code.Content.Replace(@"\|", "|");
        }

        return Page(text.Split('\n')[0].Trim('#', ' ', '\r'), document.ToHtml(Pipeline), StatusCodes.Status200OK);
    }

    /// <summary>Leaves just the text of a link to a part of the repository that is not served.</summary>
    private static void UnlinkSources(MarkdownDocument document, Uri page, IFileProvider files)
    {
        foreach (var link in document.Descendants<LinkInline>().ToList())
        {
            if (Uri.TryCreate(page, link.Url, out var target) && target.Host == page.Host
                && !files.GetFileInfo(target.AbsolutePath).Exists)
            {
                link.ReplaceBy(new ContainerInline());
            }
        }
    }

    private static IResult Page(string title, string body, int status) => Results.Content(
        $"""
        <!doctype html>
        <html lang="en">
        <head>
          <meta charset="utf-8">
          <meta name="viewport" content="width=device-width, initial-scale=1">
          <title>{WebUtility.HtmlEncode(title)} · Diversify.Linq manual</title>
          <link rel="icon" href="/icon.svg">
          <link rel="stylesheet" href="/css/page.css">
          <link rel="stylesheet" href="/css/manual.css">
        </head>
        <body class="manual">
          <nav><a href="/">Playground</a> <a href="/manual/README.md">Manual</a></nav>
          <article role="main">{body}</article>
        </body>
        </html>
        """,
        "text/html; charset=utf-8",
        statusCode: status);
}
