using Microsoft.EntityFrameworkCore.Metadata;

namespace Diversify.Linq.Planning;

/// <summary>The contract of a ranking: it reads its rows best first, and no more of them than it is asked for.</summary>
internal abstract class Ranker(RowLayout layout) : IRereadable
{
    public RowLayout Layout { get; } = layout;

    /// <summary>The ranking that reads the source, if this one is made from another.</summary>
    public virtual Ranker Innermost => this;

    /// <summary>What stands for it in query tags and traces, if not the operators' names.</summary>
    public virtual string? Description => null;

    /// <summary>How many of the query's first steps the rows have already been through.</summary>
    public virtual int StepsApplied => 0;

    /// <summary>False if the rows come in another order than their scores', so that they can only be read all at once.</summary>
    public virtual bool IsInRankOrder => true;

    /// <summary>Whether <see cref="ReadExceptAsync"/> is offered.</summary>
    public virtual bool CanExclude => false;

    /// <summary>The lowest score that the ranking returns.</summary>
    public virtual double Lowest => double.NegativeInfinity;

    /// <summary>The properties of the index that would have helped the last reading most; none if no index would.</summary>
    public virtual IReadOnlyList<IProperty> WantedIndex => [];

    /// <summary>What else would have let the last reading read less; null if there is nothing to say.</summary>
    public virtual string? Advice => null;

    /// <summary>The best <paramref name="count"/> rows among those that score at least <paramref name="floor"/>.</summary>
    public abstract ValueTask<List<Row>> ReadAsync(
        QueryRun run, int count = Page.All, double floor = double.NegativeInfinity);

    /// <summary>The same, among the rows that pass a test of <see cref="QuerySource.Item"/>.</summary>
    public virtual ValueTask<List<Row>> ReadExceptAsync(QueryRun run, int count, double floor, Expression? test) =>
        throw new NotSupportedException();

    /// <summary>The best rows, down to the score that a selection asks for once it has seen some.</summary>
    /// <param name="run">The run.</param>
    /// <param name="count">How many rows to show it first.</param>
    /// <param name="levelNeeded">Given the best rows, the lowest score that could still matter; null if any could.</param>
    public virtual ValueTask<List<Row>> ReadUntilAsync(
        QueryRun run, int count, Func<List<Row>, ValueTask<double?>> levelNeeded) => ReadAsync(run);

    /// <summary>How many rows can be read for about the cost of <paramref name="count"/>.</summary>
    public virtual ValueTask<int> CountAsCheapAsync(QueryRun run, int count) => new(count);

    /// <summary>How many rows it has.</summary>
    public virtual async ValueTask<long> CountAsync(QueryRun run) => await MatchingRowsAsync(run).ConfigureAwait(false) is { } rows
        ? await run.ExecuteAsync<long>(rows.Call("LongCount"), "count the rows").ConfigureAwait(false)
        : (await ReadAsync(run).ConfigureAwait(false)).Count;

    /// <summary>A query for just its items, in no order; null unless SQL can tell which those are.</summary>
    public virtual ValueTask<Expression?> MatchingRowsAsync(QueryRun run) => default;

    /// <summary>
    /// The same as plain filters of the source, so that further filters can bring indexes of their own. Null if finding
    /// the items would cost as much under any filter.
    /// </summary>
    public virtual ValueTask<Expression?> AsFiltersAsync(QueryRun run) => default;

    /// <summary>The statement that reads every candidate.</summary>
    public abstract Expression Retrieval();

    public virtual Expression Reload(Expression rows, RowLayout layout) =>
        layout.Project(rows, layout.Source.Item, layout.Source.Item);

    public virtual Row? Reread(object?[] cells, Row winner) => new(cells, winner.RankingScore, winner.Position);

    /// <summary>Asks <paramref name="layout"/> for what it takes to break a loaded row's score down.</summary>
    public virtual Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout) => _ => [];
}
