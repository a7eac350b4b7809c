namespace Diversify.Linq.Tests.Differential;

/// <summary>Selecting rules, transcribed from their definitions.</summary>
internal static class NaiveSelections
{
    public static List<Scored<Item>> Rescaled(List<Scored<Item>> ranked) => ranked.ConvertAll(row =>
    {
        var (low, high) = (ranked[^1].Score, ranked[0].Score);
        return row with { Score = high == low ? 1 : (row.Score - low) / (high - low) };
    });

    /// <summary>What variety each of the rows left would add to the chosen ones.</summary>
    public delegate IEnumerable<double> Variety(List<Item> left, List<Item> chosen);

    public static Variety Mmr(Func<Item, Item, double> redundancy) =>
        (left, chosen) => left.Select(row => -chosen.Max(other => redundancy(row, other)));

    public static Variety Representative(Func<Item, Item, double> redundancy) => (left, chosen) =>
    {
        var cover = left.ConvertAll(row => chosen.Max(other => redundancy(row, other)));
        var gains = left.ConvertAll(added =>
            left.Select((row, i) => Math.Max(0, redundancy(row, added) - cover[i])).Sum());
        var most = gains.Max();
        return gains.Select(gain => most > 1e-9 ? gain / most : 0);
    };

    public static Variety Ssd(Func<Item, Item, double> redundancy, int window) => (left, chosen) =>
    {
        // The dot product of what is left of two rows once the axes are projected out. Null stands for the row itself.
        double Dot(Item row, Item? earlier, Item[] axes) => axes is [.. var rest, var axis]
            ? Dot(row, earlier, rest) - (Dot(axis, null, rest) is > 1e-6 and var height
                ? Dot(row, axis, rest) * Dot(earlier ?? row, axis, rest) / height
                : 0)
            : earlier is null ? 1 : redundancy(row, earlier);
        return left.Select(row =>
            Dot(row, null, [.. chosen.TakeLast(window)]) is > 1e-6 and var height ? Math.Sqrt(height) : 0);
    };

    public static List<Scored<Item>> Greedy(
        List<Scored<Item>> ranked, int k, double diversity, Variety variety, Item[] shown)
    {
        var left = ranked.FindAll(row => !shown.Contains(row.Item));
        var picks = new List<Scored<Item>>();
        while (picks.Count < k && left.Count > 0)
        {
            var chosen = shown.Concat(picks.Select(pick => pick.Item)).ToList();
            var pick = chosen.Count == 0
                ? left[0]
                : left.Zip(variety(left.ConvertAll(row => row.Item), chosen))
                    .Select(row => (Row: row.First,
                        Value: ((1 - diversity) * row.First.Score) + (diversity * row.Second)))
                    .Aggregate((best, next) => next.Value > best.Value + 1e-11 ? next : best).Row;
            picks.Add(pick);
            left.Remove(pick);
        }

        return picks;
    }

    /// <summary>Tries every set of k rows that holds the first.</summary>
    public static List<Scored<Item>> ByLevels(
        List<Scored<Item>> ranked, Func<Item, object?> outer, Func<Item, object?> inner, int k, double maxLoss)
    {
        if (ranked.Count <= k)
        {
            return ranked;
        }

        bool IsReachable(int[] set) => Enumerable.Range(0, k).Except(set)
            .Zip(set.Where(row => row >= k))
            .All(swap => ranked[swap.First].Score - ranked[swap.Second].Score <= maxLoss + 1e-9);
        int Pairs(int[] set, Func<Item, object?> key) =>
            set.GroupBy(row => key(ranked[row].Item)).Sum(group => group.Count() * (group.Count() - 1));

        // The sets stay in lexicographic order, which the stable sort keeps as the last tie-break.
        IEnumerable<int[]> sets = [[0]];
        for (var size = 1; size < k; size++)
        {
            sets = sets.SelectMany(
                set => Enumerable.Range(0, ranked.Count).Skip(set[^1] + 1),
                (set, row) => (int[])[.. set, row]);
        }

        var best = sets.Where(IsReachable)
            .OrderBy(set => Pairs(set, outer))
            .ThenBy(set => Pairs(set, item => (outer(item), inner(item))))
            .ThenByDescending(set => Math.Round(set.Sum(row => ranked[row].Score), 9))
            .First();
        return [.. best.Select(row => ranked[row])];
    }
}
