namespace Diversify.Linq.Relaxing;

/// <summary>
/// Keeps at most <paramref name="size"/> rows of a stream, and at least half that many: about equally many for each set of conditions
/// met, so that a rare trade-off survives, and evenly spaced within it, since neighbouring keys are often alike. It is repeatable.
/// The stream has at most that many sets.
/// </summary>
internal sealed class EvenSample(int size)
{
    private readonly Dictionary<ConditionSet, Stratum> _strata = [];
    private int _kept;

    public bool HasDropped => _strata.Values.Any(stratum => stratum.Rows.Count < stratum.Seen);

    public void Offer(PlacedMiss placed)
    {
        if (!_strata.TryGetValue(placed.Row.Met, out var stratum))
        {
            _strata[placed.Row.Met] = stratum = new Stratum();
        }

        if (stratum.Seen++ % stratum.Stride == 0)
        {
            stratum.Rows.Add(placed);
            if (++_kept > size)
            {
                _kept -= _strata.Values.MaxBy(other => other.Rows.Count)!.Halve();
            }
        }
    }

    /// <summary>Starts afresh on the rows that meet just these conditions.</summary>
    public void Forget(ConditionSet met) => _kept -= _strata.Remove(met, out var stratum) ? stratum.Rows.Count : 0;

    /// <summary>The rows kept, by position.</summary>
    public List<PlacedMiss> Rows() =>
        [.. _strata.Values.SelectMany(stratum => stratum.Rows).OrderBy(kept => kept.Position)];

    private sealed class Stratum
    {
        public List<PlacedMiss> Rows { get; private set; } = [];

        public long Seen { get; set; }

        public long Stride { get; private set; } = 1;

        /// <summary>Drops every second row, now and from now on, and returns how many went.</summary>
        public int Halve()
        {
            var dropped = Rows.Count / 2;
            (Rows, Stride) = ([.. Rows.Where((_, i) => i % 2 == 0)], Stride * 2);
            return dropped;
        }
    }
}
