using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Inferring;

/// <summary>Measures the spread of each column: by aggregates in a database, and directly on a list.</summary>
internal sealed class SpreadReader<T>(IQueryable<T> source, RowShape shape, CancellationToken cancellationToken)
{
    private const int RowsFromEachEnd = 500;

    private readonly Dictionary<Column, Spread> _spreads = [];

    public async Task<Dictionary<Column, Spread>> ReadAsync()
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (source.Provider is not IAsyncQueryProvider || shape.Source.Schema.Database.RunsInProcess)
        {
            var untracked = shape.Source.Schema.Model is null || typeof(T).IsValueType
                ? source
                : source.Provider.CreateQuery<T>(source.Expression.AsNoTracking());
            var rows = untracked.AsEnumerable().OfType<object>().ToList();
            return shape.Columns.ToDictionary(
                column => column, column => Spread.Of(column.Kind, rows.Select(column.Selector.Read)));
        }

        var measured = shape.Columns.FindAll(column => column.Kind is not (ColumnKind.Vector or ColumnKind.Tags));
        var inSql = measured.FindAll(column => !column.IsConverted || column.Kind == ColumnKind.Choice);
        await AggregateAsync(inSql.FindAll(column => column.Kind != ColumnKind.Time), FirstPass).ConfigureAwait(false);
        await AggregateAsync(
            inSql.FindAll(column => column.Kind == ColumnKind.Number && _spreads[column].High > _spreads[column].Low),
            SecondPass).ConfigureAwait(false);
        foreach (var time in inSql.Where(column => column.Kind == ColumnKind.Time))
        {
            try
            {
                await AggregateAsync([time], Range).ConfigureAwait(false);
            }
            catch (NotSupportedException)
            {
                // The provider cannot order this type, as SQLite cannot a DateTimeOffset. It is sampled below.
            }
        }

        foreach (var column in measured.Where(column => !_spreads.ContainsKey(column)))
        {
            _spreads[column] = await SampleAsync(column).ConfigureAwait(false);
        }

        return _spreads;
    }

    private static Func<double[], Spread> Range(Column column, Aggregates<T> sql)
    {
        var (low, high) = (sql.Min(column), sql.Max(column));
        return row => new() { Low = row[low], High = row[high] };
    }

    private static Func<double[], Spread> FirstPass(Column column, Aggregates<T> sql)
    {
        if (column.Kind == ColumnKind.Number)
        {
            var (range, mean) = (Range(column, sql), sql.Mean(column, number => number));
            return row => range(row) with { Mean = row[mean] };
        }

        var (present, distinct) = (sql.CountPresent(column), sql.CountDistinct(column));
        var spaced = column.Kind == ColumnKind.String ? sql.CountSpaced(column) : -1;
        return row => new() { Present = row[present], Distinct = row[distinct], Spaced = spaced < 0 ? 0 : row[spaced] };
    }

    private Func<double[], Spread> SecondPass(Column column, Aggregates<T> sql)
    {
        var spread = _spreads[column];
        var mean = Trees.Parameter(spread.Mean);
        var deviation = sql.Mean(
            column,
            number => Expression.Call(((Func<double, double>)Math.Abs).Method, Expression.Subtract(number, mean)));
        return row => spread with { Deviation = row[deviation] };
    }

    /// <summary>One statement for all the columns. Each asks for its aggregates, and says how to read them.</summary>
    private async Task AggregateAsync(List<Column> columns, Func<Column, Aggregates<T>, Func<double[], Spread>> ask)
    {
        if (columns.Count > 0)
        {
            var sql = new Aggregates<T>(columns, shape.Source.Schema);
            var readers = columns.ConvertAll(column => (Column: column, Read: ask(column, sql)));
            var row = await sql.ReadAsync(source, cancellationToken).ConfigureAwait(false);
            readers.ForEach(reader => _spreads[reader.Column] = reader.Read(row));
        }
    }

    /// <summary>
    /// For a column that the database cannot measure: both ends of the key order, since values often drift as rows are
    /// added.
    /// </summary>
    private async Task<Spread> SampleAsync(Column column)
    {
        var read = Expression.Lambda<Func<T, object?>>(
            Expression.Convert(column.ValueOrNull, typeof(object)), column.Selector.Expression.Parameters);
        var key = shape.Key ?? (Expression<Func<T, int>>)(_ => 0);
        var values = await Ordered(nameof(Queryable.OrderBy))
            .Take(2 * RowsFromEachEnd)
            .ToListAsync(cancellationToken)
            .ConfigureAwait(false);
        if (values.Count == 2 * RowsFromEachEnd && shape.Key is not null)
        {
            var last = await Ordered(nameof(Queryable.OrderByDescending))
                .Take(RowsFromEachEnd)
                .ToListAsync(cancellationToken)
                .ConfigureAwait(false);
            values = [.. values[..RowsFromEachEnd], .. last];
        }

        return Spread.Of(column.Kind, values);

        IQueryable<object?> Ordered(string method) =>
            source.Provider.CreateQuery<T>(
                Expression.Call(
                    typeof(Queryable), method, [typeof(T), key.ReturnType], source.Expression, key)).Select(read);
    }
}
