namespace Diversify.Linq.Examples;

/// <summary>The best rows, overall or among those that resemble one example.</summary>
/// <param name="required">The resemblance; null for any row.</param>
/// <param name="capacity">How many of its best rows are kept.</param>
/// <param name="floor">The lowest score that counts at all.</param>
internal sealed class ExampleGoal(Resemblance? required, int capacity, double floor) : Goal(floor, capacity)
{
    public int Capacity { get; } = capacity;

    public Resemblance? Required => required;

    public BestRows Best { get; private set; } = new(capacity);

    /// <summary>The score of the row in a given place, counted from 1, if so many were read.</summary>
    public double? ScoreOf(int place) =>
        Best.Sorted() is var rows && rows.Count >= place ? rows[place - 1].Score : null;

    /// <summary>Takes in a reading, after which the best <paramref name="depth"/> rows are to be certain.</summary>
    public void SettleAt(int depth)
    {
        Wanted = depth;
        Settle(Best.Sorted().Count(row => row.Score >= Level), ScoreOf(depth));

        // Lists overlap more as their true rows come in, so each may need a little more depth than it seems to now.
        Sufficient = IsMet || required is null ? Sufficient : ScoreOf(depth + 1) ?? Sufficient;
    }

    public void Restart() => Best = new(Capacity);
}
