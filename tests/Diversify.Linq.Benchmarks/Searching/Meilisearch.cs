using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;

namespace Diversify.Linq.Benchmarks.Searching;

/// <summary>A Meilisearch of our own on loopback, with the products under their property names.</summary>
public sealed class Meilisearch : IDisposable
{
    public const string Missing = $"Skipped Meilisearch: put it on the PATH, or name its folder in {FolderVariable}.";

    private const string FolderVariable = "DIVERSIFY_MEILISEARCH_BIN";

    private readonly Process _server;
    private readonly HttpClient _http;

    private Meilisearch(string program, string folder)
    {
        var address = $"127.0.0.1:{KeptPostgresServer.FreePort()}";
        string[] arguments = ["--http-addr", address, "--no-analytics", "--log-level", "OFF"];
        _server = Process.Start(new ProcessStartInfo(program, [.. arguments, "--http-payload-size-limit", "1GB"])
        {
            WorkingDirectory = Directory.CreateDirectory(folder).FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        _server.BeginOutputReadLine();
        _server.BeginErrorReadLine();
        _http = new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new($"http://{address}") };
    }

    /// <summary>Null if it is not installed.</summary>
    public static async Task<Meilisearch> StartAsync(string folder)
    {
        var program = new[] { FolderVariable, "PATH" }
            .SelectMany(name => (Environment.GetEnvironmentVariable(name) ?? "").Split(Path.PathSeparator))
            .Where(bin => bin.Length > 0)
            .Select(bin => Path.Combine(bin, OperatingSystem.IsWindows() ? "meilisearch.exe" : "meilisearch"))
            .FirstOrDefault(File.Exists);
        var started = program is null ? null : new Meilisearch(program, folder);
        while (started is not null && !await started.AnswersAsync())
        {
            await Task.Delay(100);
        }

        return started;
    }

    public async Task LoadAsync(IEnumerable<Product> products)
    {
        string[] searched = ["Name", "Description"];
        string[] filtered = ["Brand", "Category", "Colour", "Price", "Rating", "InStock"];
        var settings = new { searchableAttributes = searched, filterableAttributes = filtered };
        await FinishAsync(await SendAsync(HttpMethod.Patch, "/indexes/products/settings", settings));
        await FinishAsync(await SendAsync(HttpMethod.Post, "/indexes/products/documents?primaryKey=Id", products));
    }

    /// <summary>Sends any search request, such as <c>new { q, filter, facets }</c>, and returns the answer.</summary>
    public Task<JsonElement> SearchAsync(object request) =>
        SendAsync(HttpMethod.Post, "/indexes/products/search", request);

    public async Task<List<Product>> TopTenAsync(string text) =>
        (await SearchAsync(new { q = text, limit = 10 })).GetProperty("hits").Deserialize<List<Product>>();

    public void Dispose()
    {
        _http.Dispose();
        _server.Kill();
        _server.WaitForExit();
        _server.Dispose();
    }

    private async Task<bool> AnswersAsync()
    {
        try
        {
            await SendAsync(HttpMethod.Get, "/health");
            return true;
        }
        catch (HttpRequestException) when (!_server.HasExited)
        {
            return false;
        }
    }

    private async Task FinishAsync(JsonElement queued)
    {
        while (await SendAsync(HttpMethod.Get, $"/tasks/{queued.GetProperty("taskUid")}") is var task
            && task.GetProperty("status").GetString() is not "succeeded" and var status)
        {
            await (status is "enqueued" or "processing"
                ? Task.Delay(250)
                : throw new InvalidOperationException($"Meilisearch failed: {task}"));
        }
    }

    private async Task<JsonElement> SendAsync(HttpMethod method, string path, object body = null)
    {
        using var request = new HttpRequestMessage(method, path);
        if (body is not null)
        {
            request.Content = new ByteArrayContent(JsonSerializer.SerializeToUtf8Bytes(body));
            request.Content.Headers.ContentType = new("application/json");
        }

        using var response = await _http.SendAsync(request);
        var answer = await response.Content.ReadFromJsonAsync<JsonElement>();
        return response.IsSuccessStatusCode
            ? answer
            : throw new InvalidOperationException($"Meilisearch refused {path}: {answer}");
    }
}
