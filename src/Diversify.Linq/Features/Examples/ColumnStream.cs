using Diversify.Linq.Generated;

namespace Diversify.Linq.Examples;

/// <summary>
/// Columns from a database, read into a generated struct and scored by generated code. With an integer key, and no cell
/// beyond the similarity's, a row that is dropped allocates nothing.
/// </summary>
internal sealed class ColumnStream<T, TColumns> : CandidateStream
{
    private readonly RowLayout _layout;
    private readonly ExampleScorer<T> _scorer;
    private readonly IColumnScorer<T, TColumns> _generated;
    private readonly int[] _cellOfColumn;
    private readonly bool _hasIntegerKey;
    private Streamed _current;

    public ColumnStream(
        RowLayout layout, ExampleSet<T> set, ExampleScorer<T> scorer, IColumnScorer<T, TColumns> generated)
    {
        (_layout, _scorer, _generated, _hasIntegerKey) = (layout, scorer, generated, layout.Source.Identity.IsInteger);
        _cellOfColumn = Array.ConvertAll(
            set.Traits.Selectors, selector => layout.Add(selector.Expression.Apply(layout.Source.Item)));
    }

    // Later stages add cells after this is made, and before any row is read.
    private int[] OtherCells =>
        field ??= [.. Enumerable.Range(0, _layout.Count).Skip(_hasIntegerKey ? 1 : 0).Except(_cellOfColumn)];

    public override Expression Project(Expression rows)
    {
        var constructor = typeof(TColumns)
            .GetConstructors()
            .Single(candidate => candidate.GetParameters().Length == _cellOfColumn.Length);
        var streamed = Expression.New(
            typeof(Streamed).GetConstructors()[0],
            _hasIntegerKey ? _layout[0].ConvertTo(typeof(long)) : Expression.Constant(0L),
            Expression.New(
                constructor,
                constructor.GetParameters()
                    .Zip(_cellOfColumn, (parameter, cell) => _layout[cell].ConvertTo(parameter.ParameterType))),
            OtherCells.Length == 0
                ? Expression.Constant(null, typeof(object[]))
                : Trees.Boxed(OtherCells.Select(cell => _layout[cell])));
        return rows.AsNoTracking().Select(_layout.Source.Item, streamed);
    }

    public override ValueTask ReadAsync(Expression statement, Purpose purpose, QueryRun run, Action<double> onScore) => run.ReadAsync<Streamed>(statement, purpose, row =>
    {
        _current = row;
        onScore(_scorer.Score(row.Columns, _generated));
    });

    public override object?[] CurrentCells()
    {
        var (cells, values) = (new object?[_layout.Count], _generated.ValuesOf(_current.Columns));
        cells[0] = _hasIntegerKey ? Convert.ChangeType(_current.Key, _layout[0].Type, provider: null) : null;
        for (var i = 0; i < values.Length; i++)
        {
            cells[_cellOfColumn[i]] = values[i];
        }

        for (var i = 0; i < OtherCells.Length; i++)
        {
            cells[OtherCells[i]] = _current.Others![i];
        }

        return cells;
    }

    private readonly record struct Streamed(long Key, TColumns Columns, object?[]? Others);
}
