using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Playground.Hosting;
using Playground.Tables;
using Playground.Tests;

[assembly: AssemblyFixture(typeof(RunningPlayground))]

// The playground keeps its latest tables only, so tests that upload take turns.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Playground.Tests;

/// <summary>The real server with the Ames homes, on a free loopback port.</summary>
public sealed class RunningPlayground : IAsyncLifetime
{
    private WebApplication _app;

    public Uri Address => new(_app.Urls.Single());

    public HttpClient Client { get; private set; }

    public async ValueTask InitializeAsync()
    {
        _app = await PlaygroundServer.StartAsync(CommandLine.Parse(["--port", "0"]));
        Client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Address };
    }

    /// <summary>The description of the table that a file gives; without a file, of the Ames homes.</summary>
    public async Task<JsonNode> OpenAsync(string? csv = null)
    {
        var file = csv is null ? "" : (string)(await ReadAsync(await Client.PutAsync("api/files?name=test.csv", new StringContent(csv))))["file"];
        return await OpenFileAsync(file);
    }

    /// <summary>The description of the table that an upload's id, or <c>artworks</c>, gives.</summary>
    public async Task<JsonNode> OpenFileAsync(string file)
    {
        using var response = await Client.PostAsJsonAsync("api/tables", new { file, reading = new { } });
        return JsonNode.Parse((await response.Content.ReadAsStringAsync()).TrimEnd().Split('\n')[^1])["table"];
    }

    public async Task<JsonNode> AskAsync(JsonNode table, string question, string settings) =>
        await ReadAsync(await Client.PostAsJsonAsync($"api/tables/{table["id"]}/{question}", JsonNode.Parse(settings)));

    public string DatabaseOf(JsonNode table) => _app.Services.GetRequiredService<TableStore>().Find((string)table["id"]).Path;

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await _app.DisposeAsync();
    }

    private static async Task<JsonNode> ReadAsync(HttpResponseMessage response) => await response.Content.ReadFromJsonAsync<JsonNode>();
}
