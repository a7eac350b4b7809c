using System.Linq.Expressions;
using Playground.Queries;
using Playground.Tables;
using static Playground.Queries.CSharp;

namespace Playground.Views;

internal enum Combination
{
    All,
    Any,
    Mean,
}

/// <summary>Ranks by fuzzy conditions, and shows the plain top-k beside the one scattered on a column.</summary>
internal sealed record FuzzyQuestion(
    SoftCondition[] Conditions, double Alpha, int K, string ScatterOn = "", double MaxLoss = 0.15, Combination Combine = Combination.All, Logic Logic = Logic.MinMax)
    : IQuestion
{
    public async Task<object> AnswerAsync<T>(Search<T> search)
        where T : NumberedRow, new()
    {
        Settings.CheckList(Conditions, "conditions", ifEmpty: "Add a condition.");
        Settings.CheckFraction(Alpha, "alpha");
        Settings.CheckK(K);
        Settings.CheckFraction(MaxLoss, "maxLoss");
        var key = ScatterOn.Length == 0 ? null : search.Table.Find(ScatterOn, "scatterOn");
        var parts = Conditions
            .Select((part, i) => part.Build<T>(search.Table, $"conditions[{i}]", $"degrees{i + 1}"))
            .ToList();
        var condition = Combined(parts);

        var matches = search.Rows.Fuzzy(condition.Value, Alpha, Logic);
        var count = await matches.CountAsync(search.Cancellation);
        var topK = await matches.Take(K).ToListAsync(search.Cancellation);
        var scattered = key is null ? null : await matches.ScatteredOn(Lambdas<T>.Read<object?>(key), K, MaxLoss).ToListAsync(search.Cancellation);
        return new
        {
            Count = count,
            TopK = search.Show(topK),
            Scattered = scattered is null ? null : search.Show(scattered),
            Curves = parts.ConvertAll(part => part.Curve()),
            Shades = search.Shades(search.Table.Plotted.AsQueryable().Fuzzy(condition.Value, Alpha, Logic)),
            Evidence = search.Evidence(
                string.Concat(parts.Select(part => part.Declaration))
                + $"var matches = db.Rows.Fuzzy(\n    r => {condition.Code},\n    alpha: {Literal(Alpha)}{(Logic == Logic.MinMax ? "" : $", {Literal(Logic)}")});",
                $"var count = await matches.CountAsync();\nvar topK = await matches.Take({K}).ToListAsync();"
                + (key is null ? "" : $"\nvar scattered = await matches\n    .ScatteredOn(r => r.{key.Property}, k: {K}, maxLoss: {Literal(MaxLoss)})\n    .ToListAsync();")),
        };
    }

    private Coded<Expression<Func<T, Degree>>> Combined<T>(List<Criterion<T>> parts)
    {
        var (degrees, code) = (parts.Select(part => part.Degree.Value), parts.Select(part => part.Degree.Code));
        return Combine switch
        {
            Combination.All => new(FuzzyCondition.All(degrees), string.Join("\n        && ", code)),
            Combination.Any => new(FuzzyCondition.Any(degrees), string.Join("\n        || ", code)),
            _ => new(FuzzyCondition.Mean(degrees), $"Degree.Mean({Lines(code.Select(part => $"    {part}"), ",")})"),
        };
    }
}
