using Diversify.Linq.Dispersion;

namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// BSwap (Yu, Lakshmanan and Amer-Yahia, 2009): from the top k, each further row replaces the member with the least
/// total distance to the others, if the total rises. It stops at the first row that scores more than maxLoss below the
/// row that first held that member's place. About n·k comparisons.
/// </summary>
internal static class BSwap
{
    public static Picks Pick(Candidates candidates, int k, double maxLoss)
    {
        // Place p starts with row p.
        var team = new Team(Objective.Spread(candidates, k), Enumerable.Range(0, k));
        var weakest = team.WeakestPlace();
        for (var row = k; row < candidates.Count
            && Threshold.Reaches(candidates.Scores[row], candidates.Scores[weakest] - maxLoss); row++)
        {
            if (Rounding.Beats(team.GainsFrom(row)[weakest], 0))
            {
                team.Replace(weakest, row);
                weakest = team.WeakestPlace();
            }
        }

        return Picks.InRankOrder(team.Rows);
    }
}
