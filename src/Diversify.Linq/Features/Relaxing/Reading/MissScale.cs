namespace Diversify.Linq.Relaxing;

/// <summary>
/// Adds up the misses of rows that fail the same conditions. Each counts in units of that comparison's median miss
/// among the first such rows, so that dollars and years weigh alike whatever their unit or origin, and an outlier
/// changes nothing.
/// </summary>
internal sealed class MissScale(NumericComparisons comparisons, NumericComparison[] failing)
{
    private const int MedianRows = 63;

    // Sizes that differ only in their last bits tie, as 0.3 − 0.1 and 0.5 − 0.3 should.
    private const long NoiseBits = (1 << 16) - 1;
    private const double Noise = 1e-9;

    // Null where those rows show no miss with a size. Any that comes later then counts as 1.
    private double?[]? _units = failing.Length == 1 ? [1] : null;

    public bool IsFitted => _units is not null;

    public int RowsNeeded => failing.Length == 1 ? 0 : MedianRows;

    public void Fit(IEnumerable<NearMiss> rows) => _units ??= Array.ConvertAll(failing, comparison =>
        rows.Take(MedianRows)
            .Select(row => comparisons.Distance(comparison, row))
            .Where(distance => distance is > 0 and < double.PositiveInfinity)
            .Order()
            .ToList() is [_, ..] distances ? distances[distances.Count / 2] : (double?)null);

    public double SizeOf(NearMiss row)
    {
        var size = 0.0;
        for (var i = 0; i < failing.Length; i++)
        {
            var distance = comparisons.Distance(failing[i], row);
            size += distance / _units![i] ?? (double.IsFinite(distance) ? Math.Sign(distance) : distance);
        }

        return BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(size) + (NoiseBits / 2)) & ~NoiseBits);
    }

    /// <summary>The most that each comparison can miss by in a row of at most this size.</summary>
    public (NumericComparison Comparison, double Distance)[] DistancesWithin(double size) =>
    [
        .. failing
            .Select((comparison, i) => (Comparison: comparison,
                Distance: size * (1 + Noise) * _units![i] ?? double.PositiveInfinity))
            .Where(limit => double.IsFinite(limit.Distance)),
    ];
}
