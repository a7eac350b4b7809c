namespace Diversify.Linq.Examples;

/// <summary>Scores rows against the examples as they arrive. Most are then dropped, so a row's cells are made only on request.</summary>
internal abstract class CandidateStream
{
    /// <summary>The statement that selects, from each of the source's <paramref name="rows"/>, what this stream reads.</summary>
    public abstract Expression Project(Expression rows);

    /// <summary>Runs a statement from <see cref="Project"/>, and hands over each row's score.</summary>
    public abstract ValueTask ReadAsync(Expression statement, Purpose purpose, QueryRun run, Action<double> onScore);

    /// <summary>The cells of the row that was scored last.</summary>
    public abstract object?[] CurrentCells();
}

/// <summary>The items of a list.</summary>
internal sealed class ListStream<T>(Func<object?[], double> score) : CandidateStream
{
    private readonly object?[] _cells = new object?[1];

    public override Expression Project(Expression rows) => rows;

    public override ValueTask ReadAsync(Expression statement, Purpose purpose, QueryRun run, Action<double> onScore) => run.ReadAsync<T>(statement, purpose, item =>
    {
        _cells[0] = item;
        onScore(score(_cells));
    });

    public override object?[] CurrentCells() => [.. _cells];
}

/// <summary>Any cells from a database, boxed.</summary>
internal sealed class CellStream(RowLayout layout, Func<object?[], double> score) : CandidateStream
{
    private object?[] _cells = [];

    public override Expression Project(Expression rows) => layout.Project(rows, layout.Source.Item, layout.Source.Item);

    public override ValueTask ReadAsync(Expression statement, Purpose purpose, QueryRun run, Action<double> onScore) =>
        run.ReadAsync<object?[]>(statement, purpose, cells => onScore(score(_cells = cells)));

    public override object?[] CurrentCells() => _cells;
}
