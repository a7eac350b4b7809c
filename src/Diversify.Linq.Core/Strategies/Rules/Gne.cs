using Diversify.Linq.Dispersion;

namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// GRASP with neighbour expansion (Vieira et al., 2011): build a set as <see cref="Gmc"/> does, but picking at random
/// among the rows near the best value; then try each member's k − 1 farthest rows in place of each other member,
/// keeping what raises F. The best of several such sets wins.
/// </summary>
/// <remarks>
/// Only rows that could be at either end of the range of values are compared with all others. At most n² comparisons
/// once, then n·k + k³ comparisons and n·k² additions for each iteration.
/// </remarks>
internal static class Gne
{
    private const double ShareOfRange = 0.01;
    private const int SampleSize = 100;

    public static Picks Pick(Candidates candidates, int k, double diversity, int iterations, int seed)
    {
        if (k == candidates.Count)
        {
            return Picks.Top(k);
        }

        var objective = Objective.Balancing(candidates, k, diversity);
        var farthest = new FarthestRows(candidates, k - 1);
        var farthestOfFew = new FarthestRows(candidates, k - 1, among: k + SampleSize);
        var random = new Random(seed);
        var best = new BestSet(objective);
        for (var i = 0; i < iterations; i++)
        {
            var team = new Team(
                objective, Build(new Gmc(candidates, k, diversity, farthest), candidates.Count, farthestOfFew, random));
            Expand(team, farthest);
            best.Offer(team.Rows);
        }

        return Picks.InRankOrder(best.Rows);
    }

    private static IEnumerable<int> Build(Gmc gmc, int count, FarthestRows farthestOfFew, Random random)
    {
        while (gmc.NextStep())
        {
            var high = gmc.Contribution(gmc.Best());
            var low = high;
            for (var row = count - 1; row >= 0; row--)
            {
                // Looking ahead to a few rows can only understate a contribution.
                if (!gmc.Chosen.Contains(row) && gmc.Contribution(row, farthestOfFew) < low)
                {
                    low = Math.Min(low, gmc.Contribution(row));
                }
            }

            var floor = high - (ShareOfRange * (high - low)) - Rounding.Noise;
            var near = Enumerable.Range(0, count)
                .Where(row => gmc.Ceiling(row) >= floor && !gmc.Chosen.Contains(row) && gmc.Contribution(row) >= floor)
                .ToList();
            gmc.Chosen.Add(near[random.Next(near.Count)]);
        }

        return gmc.Chosen.Picked;
    }

    private static void Expand(Team team, FarthestRows farthest)
    {
        for (var place = 0; place < team.Rows.Length; place++)
        {
            foreach (var (row, _) in farthest.Of(team.Rows[place]))
            {
                if (team.Rows.AsSpan().Contains(row))
                {
                    continue;
                }

                var gains = team.GainsFrom(row);
                gains[place] = double.NegativeInfinity;
                if (team.BestPlace(gains) is var other && Rounding.Beats(gains[other], 0))
                {
                    team.Replace(other, row);
                }
            }
        }
    }
}
