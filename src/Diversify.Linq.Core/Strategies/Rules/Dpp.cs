namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// Greedy determinant maximisation (Chen, Zhang and Zhou, 2018): each time the row with the largest
/// (1 − λ)·score + λ·(gain in the log determinant of the chosen rows' similarities). When no row adds volume, rank
/// order.
/// </summary>
/// <remarks>
/// A row multiplies the determinant by its squared height above the chosen rows. At most n·k comparisons and n·k²
/// steps.
/// </remarks>
internal static class Dpp
{
    public static Picks Pick(Candidates candidates, int k, double diversity)
    {
        var basis = new Basis(candidates, nameof(Dpp), Math.Log);
        foreach (var row in candidates.Shown)
        {
            basis.Span(row);
        }

        var chosen = new ChosenRows(candidates);
        while (chosen.PickCount < k && basis.Best(chosen, diversity) is >= 0 and var best)
        {
            chosen.Add(best);
            basis.Span(best);
        }

        return Picks.AsPicked(
            chosen.Picked.Concat(Enumerable.Range(0, candidates.Count).Where(row => !chosen.Contains(row))).Take(k));
    }
}
