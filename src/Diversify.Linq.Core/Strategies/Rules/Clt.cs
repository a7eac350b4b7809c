namespace Diversify.Linq.Strategies.Rules;

/// <summary>
/// Clustering (van Leuken et al., 2009): k-medoids, started from the best row by farthest-first. Each row joins its
/// nearest medoid, each cluster's most central row becomes its medoid, and so on until nothing moves.
/// </summary>
/// <remarks>
/// Shown rows are medoids that stay put. The first round costs the sum of the clusters' squared sizes; later rounds
/// compare only the rows that changed cluster. It measures by redundancy: by distance, a row with missing values would
/// be at the centre of everything.
/// </remarks>
internal static class Clt
{
    // Rounds never raise the total distance, so they settle long before this.
    private const int MaxRounds = 100;

    public static Picks Pick(Candidates candidates, int k)
    {
        var farthestFirst = Mmr.Pick(candidates, k, diversity: 1).Rows;
        var clusters = Array.ConvertAll(farthestFirst, medoid => new Cluster(candidates, medoid));
        for (var (round, moved) = (0, true); moved && round < MaxRounds; round++)
        {
            Array.Sort(clusters, (a, b) => a.Medoid - b.Medoid);
            int[] centres = [.. candidates.Shown, .. clusters.Select(cluster => cluster.Medoid)];
            var members = Enumerable.Range(0, candidates.Count)
                .ToLookup(row => centres.Contains(row) ? row : Nearest(candidates, row, centres));
            moved = false;
            foreach (var cluster in clusters)
            {
                moved |= cluster.Recentre([.. members[cluster.Medoid]]);
            }
        }

        return Picks.InRankOrder(clusters.Select(cluster => cluster.Medoid));
    }

    private static int Nearest(Candidates candidates, int row, int[] centres)
    {
        var (nearest, closeness) = (-1, double.NegativeInfinity);
        foreach (var centre in centres)
        {
            if (candidates.Redundancy(row, centre) is var similarity && Rounding.Beats(similarity, closeness))
            {
                (nearest, closeness) = (centre, similarity);
            }
        }

        return nearest;
    }

    private sealed class Cluster(Candidates candidates, int medoid)
    {
        // For each member, the total similarity of all members to it.
        private Dictionary<int, double> _centrality = [];

        public int Medoid { get; private set; } = medoid;

        /// <summary>Takes its new members, in rank order, and says whether the medoid moved.</summary>
        public bool Recentre(int[] members)
        {
            int[] joined = [.. members.Except(_centrality.Keys)], left = [.. _centrality.Keys.Except(members)];
            _centrality = members.ToDictionary(
                row =>
                    row, row =>
                        _centrality.TryGetValue(row, out var before)
                            ? before + Total(joined, row) - Total(left, row)
                            : Total(members, row));

            // Rounding grows with the sums.
            var (previous, highest) = (Medoid, _centrality.Values.Max());
            Medoid = Array.Find(
                members, row => !Rounding.Beats(highest / members.Length, _centrality[row] / members.Length));
            return Medoid != previous;
        }

        private double Total(int[] rows, int centre)
        {
            var total = 0.0;
            foreach (var row in rows)
            {
                total += candidates.Redundancy(row, centre);
            }

            return total;
        }
    }
}
