namespace Diversify.Linq.Strategies;

/// <summary>The outcome of a selection.</summary>
/// <param name="Rows">The chosen candidates' numbers, in output order.</param>
/// <param name="ProvenOptimal">Whether no other set does better on the selection's objective.</param>
internal readonly record struct Picks(int[] Rows, bool ProvenOptimal)
{
    /// <summary>A further candidate that scored less than this would change nothing. Null if that is not known.</summary>
    public double? LowestThatMatters { get; init; }

    /// <summary>The plain top k, where nothing can do better.</summary>
    public static Picks Top(int k) => new([.. Enumerable.Range(0, k)], ProvenOptimal: true);

    public static Picks AsPicked(IEnumerable<int> rows) => new([.. rows], ProvenOptimal: false);

    public static Picks InRankOrder(IEnumerable<int> rows, bool provenOptimal = false) =>
        new([.. rows.Order()], provenOptimal);
}
