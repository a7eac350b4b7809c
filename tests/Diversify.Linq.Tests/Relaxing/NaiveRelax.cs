namespace Diversify.Linq.Tests.Relaxing;

/// <summary>The definitions of Relax, written the slow way. Rows are given in key order.</summary>
public sealed class NaiveRelax<T>(IReadOnlyList<T> rows, IReadOnlyList<Func<T, bool>> conditions, Func<T, T, double>? gap, int k, double diversity)
    where T : class
{
    private readonly Dictionary<T, bool[]> _holds = rows.ToDictionary(row => row, row => conditions.Select(condition => condition(row)).ToArray());

    private List<T> Ranked => field ??= [.. rows.Where(row => Misses(row) < conditions.Count).OrderBy(Misses)];

    /// <summary>By a condition's position, how far a row that fails it is from its bound; null for a missing value.</summary>
    public Dictionary<int, Func<T, double?>> Sizes { get; init; } = [];

    private Dictionary<T, (int Nearer, bool IsMissing)> Nearness =>
        field ??= Ranked.GroupBy(row => string.Concat(_holds[row])).SelectMany(NearnessAmong).ToDictionary();

    public List<T> Answer(RelaxMethod method, int extraMisses)
    {
        var chosen = Ranked.Count <= k ? method == RelaxMethod.Auto ? NearestFirst(Ranked) : Ranked
            : method is RelaxMethod.Auto or RelaxMethod.Greedy || Misses(Ranked[k - 1]) == 0 ? Greedy(extraMisses, onlyNear: method == RelaxMethod.Auto)
            : ByRelaxedQueries(method == RelaxMethod.RelaxedQueriesByCardinality);
        return [.. chosen.OrderBy(Misses)];
    }

    public int Misses(T row) => _holds[row].Count(holds => !holds);

    public double Objective(IReadOnlyList<T> set)
    {
        var countsFullMatches = Ranked.Count > k && Misses(Ranked[k]) == 0;
        var gaps = set.SelectMany((later, i) => set.Take(i).Where(earlier => countsFullMatches || Misses(earlier) + Misses(later) > 0).Select(earlier => Gap(later, earlier)));
        return ((1 - diversity) * set.Average(row => 1 - ((double)Misses(row) / conditions.Count))) + (diversity * gaps.DefaultIfEmpty(1).Min());
    }

    private double Gap(T a, T b) => gap?.Invoke(a, b) ?? (double)_holds[a].Zip(_holds[b]).Count(pair => pair.First != pair.Second) / conditions.Count;

    /// <summary>Of the rows that fail the same conditions, the k that miss by least and those that tie.</summary>
    public HashSet<T> Nearest() => [.. Ranked.Where(row => Nearness[row].Nearer < k)];

    /// <summary>Ties go to the nearer miss: the row with fewer nearer ones among those that fail the same conditions. A missing value is last.</summary>
    private List<T> NearestFirst(List<T> candidates) =>
        [.. candidates.OrderBy(Misses).ThenBy(row => Nearness[row].IsMissing ? int.MaxValue : Nearness[row].Nearer)];

    private IEnumerable<KeyValuePair<T, (int Nearer, bool IsMissing)>> NearnessAmong(IEnumerable<T> alike)
    {
        var sizes = alike.ToDictionary(row => row, _ => 0.0);
        var failed = Sizes.Where(size => !_holds[alike.First()][size.Key]).Select(size => size.Value).ToList();
        foreach (var size in failed)
        {
            var first = alike.Take(63).Select(size).Where(miss => miss > 0).Order().ToList();
            var unit = failed.Count == 1 ? 1 : first.ElementAtOrDefault(first.Count / 2);
            alike.ToList().ForEach(row =>
                sizes[row] += size(row) is { } miss ? miss / unit ?? Math.Sign(miss) : double.PositiveInfinity);
        }

        var rising = sizes.Values.Where(size => !double.IsNaN(size)).Order().ToList();
        var (nearer, count) = (new Dictionary<double, int>(), 0);
        foreach (var own in sizes.Values.Order())
        {
            while (count < rising.Count && rising[count] * (1 + 1e-11) < own)
            {
                count++;
            }

            nearer[own] = count;
        }

        return sizes.Select(size => KeyValuePair.Create(size.Key, (nearer[size.Value], double.IsInfinity(size.Value))));
    }

    private List<T> Greedy(int extraMisses, bool onlyNear)
    {
        var kth = Misses(Ranked[k - 1]);
        var considered = Ranked.FindAll(row => Misses(row) <= (kth == 0 ? 0 : kth + (long)extraMisses));
        considered = onlyNear ? NearestFirst(considered.FindAll(Nearest().Contains)) : considered;
        List<T> chosen = kth > 0 && Misses(Ranked[0]) == 0 ? Ranked.FindAll(row => Misses(row) == 0) : [considered[0]];
        while (chosen.Count < k && considered.Count > k)
        {
            chosen.Add(Best(considered.Except(chosen), chosen));
        }

        return considered.Count > k ? chosen : considered;
    }

    private List<T> ByRelaxedQueries(bool byCardinality)
    {
        var (chosen, earlier) = (Ranked.FindAll(row => Misses(row) == 0), new List<List<int>>());
        while (chosen.Count < k)
        {
            var (left, query) = (Ranked.Except(chosen).ToList(), new List<int>());
            var open = Enumerable.Range(0, conditions.Count).Where(c => left.Exists(row => _holds[row][c])).ToList();
            while (open.Count > 0)
            {
                var next = open
                    .OrderBy(c => query.Sum(kept => earlier.Count(past => past.Contains(kept) && past.Contains(c))))
                    .ThenBy(c => earlier.Count(past => past.Contains(c)))
                    .ThenByDescending(c => byCardinality ? left.Count(row => _holds[row][c]) : 0)
                    .First();
                if (!left.Exists(row => _holds[row][next]))
                {
                    break;
                }

                left = left.FindAll(row => _holds[row][next]);
                query.Add(next);
                open.Remove(next);
            }

            earlier.Add(query);
            chosen.Add(Best(left, chosen));
        }

        return chosen;
    }

    private T Best(IEnumerable<T> candidates, List<T> chosen) =>
        candidates.Select(row => (Row: row, Value: Objective([.. chosen, row]))).Aggregate((best, next) => next.Value > best.Value + 1e-11 ? next : best).Row;
}
