namespace Diversify.Linq.Relaxing;

/// <summary>One of the methods, with the arguments that they share.</summary>
internal abstract class RelaxSearch(RelaxSettings settings)
{
    protected Wish Wish { get; } = settings.Wish;

    protected NumericComparisons Comparisons { get; } = settings.Comparisons;

    protected int K { get; } = settings.K;

    protected Objective Objective { get; } = settings.Objective;

    public static RelaxSearch For(RelaxMethod method, RelaxSettings settings) => method switch
    {
        RelaxMethod.Auto => new AutoSearch(settings),
        RelaxMethod.Greedy => new GreedySearch(settings),
        _ => new RelaxedQuerySearch(settings, byCardinality: method == RelaxMethod.RelaxedQueriesByCardinality),
    };

    /// <summary>The rows in the order chosen.</summary>
    public abstract ValueTask<List<Pick>> ChooseAsync(NearMissReader reader, CancellationToken cancellationToken);

    /// <summary>The statement that <see cref="ChooseAsync"/> starts with.</summary>
    public abstract Expression FirstStatement(RelaxStatements statements, RowLayout layout);

    /// <summary>Rows chosen without a relaxed query count as coming from the conditions that they meet.</summary>
    protected static List<Pick> PicksOf(List<NearMiss> rows) => rows.ConvertAll(row => new Pick(row, row.Met));

    /// <summary>
    /// The most misses of a row worth considering, given those of the k-th best. Enough full matches leave no place for
    /// others.
    /// </summary>
    protected int Floor(int kthMisses) =>
        kthMisses == 0 ? 0 : (int)Math.Min(Wish.MostMisses, (long)kthMisses + settings.ExtraMisses);
}

internal sealed record RelaxSettings(
    Wish Wish, int K, int ExtraMisses, Objective Objective, NumericComparisons Comparisons);

/// <summary>A chosen row, and the relaxed query that gave it.</summary>
internal sealed record Pick(NearMiss Row, ConditionSet Query);
