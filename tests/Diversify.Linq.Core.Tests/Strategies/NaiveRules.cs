namespace Diversify.Linq.Core.Tests.Strategies;

/// <summary>Each strategy as its definition reads, recomputing everything at every step.</summary>
internal sealed class NaiveRules(Pool pool, int k, double lambda)
{
    private const double Tie = 1e-11;

    /// <summary>The first of the options with the largest value.</summary>
    public static T Best<T>(IEnumerable<T> options, Func<T, double> value)
    {
        var valued = options.Select(option => (Option: option, Value: value(option))).ToList();
        var largest = valued.Max(entry => entry.Value);
        return valued.First(entry => entry.Value >= largest - Tie).Option;
    }

    public int[] Mmr() => Greedy((row, chosen) => chosen.Length == 0 ? -row : Relevance(row) - (lambda * chosen.Max(other => pool.Redundancy(row, other))));

    public int[] MeanMmr() => Greedy((row, chosen) => chosen.Length == 0 ? -row : Relevance(row) + (lambda * chosen.Average(other => pool.Distance(row, other))));

    public int[] Gmc() => Greedy(Contribution);

    public int[] Dpp()
    {
        var basis = new List<int>();
        foreach (var row in pool.Shown.Where(row => Growth(row) > 1e-6))
        {
            basis.Add(row);
        }

        while (basis.Except(pool.Shown).Count() < k && pool.All.Except(basis).Where(row => Growth(row) > 1e-6).ToList() is [_, ..] open)
        {
            basis.Add(Best(open, row => Relevance(row) + (lambda * Math.Log(Growth(row)))));
        }

        return [.. basis.Except(pool.Shown).Union(pool.All).Take(k)];

        double Growth(int row) => Determinant([.. basis, row]) / Determinant([.. basis]);
    }

    public int[] Representative() => Greedy((row, chosen) =>
    {
        double Gain(int added) => pool.All.Sum(other =>
            Math.Max(0, pool.Redundancy(other, added) - chosen.Max(member => pool.Redundancy(other, member))));
        return chosen.Length == 0 ? -row
            : pool.All.Except(chosen).Max(Gain) is > 1e-9 and var most ? Relevance(row) + (lambda * Gain(row) / most)
            : Relevance(row);
    });

    public int[] Ssd(int window) => Greedy((row, chosen) =>
    {
        double Growth(int[] rows, int added) => Determinant([.. rows, added]) / Determinant(rows);
        var basis = chosen.TakeLast(window)
            .Aggregate(Array.Empty<int>(), (rows, next) => Growth(rows, next) > 1e-6 ? [.. rows, next] : rows);
        return Relevance(row) + (Growth(basis, row) is > 1e-6 and var growth ? lambda * Math.Sqrt(growth) : 0);
    });

    public int[] Motley(double minDistance) => pool.All.Aggregate(
        Array.Empty<int>(),
        (taken, row) => taken.Length < k && taken.Concat(pool.Shown).All(other => 1 - pool.Redundancy(row, other) >= minDistance - 1e-9) ? [.. taken, row] : taken);

    public int[] Swap() => [.. pool.All[k..].Aggregate(pool.All[..k], (set, row) => WithBestReplacement(set, row, set)).Order()];

    public int[] BSwap(double maxLoss)
    {
        var set = pool.All[..k];
        foreach (var row in pool.All[k..])
        {
            var weakest = Best(set.OrderDescending(), member => -set.Concat(pool.Shown).Sum(other => pool.Distance(member, other)));
            if (pool.Scores[Array.IndexOf(set, weakest)] - pool.Scores[row] > maxLoss + 1e-9)
            {
                break;
            }

            var changed = Replaced(set, weakest, row);
            set = pool.TotalDistance([.. changed, .. pool.Shown]) > pool.TotalDistance([.. set, .. pool.Shown]) + Tie ? changed : set;
        }

        return [.. set.Order()];
    }

