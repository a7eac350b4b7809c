namespace Diversify.Linq.Relaxing;

/// <summary>
/// Of the rows that fail the same conditions, keeps the k that miss by least and those that tie with them. Rows are
/// offered in rank order. Past <paramref name="size"/> rows, an <see cref="EvenSample"/> thins them. Of rows
/// that tie, only the first <paramref name="mostTies"/> are wanted.
/// </summary>
internal sealed class NearestMisses(NumericComparisons comparisons, int k, int size, long mostTies = long.MaxValue)
{
    private readonly Dictionary<ConditionSet, Group> _groups = [];
    private readonly EvenSample _ties = new(size);
    private long _position;

    /// <summary>Whether <see cref="Rows"/> left out some that miss by as little as those that it gave.</summary>
    public bool IsSampled { get; private set; }

    /// <summary>For the commonest sets of conditions met, how far each comparison may miss in a row that is kept.</summary>
    public List<Allowance> Allowances { get; } = [];

    public static List<NearMiss> Among(List<NearMiss> rows, NumericComparisons comparisons, int k)
    {
        if (comparisons.IsEmpty)
        {
            return rows;
        }

        var nearest = new NearestMisses(comparisons, k, int.MaxValue);
        rows.ForEach(nearest.Offer);
        return nearest.Rows();
    }

    /// <summary>Looks at the first of the rows that will be offered. The k nearest of all are no farther than theirs.</summary>
    public void Preview(IEnumerable<NearMiss> first)
    {
        foreach (var rows in first.GroupBy(row => row.Met).OrderByDescending(rows => rows.Count()))
        {
            var group = GroupOf(rows.Key);
            if (group is { Scale: { } scale } && rows.Count() >= Math.Max(k, scale.RowsNeeded))
            {
                scale.Fit(rows);
                group.Limit = rows.Select(scale.SizeOf).Order().ElementAt(k - 1);
                Allowances.Add(new(rows.Key, scale.DistancesWithin(group.Limit)));
            }
        }
    }

    public void Offer(NearMiss row)
    {
        var (group, placed) = (GroupOf(row.Met), new PlacedMiss(_position++, row));
        if (group is null)
        {
            IsSampled = true;
        }
        else if (group.Scale is null)
        {
            Tie(group, placed);
        }
        else if (group.Scale.IsFitted)
        {
            Weigh(group, placed);
        }
        else
        {
            group.Waiting.Add(placed);
            if (group.Waiting.Count >= group.Scale.RowsNeeded)
            {
                WeighWaiting(group);
            }
        }
    }

    /// <summary>The rows kept: the fewest misses first, then the nearest, then in the order offered.</summary>
    public List<NearMiss> Rows()
    {
        foreach (var group in _groups.Values.Where(group => group.Waiting.Count > 0))
        {
            WeighWaiting(group);
        }

        var all = new EvenSample(size);
        var nearer = _groups.Values.SelectMany(group => group.Nearer.UnorderedItems, (_, kept) => kept.Element);
        foreach (var row in _ties.Rows().Concat(nearer).OrderBy(row => row.Position))
        {
            all.Offer(row);
        }

        IsSampled |= _ties.HasDropped || all.HasDropped;
        return
        [
            .. all.Rows().GroupBy(placed => placed.Row.Met).SelectMany(WithNearerCounts)
                .OrderBy(entry => (entry.Placed.Row.Misses, entry.Nearer, entry.Placed.Position))
                .Select(entry => entry.Placed.Row),
        ];
    }

    /// <summary>
    /// How many of the rows that fail the same conditions miss by less than each. Unlike the sizes, those counts compare
    /// between a miss in dollars and one in years. Nothing shows a row with a missing value to be near.
    /// </summary>
    private IEnumerable<(PlacedMiss Placed, int Nearer)> WithNearerCounts(IGrouping<ConditionSet, PlacedMiss> rows)
    {
        var (scale, nearer) = (_groups[rows.Key].Scale, 0);
        foreach (var ties in rows.GroupBy(placed => scale?.SizeOf(placed.Row) ?? 0).OrderBy(ties => ties.Key))
        {
            foreach (var placed in ties)
            {
                yield return (placed, double.IsFinite(ties.Key) ? nearer : int.MaxValue);
            }

            nearer += ties.Count();
        }
    }

    /// <summary>Null for a new set of conditions when there are as many sets as rows to keep.</summary>
    private Group? GroupOf(ConditionSet met) => _groups.TryGetValue(met, out var group) || _groups.Count == size
        ? group
        : _groups[met] = new(comparisons.Failing(met) is [_, ..] failing ? new(comparisons, failing) : null);

    private void Tie(Group group, PlacedMiss placed)
    {
        if (group.Ties++ < mostTies)
        {
            _ties.Offer(placed);
        }
    }

    private void WeighWaiting(Group group)
    {
        group.Scale!.Fit(group.Waiting.Select(placed => placed.Row));
        group.Waiting.ForEach(placed => Weigh(group, placed));
        group.Waiting.Clear();
    }

    private void Weigh(Group group, PlacedMiss placed)
    {
        var missedBy = group.Scale!.SizeOf(placed.Row);
        if (missedBy == group.Limit)
        {
            Tie(group, placed);
        }
        else if (missedBy < group.Limit)
        {
            group.Nearer.Enqueue(placed, (-missedBy, placed.Position));
            if (group.Nearer.Count == k)
            {
                Tighten(group, placed.Row.Met);
            }
        }
    }

    /// <summary>There are k rows under the limit, so the farthest of them sets a new one.</summary>
    private void Tighten(Group group, ConditionSet met)
    {
        _ties.Forget(met);
        group.Nearer.TryPeek(out _, out var farthest);
        (group.Limit, group.Ties) = (-farthest.Nearness, 0);
        while (group.Nearer.TryPeek(out _, out var next) && next.Nearness == farthest.Nearness)
        {
            Tie(group, group.Nearer.Dequeue());
        }
    }

    /// <summary>The rows that meet one set of conditions. Without a scale they all tie.</summary>
    private sealed class Group(MissScale? scale)
    {
        public MissScale? Scale => scale;

        /// <summary>What the k-th nearest row so far misses by. Rows that miss by just that are among the ties.</summary>
        public double Limit { get; set; } = double.PositiveInfinity;

        public long Ties { get; set; }

        /// <summary>The fewer than k rows under the limit, the farthest first.</summary>
        public PriorityQueue<PlacedMiss, (double Nearness, long Position)> Nearer { get; } = new();

        /// <summary>The first rows, until there are enough to fit the scale.</summary>
        public List<PlacedMiss> Waiting { get; } = [];
    }
}

/// <summary>How far a row that meets just these conditions can be from each bound, and still be near.</summary>
internal sealed record Allowance(ConditionSet Met, (NumericComparison Comparison, double Distance)[] Distances);
