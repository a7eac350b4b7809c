using System.Numerics;
using System.Numerics.Tensors;

namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// Maximal marginal relevance (Carbonell and Goldstein, 1998): the best row first, then each time the row with the
/// largest (1 − λ)·score − λ·(largest similarity to a chosen row).
/// </summary>
/// <remarks>
/// A row's value only falls as rows are chosen, so it is compared with the newer ones only while it could still win.
/// At most n·k comparisons, and usually little more than n. The candidates may be in any order, which saves a sort.
/// </remarks>
internal static class Mmr
{
    public static Picks Pick(Candidates candidates, int k, double diversity)
    {
        var scores = candidates.Scores;
        var chosen = new ChosenRows(candidates);
        var values = new double[scores.Length];
        var compared = new int[scores.Length];
        TensorPrimitives.Multiply(scores, 1 - diversity, values);
        var lowestWinning = double.PositiveInfinity;
        while (chosen.PickCount < k)
        {
            var (best, bestValue) = (-1, double.MinValue);
            for (var row = 0; (row = NextReaching(values, row, bestValue - Rounding.Noise)) < values.Length; row++)
            {
                var winsTie = best < 0 || scores[row] > scores[best];
                while (winsTie ? !Rounding.Beats(bestValue, values[row]) : Rounding.Beats(values[row], bestValue))
                {
                    if (compared[row] == chosen.Count)
                    {
                        (best, bestValue) = (row, values[row]);
                        break;
                    }

                    var redundancy = candidates.Redundancy(row, chosen[compared[row]++]);
                    values[row] =
                        double.MinNative(values[row], ((1 - diversity) * scores[row]) - (diversity * redundancy));
                }
            }

            chosen.Add(best);
            lowestWinning = Math.Min(lowestWinning, bestValue);
            values[best] = double.NegativeInfinity;
        }

        // A row's value is at most (1 − λ)·score, which it has if it repeats nothing.
        return Picks.AsPicked(chosen.Picked) with
        {
            LowestThatMatters = diversity < 1 ? (lowestWinning - (2 * Rounding.Noise)) / (1 - diversity) : null,
        };
    }

    /// <summary>The first position from <paramref name="start"/> whose value is at least <paramref name="floor"/>, or the length.</summary>
    private static int NextReaching(double[] values, int start, double floor)
    {
        while (start <= values.Length - Vector<double>.Count
            && Vector.LessThanAll(new Vector<double>(values, start), new Vector<double>(floor)))
        {
            start += Vector<double>.Count;
        }

        while (start < values.Length && values[start] < floor)
        {
            start++;
        }

        return start;
    }
}