    public int[] Msd()
    {
        int[] set = [];
        while (set.Length + 2 <= k)
        {
            set = [.. set, .. Best(Pool.Subsets(pool.All.Length, 2).Where(pair => !pair.Intersect(set).Any()), pair => pool.F(pair, lambda))];
        }

        set = set.Length < k ? [.. set, Best(pool.All.Except(set), row => pool.F([.. set, row], lambda))] : set;
        return [.. set.Order()];
    }

    public int[] Clt()
    {
        int[] medoids = [.. Greedy((row, chosen) => chosen.Length == 0 ? -row : chosen.Min(other => 1 - pool.Redundancy(row, other))).Order()];
        while (true)
        {
            var clusters = pool.All.ToLookup(row => medoids.Contains(row) ? row : Best(pool.Shown.Concat(medoids), centre => pool.Redundancy(row, centre)));
            int[] moved = [.. medoids.Select(medoid => Best(clusters[medoid], centre => clusters[medoid].Sum(row => pool.Redundancy(row, centre)))).Order()];
            if (moved.SequenceEqual(medoids))
            {
                return medoids;
            }

            medoids = moved;
        }
    }

    public int[] Gne(int iterations, int seed)
    {
        var random = new Random(seed);
        var sets = new List<int[]>();
        while (sets.Count < iterations)
        {
            int[] set = [];
            while (set.Length < k)
            {
                var values = pool.All.Except(set).Select(row => (Row: row, Value: Contribution(row, [.. pool.Shown, .. set]))).ToList();
                var (low, high) = (values.Min(entry => entry.Value), values.Max(entry => entry.Value));
                var near = values.FindAll(entry => entry.Value >= high - (0.01 * (high - low)) - Tie);
                set = [.. set, near[random.Next(near.Count)].Row];
            }

            for (var place = 0; place < k; place++)
            {
                var member = set[place];
                foreach (var far in pool.All.Except([member]).OrderByDescending(row => Math.Round(pool.Distance(member, row), 13)).Take(k - 1))
                {
                    set = set.Contains(far) ? set : WithBestReplacement(set, far, set.Except([member]));
                }
            }

            sets.Add([.. set.Order()]);
        }

        return Best(sets.Order(Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b))), set => pool.F(set, lambda));
    }

    public int[] Optimum() => Best(Pool.Subsets(pool.All.Length, k), set => pool.F(set, lambda));

    private static int[] Replaced(int[] set, int member, int row) => Array.ConvertAll(set, other => other == member ? row : other);

    private double Relevance(int row) => (1 - lambda) * pool.Scores[row];

    private double Contribution(int row, int[] chosen)
    {
        var size = k + pool.Shown.Length;
        var ahead = pool.All.Except([row, .. chosen]).Select(other => pool.Distance(row, other)).OrderDescending().Take(size - chosen.Length - 1);
        return Relevance(row) + (lambda / (size - 1) * (chosen.Sum(other => pool.Distance(row, other)) + ahead.Sum()));
    }

    private int[] Greedy(Func<int, int[], double> value)
    {
        var chosen = pool.Shown;
        while (chosen.Length < pool.Shown.Length + k)
        {
            chosen = [.. chosen, Best(pool.All.Except(chosen), row => value(row, chosen))];
        }

        return chosen[pool.Shown.Length..];
    }

    private int[] WithBestReplacement(int[] set, int row, IEnumerable<int> replaceable) =>
        Best(replaceable.OrderDescending().Select(member => Replaced(set, member, row)).Prepend(set), option => pool.F(option, lambda));

    /// <summary>By Gaussian elimination. Each entry is how far the later row repeats the earlier one.</summary>
    private double Determinant(int[] rows)
    {
        var matrix = rows.Select((_, i) => rows.Select((_, j) => pool.Redundancy(rows[Math.Max(i, j)], rows[Math.Min(i, j)])).ToArray()).ToArray();
        for (var pivot = 0; pivot < rows.Length; pivot++)
        {
            for (var below = pivot + 1; below < rows.Length; below++)
            {
                matrix[below] = [.. matrix[below].Zip(matrix[pivot], (own, above) => own - (above * matrix[below][pivot] / matrix[pivot][pivot]))];
            }
        }

        return matrix.Select((line, i) => line[i]).Aggregate(1.0, (product, entry) => product * entry);
    }
}
