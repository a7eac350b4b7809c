using Diversify.Linq.Dispersion;

namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// Greedy marginal contribution (Vieira et al., 2011): at step p of k, the row with the largest (1 − λ)·score +
/// λ/(k − 1)·(its distances to the chosen rows + its k − p largest distances to other unchosen rows).
/// </summary>
/// <remarks>A row's farthest rows are looked for only if it could win were they all at distance 1. At most n² comparisons.</remarks>
internal sealed class Gmc(Candidates candidates, int k, double diversity, FarthestRows farthest)
{
    private readonly double _weight = diversity / (k + candidates.Shown.Count - 1);
    private readonly double[] _earned = Array.ConvertAll(candidates.Scores, score => (1 - diversity) * score);
    private int _counted;

    public ChosenRows Chosen { get; } = new(candidates);

    private int PicksAfterThis => k - Chosen.PickCount - 1;

    public static Picks Pick(Candidates candidates, int k, double diversity)
    {
        var gmc = new Gmc(candidates, k, diversity, new FarthestRows(candidates, k - 1));
        while (gmc.NextStep())
        {
            gmc.Chosen.Add(gmc.Best());
        }

        return Picks.AsPicked(gmc.Chosen.Picked);
    }

    /// <summary>Counts the newly chosen rows into every contribution; false once k are chosen.</summary>
    public bool NextStep()
    {
        for (; Chosen.PickCount < k && _counted < Chosen.Count; _counted++)
        {
            for (var row = 0; row < _earned.Length; row++)
            {
                _earned[row] += _weight * candidates.Distance(row, Chosen[_counted]);
            }
        }

        return Chosen.PickCount < k;
    }

    public int Best()
    {
        var (best, bestValue) = (-1, double.NegativeInfinity);
        for (var row = 0; row < _earned.Length; row++)
        {
            if (!Chosen.Contains(row) && Rounding.Beats(Ceiling(row), bestValue) && Contribution(row) is var value
                && Rounding.Beats(value, bestValue))
            {
                (best, bestValue) = (row, value);
            }
        }

        return best;
    }

    public double Ceiling(int row) => _earned[row] + (_weight * PicksAfterThis);

    public double Contribution(int row) => Contribution(row, farthest);

    /// <summary>The contribution, looking ahead only to the given rows.</summary>
    public double Contribution(int row, FarthestRows lookAhead)
    {
        var (ahead, left) = (0.0, PicksAfterThis);
        var others = left > 0 ? lookAhead.Of(row) : [];
        for (var i = 0; left > 0; i++)
        {
            if (!Chosen.Contains(others[i].Row))
            {
                ahead += others[i].Distance;
                left--;
            }
        }

        return _earned[row] + (_weight * ahead);
    }
}
