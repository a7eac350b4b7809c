using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>A ranking that has a cut for any level, so that <see cref="SqlMatches"/> can read just its best rows.</summary>
internal abstract class LevelRanker(RowLayout layout) : Ranker(layout)
{
    /// <summary>The order of rows with equal scores; null if only its own statement orders them.</summary>
    public abstract TieOrder? Ties { get; }

    /// <summary>Whether a memory index needs none of the cells that pass as a row arrives, since it has the same in its own form.</summary>
    public virtual bool ScoresWithoutCells => false;

    /// <summary>Whether it reads the whole table without a memory index, so that SQL has no quicker way to its rows.</summary>
    public virtual bool StreamsInSql => false;

    /// <summary>The properties of the index that would have helped the last reading most; none if no index would.</summary>
    public virtual IReadOnlyList<IProperty> WantedIndex => [];

    /// <summary>What else would have let the last reading read less; null if there is nothing to say.</summary>
    public virtual string? Advice => null;

    /// <summary>A reader of its rows. It may leave out those that fail a test of <see cref="QuerySource.Item"/>.</summary>
    public abstract ValueTask<IRowReader> OpenAsync(QueryRun run, Expression? test);

    /// <summary>Its scores on a memory index; null if that cannot give them exactly.</summary>
    public abstract ValueTask<MemoryRanking?> InMemoryAsync(MemoryView view);

    /// <summary>A query for just its items, in no order; null unless SQL can tell which those are.</summary>
    public virtual ValueTask<Expression?> MatchingRowsAsync(QueryRun run) => default;

    /// <summary>Forgets what it has read, since rows have changed.</summary>
    public virtual void StartOver()
    {
    }

    public sealed override ValueTask<List<Row>> ReadAsync(QueryRun run, int count) => new SqlMatches(this).BestAsync(run, count);
}

/// <summary>Reads the best rows of a <see cref="LevelRanker"/>, for one demand after another.</summary>
internal interface IRowReader
{
    /// <summary>How many rows it can read for about the cost of those that are wanted.</summary>
    int CountAsCheap(Demand demand);

    /// <summary>The microseconds to read every row down to a floor, and how many those are; null where it cannot tell.</summary>
    (double? Cost, double? Rows) EstimateAll(double floor);

    /// <summary>The search for the best rows above a floor.</summary>
    ValueTask<LevelSearch> AimAsync(int count, double floor);

    /// <summary>Those rows, once that search has ended.</summary>
    ValueTask<List<Row>> RowsAsync();
}
