using System.Collections;
using System.Runtime.CompilerServices;

namespace Diversify.Linq.Planning;

// Boolean conditions, with C#'s meaning for null.
internal abstract partial class KernelCompiler
{
    private bool _mayBeNegated;

    /// <summary>Null if the rows that pass cannot be told exactly.</summary>
    public TestKernel? TestOf(Expression test)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return Noted(test, test switch
        {
            _ when test.Type != typeof(bool) => null,
            BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.And } both => Junction(both, decisive: ConstantTest.False),
            BinaryExpression { NodeType: ExpressionType.OrElse or ExpressionType.Or } either => Junction(either, decisive: ConstantTest.True),
            UnaryExpression { NodeType: ExpressionType.Not } not => Not(Negatable(not.Operand)),
            _ when TryGetValue(test, out var value) => value is true ? ConstantTest.True : ConstantTest.False,
            BinaryExpression { NodeType: ExpressionType.NotEqual } differ =>
                Not(TestOf(Expression.Equal(differ.Left, differ.Right, liftToNull: false, differ.Method))),
            MemberExpression { Member.Name: nameof(Nullable<>.HasValue), Expression: { } nullable } =>
                Not(Comparing(ExpressionType.Equal, nullable, Expression.Constant(null))),
            ConditionalExpression choice => TestOf(Expression.OrElse(
                Expression.AndAlso(choice.Test, choice.IfTrue), Expression.AndAlso(Expression.Not(choice.Test), choice.IfFalse))),
            _ when OtherTest(test) is { } other => other,
            _ when Comparisons.Read(test) is var (kind, left, right) => Comparing(kind, left, right),
            _ when Comparisons.ReadList(test) is var (list, item) => Among(list, item),
            BinaryExpression { NodeType: ExpressionType.Coalesce } => NumberOf(test) is { } flag ? new RangeTest(flag, 1, 1) : null,

            // SQL's NOT keeps no row for which a bare flag is null.
            _ => ColumnOf(test) is { } flag && !(flag.MayBeAbsent && _mayBeNegated) ? flag.Compare(ExpressionType.Equal, true) : null,
        });
    }

    /// <summary>A test that only some stores know, such as one of a collection.</summary>
    protected virtual TestKernel? OtherTest(Expression test) => null;

    protected static TestKernel? Not(TestKernel? test) =>
        test is null ? null : test is not ConstantTest ? new NotTest(test) : test == ConstantTest.True ? ConstantTest.False : ConstantTest.True;

    /// <summary>A value without the casts that change no comparison: to a nullable type, from an enum, or to a wider integer.</summary>
    private static Expression Uncast(Expression value) =>
        value is UnaryExpression { NodeType: ExpressionType.Convert, Method: null, Operand: var operand }
        && (operand.Type.NonNullable() == value.Type.NonNullable() || value.Type == typeof(object)
            || (Operations.RangeOf(operand.Type) is var (low, high) && Operations.RangeOf(value.Type) is var (least, most) && least <= low && high <= most))
            ? Uncast(operand)
            : value;

    private TestKernel? Negatable(Expression test)
    {
        (var before, _mayBeNegated) = (_mayBeNegated, true);
        var kernel = TestOf(test);
        _mayBeNegated = before;
        return kernel;
    }

    // What follows a test that decides may be unreadable, as in "filter == null || p.Price < filter.Most".
    private TestKernel? Junction(BinaryExpression both, ConstantTest decisive) => TestOf(both.Left) is not { } left ? null
        : left == decisive ? left
        : TestOf(both.Right) is not { } right ? null
        : left is ConstantTest ? right
        : decisive == ConstantTest.True ? new OrTest(left, right) : new AndTest(left, right);

    private TestKernel? Comparing(ExpressionType kind, Expression left, Expression right)
    {
        var isKnown = TryGetValue(right, out var given);
        if (isKnown && BareColumnOf(left) is { } column)
        {
            return column.IsOrdered || kind == ExpressionType.Equal ? column.Compare(kind, given) : null;
        }

        // A stored NaN is below nothing, as null is, but only null is neither above a number nor equal to itself.
        if (NumberOf(left) is not { } number || number is ColumnKernel { IsExact: false }
            || (number.MayBeNaN && !(isKnown && kind is ExpressionType.LessThan or ExpressionType.LessThanOrEqual)))
        {
            return null;
        }

        return isKnown ? Bound.Of(given)?.Test(kind, (low, high) => new RangeTest(number, low, high))
            : NumberOf(right) is { MayBeNaN: false } other and not ColumnKernel { IsExact: false } ? new ComparisonTest(kind, number, other)
            : null;
    }

    /// <summary>The column that a value is, or is a double of.</summary>
    private ColumnKernel? BareColumnOf(Expression value) => Uncast(value) switch
    {
        UnaryExpression { NodeType: ExpressionType.Convert } cast when cast.Type.NonNullable() == typeof(double) =>
            ColumnOf(Uncast(cast.Operand)) is { IsOrdered: true, IsConverted: false } number ? number : null,
        var bare => ColumnOf(bare),
    };

    private TestKernel? Among(Expression list, Expression item) =>
        ColumnOf(Uncast(item)) is { } column && TryGetValue(list, out var given) && given is ICollection or IReadOnlyCollection<object> or ISet<int> or ISet<long> or ISet<Guid>
            ? column.Among(((IEnumerable)given).Cast<object?>())
            : null;
}
