namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// Motley (Jain, Sarda and Haritsa, 2004): in rank order, accept each row that is at least a given distance from all
/// the chosen rows. At most n·k comparisons.
/// </summary>
internal static class Motley
{
    public static Picks Pick(Candidates candidates, int k, double minDistance)
    {
        var chosen = new ChosenRows(candidates);
        for (var row = 0; row < candidates.Count && chosen.PickCount < k; row++)
        {
            var cleared = 0;
            while (cleared < chosen.Count
                && Threshold.Reaches(1 - candidates.Redundancy(row, chosen[cleared]), minDistance))
            {
                cleared++;
            }

            if (cleared == chosen.Count)
            {
                chosen.Add(row);
            }
        }

        return Picks.AsPicked(chosen.Picked);
    }
}
