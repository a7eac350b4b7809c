using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace Diversify.Linq.AspNetCore;

/// <summary>A call that gets a 400. The message is for the client.</summary>
internal sealed class RefusedException(string message) : Exception(message);

/// <summary>Reads and checks a whole batch, and then answers its requests in turn.</summary>
internal sealed class BatchEndpoint(Dictionary<string, ServedIndex> indexes, InstantSearchLimits limits)
{
    private static readonly JsonDocumentOptions Strictly = new() { MaxDepth = 8, AllowDuplicateProperties = false };

    public async Task AnswerAsync(HttpContext http)
    {
        List<SearchRequest> requests;
        try
        {
            requests = Read(await BodyAsync(http.Request).ConfigureAwait(false));
        }
        catch (RefusedException refusal)
        {
            await WriteAsync(http, new() { ["message"] = refusal.Message, ["status"] = http.Response.StatusCode = StatusCodes.Status400BadRequest })
                .ConfigureAwait(false);
            return;
        }

        var results = new JsonArray();
        foreach (var request in requests)
        {
            http.RequestAborted.ThrowIfCancellationRequested();
            var started = Stopwatch.GetTimestamp();
            var result = await request.Index.AnswerAsync(request, http).ConfigureAwait(false);
            result["processingTimeMS"] = (int)Math.Ceiling(Stopwatch.GetElapsedTime(started).TotalMilliseconds);
            results.Add(result);
        }

        await WriteAsync(http, new() { ["results"] = results }).ConfigureAwait(false);
    }

    private static Task WriteAsync(HttpContext http, JsonObject answer) =>
        http.Response.WriteAsJsonAsync(answer, JsonSerializerOptions.Default, http.RequestAborted);

    private async Task<ReadOnlyMemory<byte>> BodyAsync(HttpRequest request)
    {
        var body = new byte[request.ContentLength > limits.BodyBytes ? 0 : (request.ContentLength ?? limits.BodyBytes) + 1];
        var length = await request.Body.ReadAtLeastAsync(body, body.Length, throwOnEndOfStream: false, request.HttpContext.RequestAborted)
            .ConfigureAwait(false);
        return length < body.Length ? body.AsMemory(0, length) : throw new RefusedException($"The body may have {limits.BodyBytes} bytes.");
    }

    private List<SearchRequest> Read(ReadOnlyMemory<byte> body)
    {
        try
        {
            using var json = JsonDocument.Parse(body, Strictly);
            var root = json.RootElement;
            var requests = root.ValueKind == JsonValueKind.Object && root.GetPropertyCount() == 1 && root.TryGetProperty("requests", out var list)
                && list.ValueKind == JsonValueKind.Array ? list : throw new RefusedException("The body must be { \"requests\": [...] }.");
            return requests.GetArrayLength() <= limits.Requests
                ? [.. requests.EnumerateArray().Select(request => new SearchRequest(request, indexes, limits))]
                : throw new RefusedException($"A batch may have {limits.Requests} requests.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The second is that of a text with half a surrogate pair.
            throw new RefusedException($"The body is not valid JSON: {error.Message}");
        }
    }
}
