using Playground.Queries;
using Playground.Tables;

namespace Playground.Views;

/// <summary>Traces each strategy's mean score against its variety, as diversity goes from 0 to 1.</summary>
internal sealed record TradeOffQuestion : CompareSettings, IQuestion
{
    private const int Steps = 10;

    public async Task<object> AnswerAsync<T>(Search<T> search)
        where T : NumberedRow, new()
    {
        var (pool, alike) = await FindPoolAsync(search);
        var curves = new List<object>();
        foreach (var choice in Choices(0).Where(choice => choice.FollowsDiversity))
        {
            var points = new List<Measures>();
            for (var step = 0; step <= Steps; step++)
            {
                var strategy = (choice with { Diversity = (double)step / Steps }).Build("strategies").Value;
                var picks = pool.Candidates.Diversify(K, strategy, alike, cancellationToken: search.Cancellation);
                points.Add(await MeasureAsync(picks, pool, alike, search.Cancellation));
            }

            curves.Add(new { choice.Name, Points = points });
        }

        return new { Curves = curves };
    }
}
