using System.Diagnostics;
using System.Text.Json;
using Playground.Queries;
using Playground.Tables;

namespace Playground.Views;

/// <summary>Runs each strategy on the same candidates, beside the plain top-k.</summary>
internal sealed record CompareQuestion(double Diversity) : CompareSettings, IQuestion
{
    public async Task<object> AnswerAsync<T>(Search<T> search)
        where T : NumberedRow, new()
    {
        Settings.CheckFraction(Diversity, "diversity");
        var (pool, alike) = await FindPoolAsync(search);
        var lanes = new List<Lane> { await RunAsync("TopK", () => [.. pool.Candidates.Take(K)]) };
        var code = $"var topK = pool.Take({K}).ToList();";
        foreach (var choice in Choices(Diversity))
        {
            var strategy = choice.Build("strategies");
            lanes.Add(await RunAsync(choice.Name, () => pool.Candidates.Diversify(K, strategy.Value, alike, cancellationToken: search.Cancellation)));
            code += $"\nvar {JsonNamingPolicy.CamelCase.ConvertName(choice.Name)} = pool.Diversify({K}, {strategy.Code}, alike);";
        }

        return new
        {
            pool.Query,
            Pool = pool.Candidates.Select(candidate => candidate.Item.RowNumber),
            Lanes = lanes,
            Evidence = pool.Evidence with { Code = $"{pool.Evidence.Code}\n\n{code}" },
        };

        async Task<Lane> RunAsync(string name, Func<IReadOnlyList<Scored<T>>> select)
        {
            var start = Stopwatch.GetTimestamp();
            var picks = select();
            var elapsed = Stopwatch.GetElapsedTime(start);
            var measures = await MeasureAsync(picks, pool, alike, search.Cancellation);
            return new(name, search.Show(picks), measures.Objective(Diversity), measures.MeanScore, measures.Diversity, elapsed.TotalMilliseconds);
        }
    }

    private sealed record Lane(string Name, ShownRow[] Rows, double Objective, double MeanScore, double Diversity, double Milliseconds);
}
