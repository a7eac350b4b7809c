namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// The MMR of DivDB (Vieira et al., 2011): the best row first, then each time the row with the largest
/// (1 − λ)·score + λ·(mean distance to the chosen rows).
/// </summary>
/// <remarks>
/// A distance not yet measured is taken as 1, and is measured only while the row could still win. At most n·k
/// comparisons.
/// </remarks>
internal static class MeanMmr
{
    public static Picks Pick(Candidates candidates, int k, double diversity)
    {
        var scores = candidates.Scores;
        var chosen = new ChosenRows(candidates);
        var totalSimilarity = new double[scores.Length];
        var compared = new int[scores.Length];
        while (chosen.PickCount < k)
        {
            var (best, bestValue) = (-1, double.NegativeInfinity);
            var weight = diversity / Math.Max(1, chosen.Count);
            for (var row = 0; row < scores.Length; row++)
            {
                var ceiling = ((1 - diversity) * scores[row]) + diversity;
                if (!Rounding.Beats(ceiling, bestValue))
                {
                    break;
                }

                while (Rounding.Beats(ceiling - (weight * totalSimilarity[row]), bestValue) && !chosen.Contains(row))
                {
                    if (compared[row] == chosen.Count)
                    {
                        (best, bestValue) = (row, ceiling - (weight * totalSimilarity[row]));
                        break;
                    }

                    totalSimilarity[row] += 1 - candidates.Distance(row, chosen[compared[row]++]);
                }
            }

            chosen.Add(best);
        }

        return Picks.AsPicked(chosen.Picked);
    }
}
