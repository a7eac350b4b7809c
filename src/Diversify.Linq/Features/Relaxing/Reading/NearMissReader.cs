namespace Diversify.Linq.Relaxing;

/// <summary>What the methods ask of a source. Rows come in rank order: the fewest misses first, then by key.</summary>
internal abstract class NearMissReader
{
    /// <summary>
    /// The first <paramref name="count"/> rows that miss at most so many conditions, for as long as
    /// <paramref name="goOn"/> holds of the next and those before it.
    /// </summary>
    public abstract ValueTask<List<NearMiss>> BestAsync(
        int mostMisses, int count, Func<List<NearMiss>, NearMiss, bool>? goOn = null);

    /// <summary>
    /// The numbers of misses to try in turn for the best <paramref name="count"/> rows, before asking for any.
    /// </summary>
    public virtual int[] BetsFor(int count) => [1, 2];

    /// <summary>What <paramref name="nearest"/> keeps of the rows that miss exactly so many conditions.</summary>
    public abstract ValueTask<List<NearMiss>> NearestAsync(int misses, NearestMisses nearest);

    /// <summary>Each set of conditions that some row meets, with the number of rows that meet just those.</summary>
    public abstract ValueTask<Dictionary<ConditionSet, long>> CountAsync();

    /// <summary>The rows of a relaxed query, each with its <see cref="NearMiss.Identity"/>.</summary>
    public abstract ValueTask<List<NearMiss>> MeetingAsync(ConditionSet kept);
}
