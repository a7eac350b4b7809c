using Diversify.Linq.Dispersion;

namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// Max-sum dispersion (Gollapudi and Sharma, 2009): ⌊k/2⌋ times, take the pair with the largest
/// (1 − λ)·(sum of scores) + 2λ·distance, which is the pair's F. For an odd k, add the row that raises F most.
/// </summary>
/// <remarks>
/// Each row remembers its best partner, and looks again only if that one is taken and the row could still win. About
/// n²/2 comparisons.
/// </remarks>
internal static class Msd
{
    public static Picks Pick(Candidates candidates, int k, double diversity)
    {
        var pairs = Objective.Balancing(candidates, 2, diversity);
        var chosen = new ChosenRows(candidates);
        var partners = new (int Row, double Value)[candidates.Count];
        Array.Fill(partners, (-1, double.PositiveInfinity));
        while (chosen.PickCount + 2 <= k)
        {
            var (best, bestValue) = (-1, double.NegativeInfinity);
            for (var row = 0; row < candidates.Count; row++)
            {
                if (chosen.Contains(row) || !Rounding.Beats(partners[row].Value, bestValue))
                {
                    continue;
                }

                if (partners[row].Row < 0 || chosen.Contains(partners[row].Row))
                {
                    partners[row] = PartnerOf(row, pairs, chosen, bestValue);
                }

                if (Rounding.Beats(partners[row].Value, bestValue))
                {
                    (best, bestValue) = (row, partners[row].Value);
                }
            }

            chosen.Add(best);
            chosen.Add(partners[best].Row);
        }

        return Picks.InRankOrder(
            k % 2 == 0
                ? chosen.Picked
                : GreedySearch.Complete(Objective.Balancing(candidates, k, diversity), chosen.Picked));
    }

    /// <summary>
    /// The best partner below a row. If none beats <paramref name="toBeat"/>, there may be no row and only a ceiling on
    /// the value.
    /// </summary>
    private static (int Row, double Value) PartnerOf(int row, Objective pairs, ChosenRows chosen, double toBeat)
    {
        var (best, bestValue, skipped) = (-1, double.NegativeInfinity, double.NegativeInfinity);
        for (var other = row + 1; other < pairs.Count; other++)
        {
            if (chosen.Contains(other))
            {
                continue;
            }

            var own = pairs.Own(row) + pairs.Own(other);
            if (!Rounding.Beats(own + pairs.PairWeight, Math.Max(bestValue, toBeat)))
            {
                skipped = Math.Max(skipped, own + pairs.PairWeight);
            }
            else if (own + pairs.Pair(row, other) is var value && Rounding.Beats(value, bestValue))
            {
                (best, bestValue) = (other, value);
            }
        }

        return Rounding.Beats(bestValue, toBeat) || Rounding.Beats(bestValue, skipped)
            ? (best, bestValue)
            : (-1, Math.Max(bestValue, skipped));
    }
}
