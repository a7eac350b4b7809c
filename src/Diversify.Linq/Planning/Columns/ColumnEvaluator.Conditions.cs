using System.Collections;

namespace Diversify.Linq.Planning;

// Boolean conditions, with C#'s meaning for null.
internal sealed partial class ColumnEvaluator
{
    /// <summary>The rows that pass a test; null if that cannot be told exactly.</summary>
    public RowMask? RowsPassing(Expression test) => test switch
    {
        _ when test.Type != typeof(bool) => null,
        BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.And } both =>
            RowsPassing(both.Left) is { } left && RowsPassing(both.Right) is { } right ? left.And(right) : null,
        BinaryExpression { NodeType: ExpressionType.OrElse or ExpressionType.Or } either =>
            RowsPassing(either.Left) is not { } left ? null : left.Count == Count ? left : RowsPassing(either.Right)?.Or(left),
        UnaryExpression { NodeType: ExpressionType.Not } not => RowsPassing(not.Operand)?.Not(),
        _ when CapturedValues.TryPeek(test, out var value) => RowMask.Of(value is true, Count),
        BinaryExpression { NodeType: ExpressionType.NotEqual } differ =>
            RowsPassing(Expression.Equal(differ.Left, differ.Right))?.Not(),
        MemberExpression { Member.Name: nameof(Nullable<>.HasValue), Expression: { } nullable } =>
            Comparing(ExpressionType.Equal, nullable, Expression.Constant(null))?.Not(),
        _ when Comparisons.Read(test) is var (kind, left, right) => Comparing(kind, left, right),
        _ when Comparisons.ReadList(test) is var (list, item) => Among(list, item),
        _ => columns.Find(test) is null ? null : Comparing(ExpressionType.Equal, test, Expression.Constant(true)),
    };

    /// <summary>A value without the casts that change no comparison: to a nullable type, from an enum, or to a wider integer.</summary>
    private static Expression Uncast(Expression value) =>
        value is UnaryExpression { NodeType: ExpressionType.Convert, Method: null, Operand: var operand }
        && (operand.Type.NonNullable() == value.Type.NonNullable()
            || (RangeOf(operand.Type) is var (low, high) && RangeOf(value.Type) is var (least, most) && least <= low && high <= most))
            ? Uncast(operand)
            : value;

    private RowMask? Comparing(ExpressionType kind, Expression left, Expression right)
    {
        var isKnown = CapturedValues.TryPeek(right, out var given);
        if (isKnown && columns.Find(Uncast(left)) is { } column)
        {
            return column.IsOrdered || kind == ExpressionType.Equal ? column.Encode(given)?.Compare(column.Values, kind) : null;
        }

        using var values = Rent();
        if (!TryRead(left, values.Span))
        {
            return null;
        }

        if (isKnown)
        {
            return Bound.Of(given)?.Compare(values.Span, kind);
        }

        using var others = Rent();
        return !TryRead(right, others.Span) ? null : RowMask.Where(Count, row => (kind, values.Values[row], others.Values[row]) switch
        {
            (ExpressionType.Equal, var a, var b) => a.Equals(b),
            (ExpressionType.GreaterThan, var a, var b) => a > b,
            (ExpressionType.GreaterThanOrEqual, var a, var b) => a >= b,
            (ExpressionType.LessThan, var a, var b) => a < b,
            var (_, a, b) => a <= b,
        });
    }

    private RowMask? Among(Expression list, Expression item)
    {
        if (columns.Find(Uncast(item)) is not { } column || !CapturedValues.TryPeek(list, out var given)
            || given is not (ICollection or IReadOnlyCollection<object> or ISet<int>))
        {
            return null;
        }

        List<Bound?> bounds = [.. ((IEnumerable)given).Cast<object?>().Select(column.Encode)];
        var codes = bounds.Where(bound => bound?.Side == 0).Select(bound => bound!.Value.Nearest).ToHashSet();
        return bounds.Contains(null) ? null : RowMask.Where(Count, row => codes.Contains(column.Values[row]));
    }
}
