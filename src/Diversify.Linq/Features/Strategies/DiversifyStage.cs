

namespace Diversify.Linq.Strategies;

/// <summary><c>Diversify</c> with any strategy but CoverExamples.</summary>
internal sealed class DiversifyStage<T>(
    MethodCallExpression diversify, RowLayout layout) : SelectingStage(diversify.Argument<int>(1))
{
    private const long FirstRowsForEach = 30;

    private readonly Strategy _strategy = diversify.Argument<Strategy>(2);
    private readonly ShownRows<T> _shown = new(diversify.Argument<T[]>(4), layout);
    private readonly RowFeatures _features =
        new(diversify.Argument<Similarity<T>>(3).Traits, layout, diversify.Argument<T[]>(4).Cast<object>());

    public override async ValueTask<List<Row>> RunFirstAsync(MatchSet matches, QueryRun run)
    {
        // Scores below 0 may be out of range, which is an error that only reading them shows.
        if (_strategy is { StopsEarly: true, CandidateLimit: int.MaxValue } && matches.Lowest >= 0
            && !_features.DependsOnCandidates)
        {
            return await ReadUntilSettledAsync(matches, run).ConfigureAwait(false);
        }

        // One row past a pairwise strategy's limit is enough to refuse.
        var rows = await matches.BestAsync(run, Page.Saturated(1L + _strategy.CandidateLimit + _shown.Items.Count))
            .ConfigureAwait(false);
        return await RunAsync(rows, run).ConfigureAwait(false);
    }

    public override async ValueTask<List<Row>> RunAsync(List<Row> rows, QueryRun run)
    {
        var (candidates, picks) = await PickAsync(rows, run).ConfigureAwait(false);
        return Chosen(candidates, picks);
    }

    public override double Diversity(IReadOnlyList<Row> rows) => _features.MeanDistance(rows);

    /// <summary>Reads until no unread row could win.</summary>
    private async ValueTask<List<Row>> ReadUntilSettledAsync(MatchSet matches, QueryRun run)
    {
        var demand = new Demand(Page.Saturated((FirstRowsForEach * K) + _shown.Items.Count)) { IsOpenEnded = true };
        List<Row> chosen = [];
        await matches.ReadAsync(run, demand, async reading =>
        {
            var (candidates, picks) = await PickAsync(reading.Rows, run).ConfigureAwait(false);
            chosen = Chosen(candidates, picks);
            var needed = (picks.Rows.Length < K ? null : picks.ProvenOptimal ? candidates[K - 1].Score : picks.LowestThatMatters)
                ?? double.NegativeInfinity;
            var isSettled = reading.IsAll ? Math.Max(needed, matches.Lowest) >= demand.Floor : needed > reading.Rows[^1].Score;

            // The level that a few rows call for is often far lower than more of them would.
            return isSettled ? null : demand = demand with { Count = Page.Saturated(8L * Math.Max(K, reading.Rows.Count)), Floor = needed };
        }).ConfigureAwait(false);
        return chosen;
    }

    private async ValueTask<(List<Row> Candidates, Picks Picks)> PickAsync(List<Row> rows, QueryRun run)
    {
        var candidates = InRankOrder(_shown.Items.Count == 0 ? rows : rows.FindAll(row => !_shown.Contains(row)));
        var table = await _features.TableWithOthersAsync(candidates, run).ConfigureAwait(false);
        table = _features.ForSelecting(table, run);
        var shownCount = _shown.Items.Count;
        return (candidates, Selection.Diversify(ScoresOf(candidates), table, shownCount, K, _strategy, run.CancellationToken));
    }
}
