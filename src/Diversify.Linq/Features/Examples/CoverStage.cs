using Diversify.Linq.Strategies;

namespace Diversify.Linq.Examples;

/// <summary><c>Diversify</c> with CoverExamples.</summary>
internal sealed class CoverStage<T> : SelectingStage
{
    private readonly CoverExamplesStrategy _strategy;
    private readonly Similarity<T> _similarity;
    private readonly ShownRows<T> _shown;
    private readonly ExampleRanker<T>? _byExample;

    /// <param name="diversify">The operator.</param>
    /// <param name="layout">Supplies the similarity's values.</param>
    /// <param name="ranking">The ranking, if no boost or cap stands between.</param>
    public CoverStage(MethodCallExpression diversify, RowLayout layout, Ranker? ranking)
        : base(diversify.Argument<int>(1))
    {
        _byExample = ranking as ExampleRanker<T>;
        (_strategy, _similarity) = (diversify.Argument<CoverExamplesStrategy>(2), diversify.Argument<Similarity<T>>(3));
        _shown = new(diversify.Argument<T[]>(4), layout);
        Features = new(
            _similarity.Traits,
            layout,
            ExampleOperators.SetOf<T>(ExampleOperators.Find<T>(diversify)!).Examples.Cast<object>());
    }

    public double Eta => _strategy.Eta;

    public RowFeatures Features { get; }

    public override async ValueTask<List<Row>> RunFirstAsync(MatchSet matches, QueryRun run)
    {
        // The lists can be searched for only under the similarity that ranks the rows.
        if (_byExample?.Set.Similarity != _similarity)
        {
            return await base.RunFirstAsync(matches, run).ConfigureAwait(false);
        }

        var places = Page.Saturated((long)K + _shown.Items.Count);
        var rows = await BestOfListsAsync(matches, places, run).ConfigureAwait(false)
            ?? await (await _byExample.SearchAsync(run).ConfigureAwait(false)).CoveringAsync(places, Eta, _strategy.Fill).ConfigureAwait(false);
        var chosen = await RunAsync(rows, run).ConfigureAwait(false);
        TopRows = null;
        return chosen;
    }

    public override async ValueTask<List<Row>> RunAsync(List<Row> rows, QueryRun run)
    {
        var candidates = InRankOrder(rows);
        Selection.CheckScores(ScoresOf(candidates));
        var lists = await Features.ResemblingAsync(candidates, Eta, run).ConfigureAwait(false);
        var alreadyShown = Enumerable.Range(0, candidates.Count).Where(row => _shown.Contains(candidates[row]));
        return Chosen(
            candidates, Picks.AsPicked(CoverRounds.Pick(lists, candidates.Count, alreadyShown, K, _strategy.Fill)));
    }

    public override double Diversity(IReadOnlyList<Row> rows) => Features.MeanDistance(rows);

    /// <summary>The best rows of each example's list; null unless a memory index has them.</summary>
    private ValueTask<List<Row>?> BestOfListsAsync(MatchSet matches, int places, QueryRun run) => (matches as MemoryMatches)?.TryAsync(run, rows =>
    {
        var all = (LikenessRanking<T>)rows.Ranking;
        var lists = _byExample!.Set.Examples.Select((_, example) => all.Resembling(new(example, Eta)));
        return rows.BestOfEachAsync(_strategy.Fill ? lists.Append(all) : lists, places);
    }) ?? default;
}
