namespace Diversify.Linq.Planning;

/// <summary>Guesses the score that some number of rows reach. A wrong guess costs a statement, and changes no answer.</summary>
internal abstract class LevelGuide
{
    /// <summary>A level that so many rows are likely to reach; null if it can tell of none.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="isCautious">Whether a level that is too high costs much more than one that is too low.</param>
    public abstract double? LevelFor(double rows, bool isCautious);

    /// <summary>Hears how many rows a reading found at a level, when it was after <paramref name="wanted"/>.</summary>
    public virtual void Learn(double level, long found, int wanted)
    {
    }
}

/// <summary>Guesses without a sample, for a cut that an index serves: its rows grow with its volume around the peak.</summary>
internal sealed class BlindLevels(double peak, double floor, int dimensions) : LevelGuide
{
    // The first cut holds enough rows if about this many score above the floor.
    private const double ExpectedMatches = 20_000;

    // Wider than this, a guess costs about as much as the statement that it would spare.
    private const double WidestGap = 0.45;

    public override double? LevelFor(double rows, bool isCautious) =>
        Math.Pow(rows / ExpectedMatches, 1.0 / dimensions) is <= WidestGap and var gap
            ? peak - (gap * (peak - floor))
            : null;
}

/// <summary>Guesses once, without a sample, that enough rows are perfect. Reading can then stop at the last of them.</summary>
internal sealed class PerfectLevel : LevelGuide
{
    public override double? LevelFor(double rows, bool isCautious) => 1;
}
