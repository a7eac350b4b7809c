using Diversify.Linq.Choosing;
using Diversify.Linq.Dispersion;
using Diversify.Linq.Similarities;
using Diversify.Linq.Strategies;

namespace Diversify.Linq.Scattering;

/// <summary>
/// Any of the top k but the first may be replaced, once, by a lower row that loses at most maxLoss. Of the sets that
/// can be reached so, these methods return the most diverse, then the best scoring, then the best ranked.
/// </summary>
/// <remarks>Scores are in rank order and start with the true top k.</remarks>
internal static class Scatter
{
    private const long AutoSteps = 100_000_000;

    /// <summary>
    /// The exact answer when rows are alike by sharing groups. <paramref name="groups"/> holds, for each level, each
    /// row's id for that level's own value.
    /// </summary>
    public static Picks ByLevels(
        double[] scores, int[][] groups, int k, double maxLoss, CancellationToken cancellationToken)
    {
        var places = PlacesFor(scores, k, maxLoss, cancellationToken);
        return places.RowCount == places.Count
            ? Picks.Top(places.Count)
            : Picks.InRankOrder(
                new LevelFlow(scores, new GroupTree(groups, places.RowCount, places.Count), places)
                    .Solve(cancellationToken),
                provenOptimal: true);
    }

    /// <summary>The set with the largest mean distance that the search finds.</summary>
    public static Picks BySimilarity(
        double[] scores,
        FeatureTable table,
        int k,
        double maxLoss,
        ScatterSearch search,
        CancellationToken cancellationToken)
    {
        var places = PlacesFor(scores, k, maxLoss, cancellationToken);
        table.CheckComparable(places.RowCount);
        if (places.RowCount == places.Count)
        {
            return Picks.Top(places.Count);
        }

        var objective =
            Objective.Spread(new Candidates(scores[..places.RowCount], table, 0, cancellationToken), places);
        if (search == ScatterSearch.Exact && !ExactSearch.Accepts(objective))
        {
            throw new InvalidOperationException(FormattableString.Invariant(
                $"ScatterSearch.Exact accepts a k of at most {Limits.ExactScatterRows} and {Limits.PairwiseCandidates:N0} rows within maxLoss, and was given {k} and {objective.Count:N0}. Add Take(n) or a higher alpha before ScatteredOn, or use ScatterSearch.Auto."));
        }

        var greedy = GreedySearch.Complete(objective, [0]);
        if (search == ScatterSearch.Greedy)
        {
            return Picks.InRankOrder(greedy);
        }

        var best = new BestSet(objective);
        best.Offer(SwapSearch.Improve(objective, greedy));
        var proven = ExactSearch.TryWithin(search == ScatterSearch.Exact ? long.MaxValue : AutoSteps, objective, best);
        return Picks.InRankOrder(proven ? best.Rows : SwapSearch.Improve(objective, best.Rows), proven);
    }

    private static Places PlacesFor(double[] scores, int k, double maxLoss, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        ScoreRange.Check(scores);
        var places = Places.WithinLoss(scores, Math.Min(k, scores.Length), maxLoss);
        return k <= Limits.ScatterRows || places.RowCount == places.Count
            ? places
            : throw new InvalidOperationException(FormattableString.Invariant(
                $"ScatteredOn chooses at most {Limits.ScatterRows:N0} rows, and k is {k:N0}. Lower k, or use AtMostPer."));
    }
}
