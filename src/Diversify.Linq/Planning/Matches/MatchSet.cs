namespace Diversify.Linq.Planning;

/// <summary>
/// A set of matching rows, wherever they are. Shaping and selections use only this, and the planner chooses what is
/// behind it. By default a member reads every row, which is always right.
/// </summary>
internal abstract class MatchSet(RowLayout layout)
{
    public RowLayout Layout => layout;

    /// <summary>The lowest score that a row can have.</summary>
    public abstract double Lowest { get; }

    /// <summary>False if the rows come in another order than their scores', and so all in the first reading.</summary>
    public abstract bool IsInRankOrder { get; }

    /// <summary>Whether it may be given a <see cref="Demand.Boost"/>.</summary>
    public virtual bool TakesBoost => false;

    /// <summary>The simplest set that has the same rows, whatever their order and scores.</summary>
    public virtual MatchSet Unscored => this;

    /// <summary>Reads the best rows, and more for as long as the collector asks. Returns those of the last reading.</summary>
    public abstract ValueTask<List<Row>> ReadAsync(QueryRun run, Demand first, Collector collect);

    public ValueTask<List<Row>> BestAsync(QueryRun run, int count = Page.All) =>
        ReadAsync(run, new(count) { IsLimit = true }, _ => default);

    /// <summary>Rows in this set's order, among which are the first so many in another, and all that tie with those.</summary>
    public virtual ValueTask<List<Row>> FirstAsync(QueryRun run, IReadOnlyList<SortColumn> order, int count) => BestAsync(run);

    public virtual async ValueTask<long> CountAsync(QueryRun run) => (await BestAsync(run).ConfigureAwait(false)).Count;

    /// <summary>How many rows each value of a key has.</summary>
    public virtual async ValueTask<IEnumerable<long>> GroupSizesAsync(QueryRun run, Levels key) =>
        (await key.NumberAsync(await BestAsync(run).ConfigureAwait(false), run).ConfigureAwait(false))[0]
            .CountBy(group => group)
            .Select(group => (long)group.Value);

    /// <summary>The least or greatest value of a plain column; null if that takes reading the rows.</summary>
    public virtual ValueTask<Extreme?> ExtremeAsync(QueryRun run, Expression column, bool isMax) => default;

    /// <summary>A chosen row as it was loaded, with its score now; null if it no longer matches.</summary>
    public abstract Row? Reread(object?[] cells, Row winner);

    /// <summary>Asks a layout for what it takes to break a loaded row's score down.</summary>
    public abstract Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout);
}
