namespace Diversify.Linq.Planning;

/// <summary>A ranking operator: how it scores a source's rows, and scores the winners again as they load.</summary>
internal abstract class Ranker(RowLayout layout)
{
    public RowLayout Layout { get; } = layout;

    /// <summary>What stands for it in query tags and traces, if not the operators' names.</summary>
    public virtual string? Description => null;

    /// <summary>How many of the query's first steps the rows have already been through.</summary>
    public virtual int StepsApplied => 0;

    /// <summary>False if the rows come in another order than their scores', so that they can only be read all at once.</summary>
    public virtual bool IsInRankOrder => true;

    /// <summary>The lowest score that the ranking returns.</summary>
    public virtual double Lowest => double.NegativeInfinity;

    /// <summary>The best <paramref name="count"/> rows, or all of them.</summary>
    public abstract ValueTask<List<Row>> ReadAsync(QueryRun run, int count);

    public virtual async ValueTask<long> CountAsync(QueryRun run) => (await ReadAsync(run, Page.All).ConfigureAwait(false)).Count;

    /// <summary>The statement that reads every candidate.</summary>
    public abstract Expression Retrieval();

    /// <inheritdoc cref="IRereadable.Reload"/>
    public virtual Expression Reload(Expression rows, RowLayout layout) =>
        layout.Project(rows, layout.Source.Item, layout.Source.Item);

    /// <inheritdoc cref="MatchSet.Reread"/>
    public virtual Row? Reread(object?[] cells, Row winner) => new(cells, winner.RankingScore, winner.Position);

    /// <inheritdoc cref="MatchSet.Breakdown"/>
    public virtual Func<Row, IReadOnlyList<ScorePart>> Breakdown(RowLayout layout) => _ => [];
}
