using Microsoft.EntityFrameworkCore;

namespace Diversify.Linq.Inferring;

/// <summary>Collects aggregates of some columns into one statement. Each call returns the aggregate's position in the result.</summary>
internal sealed class Aggregates<T>
{
    private readonly List<Column> _columns;
    private readonly LambdaExpression _projection;
    private readonly ParameterExpression _row;
    private readonly ParameterExpression _rows;
    private readonly Expression[] _values;
    private readonly string? _substringCollation;
    private readonly List<Expression> _aggregates = [];

    public Aggregates(List<Column> columns, Schema schema)
    {
        (_columns, _substringCollation) = (columns, schema.Database.SubstringCollation);
        _projection = Expression.Lambda(
            Columns.Pack(
                columns.ConvertAll(column =>
                    column.Kind == ColumnKind.Number
                        ? new Quantity(column.Value, schema).Position
                        : column.ValueOrNull)),
            columns[0].Selector.Expression.Parameters);
        _row = Expression.Parameter(_projection.ReturnType, "row");
        _rows = Expression.Parameter(typeof(IGrouping<,>).MakeGenericType(typeof(int), _row.Type), "rows");
        _values = Columns.Unpack(_row, columns.Count);
    }

    public int Min(Column column) => Extreme(nameof(Enumerable.Min), column);

    public int Max(Column column) => Extreme(nameof(Enumerable.Max), column);

    public int Mean(Column column, Func<Expression, Expression> of) =>
        Add(Over(nameof(Enumerable.Average), IfFinite(column, of)));

    public int CountPresent(Column column) =>
        Add(Over(nameof(Enumerable.LongCount), Expression.Not(Trees.IsNull(ValueOf(column)))));

    public int CountSpaced(Column column)
    {
        var text = _substringCollation is null ? ValueOf(column) : Expression.Call(
            typeof(RelationalDbFunctionsExtensions),
            nameof(RelationalDbFunctionsExtensions.Collate),
            [typeof(string)],
            Expression.Constant(EF.Functions),
            ValueOf(column),
            Expression.Constant(_substringCollation));
        return Add(
            Over(nameof(Enumerable.LongCount), Expression.Call(text, nameof(string.Contains), null, Expression.Constant(" "))));
    }

    public int CountDistinct(Column column)
    {
        var value = ValueOf(column);
        var distinct = Expression.Call(
            typeof(Enumerable),
            nameof(Enumerable.Distinct),
            [value.Type],
            Over(nameof(Enumerable.Select), value, value.Type));
        return Add(Expression.Call(typeof(Enumerable), nameof(Enumerable.LongCount), [value.Type], distinct));
    }

    /// <summary>The aggregates' values, on the <see cref="NumberLine"/>. One that has no rows to go on is 0.</summary>
    public async Task<double[]> ReadAsync(IQueryable<T> source, CancellationToken cancellationToken)
    {
        var group = Expression.Call(
            typeof(Queryable),
            nameof(Queryable.GroupBy),
            [_row.Type, typeof(int)],
            Projected(source),
            Expression.Lambda(Expression.Constant(1), _row));
        var values = Trees.Boxed(_aggregates);
        var query = Expression.Call(
            typeof(Queryable),
            nameof(Queryable.Select),
            [_rows.Type, typeof(object[])],
            group,
            Expression.Lambda(values, _rows));
        return await Translation.RunAsync(query, () => source.Provider.CreateQuery<object?[]>(query).ToListAsync(cancellationToken))
            .ConfigureAwait(false) is [var row]
            ? Array.ConvertAll(row, value => value is null ? 0 : NumberLine.OfBoxed(value))
            : new double[_aggregates.Count];
    }

    private MethodCallExpression Projected(IQueryable<T> source)
    {
        var rows = Expression.Call(
            typeof(Queryable), nameof(Queryable.Select), [typeof(T), _row.Type], source.Expression, _projection);
        if (_columns.TrueForAll(column => column.Value is MemberExpression { Expression: ParameterExpression }) && !source.Expression.Chain().Any(call => call.IsLinq("Select", "SelectMany", "Join", "GroupJoin", "LeftJoin")))
        {
            return rows;
        }

        // Inside an aggregate EF cannot reach an owned type, and SQL Server allows no subquery. A union with no rows
        // projects the values first.
        var none = Expression.Call(
            typeof(Queryable),
            nameof(Queryable.Select),
            [typeof(T), _row.Type],
            source.Where(_ => false).Expression,
            _projection);
        return Expression.Call(typeof(Queryable), nameof(Queryable.Concat), [_row.Type], rows, none);
    }

    private int Extreme(string method, Column column) =>
        Add(
            column.Kind == ColumnKind.Time
                ? Over(method, ValueOf(column), ValueOf(column).Type)
                : Over(method, IfFinite(column, number => number)));

    private ConditionalExpression IfFinite(Column column, Func<Expression, Expression> of)
    {
        // NaN and infinity are missing values. They fail one of these comparisons on every database.
        var number = Expression.Convert(ValueOf(column), typeof(double));
        var isFinite = Expression.AndAlso(
            Expression.GreaterThan(number, Expression.Constant(-1e300)),
            Expression.LessThan(number, Expression.Constant(1e300)));
        return Expression.Condition(
            isFinite, of(number).ConvertTo(typeof(double?)), Expression.Constant(null, typeof(double?)));
    }

    private Expression ValueOf(Column column) => _values[_columns.IndexOf(column)];

    private MethodCallExpression Over(string method, Expression body, params Type[] resultType) =>
        Expression.Call(typeof(Enumerable), method, [_row.Type, .. resultType], _rows, Expression.Lambda(body, _row));

    private int Add(Expression aggregate)
    {
        _aggregates.Add(aggregate);
        return _aggregates.Count - 1;
    }
}
