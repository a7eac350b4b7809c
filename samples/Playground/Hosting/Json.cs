using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http;
using Playground.Queries;

namespace Playground.Hosting;

/// <summary>How requests are read and answers written.</summary>
internal static class Json
{
    public static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        NumberHandling = JsonNumberHandling.Strict,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Reads a request's settings. A value of the wrong type is reported by its path, which is its control's name.</summary>
    public static async Task<TSettings> ReadAsync<TSettings>(HttpRequest request)
    {
        try
        {
            return (request.HasJsonContentType() ? await request.ReadFromJsonAsync<TSettings>(Options, request.HttpContext.RequestAborted) : default)
                ?? throw new SettingException("", "Send the settings as JSON.");
        }
        catch (JsonException wrong)
        {
            var field = wrong.Path?.TrimStart('$', '.') ?? "";
            var isWhole = field is "k" or "row" or "pool" or "extraMisses" or "cap" or "window";
            throw new SettingException(field, isWhole ? "Enter a whole number." : "Enter a valid value.");
        }
        catch (BadHttpRequestException refused) when (refused.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw new SettingException("", "The settings take more than 1 MB. Shorten the text.");
        }
    }

    public static IResult Problem(string field, string message, int status = StatusCodes.Status400BadRequest) =>
        Results.Json(new { field, message }, Options, statusCode: status);
}
