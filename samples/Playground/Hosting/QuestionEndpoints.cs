using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Playground.Queries;
using Playground.Tables;
using Playground.Views;

namespace Playground.Hosting;

/// <summary>One address for each question that a view can ask of a table.</summary>
internal static class QuestionEndpoints
{
    public static void MapQuestions(this IEndpointRouteBuilder app)
    {
        var table = app.MapGroup("/api/tables/{id}");
        table.MapPost("compare", AnswerAsync<CompareQuestion>);
        table.MapPost("trade-off", AnswerAsync<TradeOffQuestion>);
        table.MapPost("search", AnswerAsync<SearchQuestion>);
        table.MapPost("fuzzy", AnswerAsync<FuzzyQuestion>);
        table.MapPost("example", AnswerAsync<ExampleQuestion>);
        table.MapPost("heat", AnswerAsync<HeatQuestion>);
        table.MapPost("relax", AnswerAsync<RelaxQuestion>);
        table.MapPost("explore", AnswerAsync<ExploreQuestion>);
        table.MapPost("rows", AnswerAsync<RowsQuestion>);
        table.MapPost("axis", AnswerAsync<AxisQuestion>);
    }

    private static async Task<IResult> AnswerAsync<TQuestion>(string id, HttpRequest request, TableStore store, CancellationToken cancellation)
        where TQuestion : IQuestion
    {
        if (store.Find(id) is not { } table)
        {
            return Json.Problem("", "This table is no longer loaded. Reload the page.", StatusCodes.Status404NotFound);
        }

        try
        {
            return Results.Json(await table.AnswerAsync(await Json.ReadAsync<TQuestion>(request), cancellation), Json.Options);
        }
        catch (SettingException invalid)
        {
            return Json.Problem(invalid.Field, invalid.Message);
        }
        catch (Exception refusal) when (refusal is ArgumentException or InvalidOperationException or NotSupportedException)
        {
            // The library's own refusals name their cause and remedy.
            var field = refusal is ArgumentException { ParamName: "text" or "ticked" or "terms" } argument ? argument.ParamName : "";
            return Json.Problem(field, refusal.Message.Replace($" (Parameter '{field}')", ""));
        }
    }
}
