using Diversify.Linq.Dispersion;

namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// The set with the best F that a bounded search finds. Two starts, <see cref="Gmc"/>'s answer and the plain greedy
/// one, are improved by swaps. Branch and bound then proves the better one optimal, improves it, or runs out of work.
/// </summary>
internal static class MaxSum
{
    // Enough to finish on pools of a few dozen rows.
    private const long SearchSteps = 20_000_000;

    public static Picks Pick(Candidates candidates, int k, double diversity)
    {
        if (k == candidates.Count)
        {
            return Picks.Top(k);
        }

        var objective = Objective.Balancing(candidates, k, diversity);
        var best = new BestSet(objective);
        best.Offer(SwapSearch.Improve(objective, Gmc.Pick(candidates, k, diversity).Rows));
        best.Offer(SwapSearch.Improve(objective, GreedySearch.Complete(objective, [])));
        var proven = ExactSearch.TryWithin(SearchSteps, objective, best);
        return Picks.InRankOrder(best.Rows, proven);
    }
}
