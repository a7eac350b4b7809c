namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// Sliding spectrum decomposition (Huang et al., 2021): the best row first, then each time the row with the largest
/// (1 − λ)·score + λ·(its height above the last few chosen rows).
/// </summary>
/// <remarks>
/// Once the window slides, its basis is built anew for each pick. So a pick depends on the window's rows alone, and
/// rounding cannot pile up along a feed. At most n·k·window comparisons and n·k·window² steps.
/// </remarks>
internal static class Ssd
{
    public static Picks Pick(Candidates candidates, int k, double diversity, int window)
    {
        var chosen = new ChosenRows(candidates);
        var basis = new Basis(candidates, nameof(Ssd), Math.Sqrt);
        var next = 0;
        while (chosen.PickCount < k)
        {
            if (chosen.Count > window)
            {
                basis.Clear();
                next = chosen.Count - window;
            }

            while (next < chosen.Count)
            {
                basis.Span(chosen[next++]);
            }

            chosen.Add(basis.Best(chosen, diversity));
        }

        return Picks.AsPicked(chosen.Picked);
    }
}
