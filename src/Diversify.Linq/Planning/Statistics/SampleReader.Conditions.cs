using System.Collections;

namespace Diversify.Linq.Planning;

// Boolean conditions.
internal sealed partial class SampleReader
{
    /// <summary>The rows that pass a test; null if it cannot be told.</summary>
    public RowMask? RowsPassing(Expression test) => test switch
    {
        BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.And } both =>
            RowsPassing(both.Left) is { } left && RowsPassing(both.Right) is { } right ? left.And(right) : null,
        BinaryExpression { NodeType: ExpressionType.OrElse or ExpressionType.Or } either =>
            RowsPassing(either.Left) is not { } left ? null
                : left.Count == Count ? left
                : RowsPassing(either.Right)?.Or(left),
        UnaryExpression { NodeType: ExpressionType.Not } not => RowsPassing(not.Operand)?.Not(),
        _ when KnownValues.TryRead(test, out var value) => RowMask.Of(value is true, Count),
        BinaryExpression { NodeType: ExpressionType.NotEqual } differ =>
            Comparing(ExpressionType.Equal, differ.Left, differ.Right)?.Not(),
        MemberExpression { Member.Name: "HasValue", Expression: { } nullable } =>
            Comparing(ExpressionType.Equal, nullable, Expression.Constant(null))?.Not(),
        _ when Comparisons.Read(test) is var (kind, left, right) => Comparing(kind, left, right),
        _ when Comparisons.ReadList(test) is var (list, item) => Among(list, item),
        _ when columns.Of(test) is not null => Comparing(ExpressionType.Equal, test, Expression.Constant(true)),
        _ => null,
    };

    private static RowMask Comparing(ExpressionType kind, ReadOnlySpan<double> values, double bound) => kind switch
    {
        ExpressionType.Equal when double.IsNaN(bound) =>
            RowMask.Within(values, double.NegativeInfinity, double.PositiveInfinity).Not(),
        ExpressionType.Equal => RowMask.Within(values, bound, bound),
        ExpressionType.GreaterThan => RowMask.Within(values, double.BitIncrement(bound), double.PositiveInfinity),
        ExpressionType.GreaterThanOrEqual => RowMask.Within(values, bound, double.PositiveInfinity),
        ExpressionType.LessThan => RowMask.Within(values, double.NegativeInfinity, double.BitDecrement(bound)),
        _ => RowMask.Within(values, double.NegativeInfinity, bound),
    };

    private RowMask? Comparing(ExpressionType kind, Expression left, Expression right)
    {
        if (columns.Of(left.WithoutCasts()) is { } name && KnownValues.TryRead(right, out var given))
        {
            return sample.Columns.GetValueOrDefault(name) is { } stored && AsStored(name, given) is { } bound
                ? Comparing(kind, stored, bound)
                : null;
        }

        using var values = Rent();
        return TryNumber(right, out var number)
            ? TryRead(left, values.Span) ? Comparing(kind, values.Span, number) : null
            : TryCombine("Subtract", left, right, values.Span) ? Comparing(kind, values.Span, 0) : null;
    }

    private RowMask? Among(Expression list, Expression item)
    {
        if (columns.Of(item.WithoutCasts()) is not { } name || sample.Columns.GetValueOrDefault(name) is not { } stored
            || !KnownValues.TryRead(list, out var given)
            || given is not (ICollection or IReadOnlyCollection<object> or ISet<int>))
        {
            return null;
        }

        var codes = ((IEnumerable)given)
            .Cast<object?>()
            .Select(value => AsStored(name, value) ?? double.NaN)
            .ToHashSet();
        return RowMask.Where(Count, row => codes.Contains(stored[row]));
    }

    /// <summary>A value that the query compares with a column, as the sample would hold it.</summary>
    private double? AsStored(string column, object? value)
    {
        var property = columns.Table[column];
        var type = property.ClrType.NonNullable();
        if (value is not null && property.GetTypeMapping().Converter is { } converter)
        {
            value = type.IsEnum && value is int or long ? Enum.ToObject(type, value) : value;
            return type.IsInstanceOfType(value) ? TableSample.CodeOf(converter.ConvertToProvider(value)) : null;
        }

        return value?.GetType().IsScalar() == false ? null : TableSample.CodeOf(value);
    }
}
