namespace Diversify.Linq.Planning;

/// <summary>Some best rows that a <see cref="LevelSearch"/> is after.</summary>
/// <param name="floor">The lowest score that counts at all.</param>
/// <param name="wanted">How many rows are expected to be enough.</param>
internal class Goal(double floor, int wanted)
{
    public double Floor { get; } = floor;

    public int Wanted { get; set; } = wanted;

    /// <summary>A reading for this goal covers every row with at least this score, and may bring others.</summary>
    public double Level { get; set; } = floor;

    /// <summary>Null if there is nothing to guess a level by.</summary>
    public LevelGuide? Guide { get; set; }

    /// <summary>How many rows the guide was last asked to aim at.</summary>
    public double Aim { get; set; }

    /// <summary>How many rows the last reading found at its level.</summary>
    public long Found { get; private set; }

    /// <summary>A level that will do, going by the rows that were seen.</summary>
    public double? Sufficient { get; set; }

    public bool IsMet { get; private set; }

    /// <summary>Whether the last reading stopped short of its level's rows, so that the next goes on at that level.</summary>
    public bool IsUnfinished { get; private set; }

    /// <summary>Takes in such a reading, whose rows may prove that a higher level will do.</summary>
    public void Interrupt(double? sufficient) => (IsUnfinished, Level) = (true, Math.Max(Level, sufficient ?? Level));

    /// <summary>Takes in what a reading showed.</summary>
    public void Settle(long found, double? sufficient)
    {
        (Found, Sufficient, IsUnfinished) = (found, sufficient, false);
        IsMet = Level <= Floor || sufficient >= Level;
        Guide?.Learn(Level, found, Wanted);
    }
}
