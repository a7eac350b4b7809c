using Diversify.Linq.Similarities;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Running;

/// <summary>
/// The cells of a <see cref="Row"/>. Each part of a plan asks here for the values it needs, before any row is read.
/// A row with a key starts with its identity, and each value is a cell. Any other row is read whole, into its first cell.
/// </summary>
internal sealed class RowLayout
{
    private readonly List<Expression> _cells;
    private readonly List<string> _includes = [];
    private readonly List<int> _passing = [];
    private bool _isAddingPassing;

    /// <param name="source">The rows.</param>
    /// <param name="loadedBy">For rows in hand that came from a database, the query that loaded them.</param>
    public RowLayout(QuerySource source, QuerySource? loadedBy = null)
    {
        (Source, InHand) = (source, new InMemoryCode(loadedBy ?? source));
        _cells = source.HasKey ? [.. source.Identity.Values] : [source.Item];
    }

    private RowLayout(RowLayout original, int cells)
    {
        (Source, InHand, _cells) = (original.Source, original.InHand, original._cells[..cells]);
        _passing = original._passing.FindAll(cell => cell < cells);
    }

    public QuerySource Source { get; }

    public InMemoryCode InHand { get; }

    public bool HoldsItems => !Source.HasKey;

    public int Count => _cells.Count;

    /// <summary>How many of the cells a candidate still holds after it has arrived.</summary>
    public int KeptCount => _cells.Count - _passing.Count;

    /// <summary>Whether rows read with it are returned to the caller. No others are tracked, whatever EF has to load for a cell.</summary>
    public bool HoldsAnswer { get; set; }

    /// <summary>
    /// Whether its cells need navigations that the caller did not ask for, so that the answer cannot be loaded with
    /// them.
    /// </summary>
    public bool HasIncludes => _includes.Count > 0;

    public IReadOnlyList<Expression> Cells => _cells;

    /// <summary>What a cell reads from <see cref="QuerySource.Item"/>.</summary>
    public Expression this[int cell] => _cells[cell];

    /// <summary>A layout for cells that only the winners need. Rows without a key are read just once.</summary>
    public RowLayout ForWinners() =>
        HoldsItems ? this : new(this, HasIncludes ? Source.Identity.Values.Count : Count) { HoldsAnswer = true };

    /// <summary>Whether a value is computed here from the whole row. The database is asked for what the row alone does not hold.</summary>
    public bool ReadsInMemory(Expression value) => Source.IsList
        || (HoldsItems && new Navigations(value, Source.Schema).IsEmpty && !value.Contains(node => node.Type.IsEFFunctions()
            || (node is MethodCallExpression call && call.Method.DeclaringType.IsEFMarkers())));

    /// <summary>Asks SQL for a value of <see cref="QuerySource.Item"/>, and returns its cell's number.</summary>
    public int Add(Expression value)
    {
        // EF returns a subquery only as a collection.
        if (value is MethodCallExpression { Type.IsInterface: true }
            && QueryCalls.SequenceElement(value.Type) is { } element && !value.IsQuery())
        {
            value = Expression.Call(typeof(Enumerable), nameof(Enumerable.ToList), [element], value);
        }

        value = Source.Schema.ByMeaning(value, mayRefuse: false).Unwrapped();
        var cell = _cells.FindIndex(other => ExpressionEqualityComparer.Instance.Equals(other, value));
        if (cell >= 0)
        {
            _passing.RemoveAll(other => other == cell && !_isAddingPassing);
            return cell;
        }

        _passing.AddRange(_isAddingPassing ? [_cells.Count] : []);

        if (!HoldsAnswer && value != Source.Item && Source.Schema.MemberOf(value) is null)
        {
            IncludeWhatCodeReads(value);
        }

        _cells.Add(value);
        return _cells.Count - 1;
    }

    /// <summary>Asks for large cells that are needed only as a row arrives, unless another part asks for them too.</summary>
    public TResult Passing<TResult>(Func<TResult> ask)
    {
        _isAddingPassing = true;
        var result = ask();
        _isAddingPassing = false;
        return result;
    }

    public bool IsPassing(int cell) => _passing.Contains(cell);

    public void KeepPassing() => _passing.Clear();

    /// <summary>Empties those cells.</summary>
    public object?[] WithoutPassing(object?[] cells)
    {
        _passing.ForEach(cell => cells[cell] = null);
        return cells;
    }

    /// <summary>Reads a value as the source computes it, with null for what is missing or undefined.</summary>
    public Func<Row, object?> Reader(Expression value)
    {
        if (ReadsInMemory(value))
        {
            var read = InHand.Reader(Expression.Lambda(value, Source.Item));
            return row => row.Cells[0] is { } item ? read(item) : null;
        }

        var cell = Add(
            Source.Schema.Database.RunsInProcess ? Source.Schema.Value(value) : UndefinedArithmetic.AsMissing(value));
        return row => row.Cells[cell];
    }

    /// <summary>Reads a formula that was written for this source, which computes it itself unless it is a list.</summary>
    public Func<Row, object?> ReaderOfFormula(Expression formula)
    {
        var cell = Source.IsList ? 0 : Add(formula);
        return Source.IsList ? Reader(formula) : row => row.Cells[cell];
    }

    /// <summary>
    /// Reads what a similarity compares. Only the columns come from SQL, so that a row is computed with as an example
    /// is.
    /// </summary>
    public Func<object?[], object?> Reader(Selector selector) => Reader(selector, column => column);

    /// <summary>The same, with each column that the value is computed from rewritten.</summary>
    public Func<object?[], object?> Reader(Selector selector, Func<Expression, Expression> asRead)
    {
        var value = selector.Expression.Apply(Source.Item).Unwrapped();
        if (ReadsInMemory(value))
        {
            var read = InHand.Reader(selector);
            return cells => cells[0] is { } item ? read(item) : null;
        }

        if (Source.Schema.EntityTypeOf(QueryCalls.SequenceElement(value.Type) ?? value.Type) is { } entity)
        {
            throw new NotSupportedException(
                $"{selector.Name} is made of {entity.DisplayName()} entities, which have no value to compare. "
                + "Select a property of them, such as the key.");
        }

        return SelectorCells.Reader(selector, value, this, asRead);
    }

    /// <summary>Projects each row to an <c>object[]</c>: the cells of its <paramref name="item"/>, then any others.</summary>
    public Expression Project(
        Expression rows, ParameterExpression row, Expression item, params IEnumerable<Expression> others)
    {
        var cells = _cells.Select(cell => Trees.Replace(Source.Item, item, cell)).Concat(others);
        var query = WithIncludes(rows).Cells(row, cells);
        return HoldsAnswer || HoldsItems ? query : query.AsNoTracking();
    }

    /// <summary>EF runs a getter that is not mapped on an entity that it loads for the purpose, without its navigations.</summary>
    private void IncludeWhatCodeReads(Expression value)
    {
        if (new Navigations(value, Source.Schema) is not { AreFollowedInCode: true } navigations)
        {
            return;
        }

        var root = Source.Schema.EntityTypeOf(Source.Query.Root().ElementType());
        if (HoldsItems || root is null || navigations.PathsFrom(root).ToList() is not [_, ..] paths)
        {
            navigations.RequireIncludedIn(Source.Query);
            return;
        }

        _includes.AddRange([.. paths.Except(_includes)]);
    }

    private Expression WithIncludes(Expression rows) => _includes.Count == 0
        ? rows
        : _includes.Aggregate(rows.Root(), (query, path) => query.Include(path)).Then(rows.Chain().Reverse());
}
