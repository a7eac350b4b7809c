namespace Diversify.Linq.Planning;

/// <summary>A key of an <c>OrderBy</c> that the source sorts by just as an <see cref="OrderStage"/> does.</summary>
internal sealed class SortColumn(Expression column, bool isDescending, Func<Row, object?> read, QuerySource source)
{
    public Expression Value => column;

    public bool IsDescending => isDescending;

    public IEnumerable<SortKey> Keys => KeysOf(column, isDescending, source);

    // A time's place on the number line drops its last digit.
    private double Slack => NumberLine.IsTime(column.Type.NonNullable()) ? 1 : 0;

    public static IEnumerable<SortKey> KeysOf(Expression column, bool isDescending, QuerySource source)
    {
        List<SortKey> keys = [.. source.Ordering(column, isDescending)];
        if (column.Type.NonNullable() == typeof(double) || column.Type.NonNullable() == typeof(float))
        {
            // .NET sorts NaN lowest, and a database that holds it sorts it highest.
            var isNumber = source.Schema.Database.IsNumber(column.ConvertTo(typeof(double)), parameter: null);
            keys.Insert(keys.Count - 1, new(Conditions.NumberIf(isNumber), isDescending));
        }

        return keys;
    }

    /// <summary>Whether a value is a column that is stored as it is, and has one order in every database.</summary>
    public static bool IsPlain(Expression value, Schema schema) =>
        schema.PropertyOf(value)?.GetTypeMapping() is { Converter: null } && value.Type.NonNullable() is var type
        && ((type.IsNumber() && type != typeof(ulong)) || type == typeof(DateTime) || type == typeof(DateOnly)
            || type == typeof(bool) || type == typeof(string));

    /// <summary>Different texts may be equal under the column's collation.</summary>
    public bool MayTie(Row one, Row other) => (read(one), read(other)) is var (a, b) && ((a is string && b is string) || Equals(a, b));

    /// <summary>A test that every row passes which ties with this one; null if there is none.</summary>
    public Expression? TiesWith(Row row) => read(row) is var value && value is null or string or bool
        ? source.Schema.Is(column, value)
        : new Quantity(column, source.Schema).Within(NumberLine.OfBoxed(value) - Slack, NumberLine.OfBoxed(value) + Slack);
}
