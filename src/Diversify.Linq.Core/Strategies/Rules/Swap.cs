using Diversify.Linq.Dispersion;

namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// Swap (Yu, Lakshmanan and Amer-Yahia, 2009): from the top k, for each further row in rank order, make the one
/// replacement that raises F most, if any does. About n·k comparisons.
/// </summary>
internal static class Swap
{
    public static Picks Pick(Candidates candidates, int k, double diversity)
    {
        var team = new Team(Objective.Balancing(candidates, k, diversity), Enumerable.Range(0, k));
        for (var row = k; row < candidates.Count; row++)
        {
            if (team.CouldGainFrom(row))
            {
                var gains = team.GainsFrom(row);
                var place = team.BestPlace(gains);
                if (Rounding.Beats(gains[place], 0))
                {
                    team.Replace(place, row);
                }
            }
        }

        return Picks.InRankOrder(team.Rows);
    }
}
