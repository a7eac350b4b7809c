using System.Runtime.CompilerServices;

namespace Diversify.Linq.Planning;

/// <summary>
/// Turns the filters and scores that SQL would be sent into kernels. Each operation follows its C# type, and is declined
/// where doubles cannot repeat it to the last bit: float arithmetic, a decimal quotient, and overflow.
/// </summary>
internal abstract partial class KernelCompiler(Database database)
{
    private const int MostScale = 14;

    /// <summary>The innermost part that was last declined.</summary>
    public Expression? Declined { get; set; }

    /// <summary>Null unless the expression is one of its columns.</summary>
    public abstract ColumnKernel? ColumnOf(Expression node);

    /// <summary>Null if it cannot be computed exactly.</summary>
    public NumberKernel? NumberOf(Expression node)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return Noted(node, node is not UnaryExpression && ColumnOf(node) is { } column ? column is { IsOrdered: true, IsConverted: false } ? column : null
            : TryGetValue(node, out var known) ? ConstantOf(known)
            : Computed(node));
    }

    public virtual bool TryGetValue(Expression node, out object? value) => CapturedValues.TryPeek(node, out value);

    /// <summary>A number that only some stores know, such as the count of a collection.</summary>
    protected virtual NumberKernel? OtherNumber(Expression node) => null;

    protected TKernel? Noted<TKernel>(Expression node, TKernel? kernel)
        where TKernel : class
    {
        Declined ??= kernel is null ? node : null;
        return kernel;
    }

    private static bool IsDecimal(Type type) => type.NonNullable() == typeof(decimal);

    private static bool IsComputable(Type type) => type.NonNullable() == typeof(double) || Operations.RangeOf(type) is not null;

    private static ConstantNumber? ConstantOf(object? value) => Bound.Of(value) is { Side: 0, Nearest: var number }
        ? new(number) { Scale = value is decimal digits ? (digits / 1.0000000000000000000000000000m).Scale : value is double or float ? null : 0 }
        : null;

    private static UnaryNumber Then(NumberKernel operand, Action<Span<double>> apply, int? scale = null) =>
        new(operand, apply) { Scale = scale, MayBeNaN = operand.MayBeNaN };

    private static ChoiceNumber Choice(TestKernel test, NumberKernel ifTrue, NumberKernel ifFalse) => new(test, ifTrue, ifFalse)
    {
        Scale = Wider(ifTrue.Scale, ifFalse.Scale),
        MayBeNaN = ifTrue.MayBeNaN || ifFalse.MayBeNaN,
    };

    private static int? Wider(int? scale, int? other) => scale > other ? scale : scale <= other ? other : null;

    /// <summary>The places that a quotient adds, if its divisor is a power of ten or divides one.</summary>
    private static int? PlacesOfQuotient(NumberKernel divisor) => divisor is ConstantNumber { Value: var value } && double.IsInteger(value)
        ? Enumerable.Range(0, MostScale).Cast<int?>().FirstOrDefault(places => Math.Pow(10, places!.Value) % value == 0)
        : null;

    /// <summary>A database that keeps few places of a quotient is sent a dividend with many, of the same value.</summary>
    private static Expression WithoutAddedPlaces(Expression dividend) => dividend is BinaryExpression
    {
        NodeType: ExpressionType.Subtract,
        Left: BinaryExpression { NodeType: ExpressionType.Add, Right: ConstantExpression added } sum,
    } difference && difference.Right == added ? sum.Left : dividend;

    private NumberKernel? Computed(Expression node) => node switch
    {
        UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast => Cast(cast),
        UnaryExpression { NodeType: ExpressionType.Negate } negation => Apply("Negate", negation.Operand, node),
        ConditionalExpression choice => TestOf(choice.Test) is not { } test ? null
            : test is ConstantTest ? NumberOf(test == ConstantTest.True ? choice.IfTrue : choice.IfFalse)
            : NumberOf(choice.IfTrue) is { } ifTrue && NumberOf(choice.IfFalse) is { } ifFalse ? Choice(test, ifTrue, ifFalse)
            : null,
        BinaryExpression { NodeType: ExpressionType.Coalesce, Conversion: null } either =>
            NumberOf(either.Left) is { MayBeNaN: false } left && NumberOf(either.Right) is { } right
                ? new BinaryNumber(left, right, Operations.Binary("Coalesce")!) { Scale = Wider(left.Scale, right.Scale), MayBeNaN = right.MayBeNaN }
                : null,
        _ when node.Type == typeof(bool) => TestOf(node) is { } test ? Choice(test, ConstantOf(1)!, ConstantOf(0)!) : null,
        MemberExpression { Member.Name: nameof(Nullable<>.Value), Expression: { } nullable } when nullable.Type != nullable.Type.NonNullable() =>
            NumberOf(nullable),
        BinaryExpression binary when binary.Method is null || IsDecimal(binary.Type) =>
            Combine($"{binary.NodeType}".Replace("Checked", "", StringComparison.Ordinal), binary.Left, binary.Right, node),
        MethodCallExpression call when call.Method.DeclaringType == typeof(SqlFunctions) || call.Method.DeclaringType == typeof(Math) => Call(call),
        _ => OtherNumber(node),
    };

    private NumberKernel? Call(MethodCallExpression call) => (call.Method.Name, call.Arguments) switch
    {
        (nameof(SqlFunctions.Microseconds) or nameof(SqlFunctions.AsDouble), [var inner]) => Stored(inner),
        (nameof(SqlFunctions.Opaque) or nameof(SqlFunctions.Bracketed), [var inner]) => NumberOf(inner),
        (nameof(SqlFunctions.ElementAt), [var place, var list]) => NumberOf(place) is { } index && ElementsOf(list) is { } elements
            ? Then(index, places => Array.ConvertAll(places.ToArray(), at => elements[(int)at]).CopyTo(places))
            : null,
        (nameof(Math.Min), [var far, var limit]) when CappedDistanceOf(far, limit) is { } capped => capped,
        (var name, [var operand]) => Apply(name, operand, call),
        (var name, [var left, var right]) => Combine(name, left, right, call),
        _ => null,
    };

    private List<double>? ElementsOf(Expression list) => list is MethodCallExpression { Method.Name: nameof(SqlFunctions.Prepend), Arguments: [var first, var rest] }
        ? ElementsOf(first) is { } head && ElementsOf(rest) is { } tail ? [.. head, .. tail] : null
        : NumberOf(list) is ConstantNumber last ? [last.Value] : null;

    /// <summary>The short form of a slope, in which a NaN that the database holds gives what null does.</summary>
    private CappedDistance? CappedDistanceOf(Expression far, Expression limit) =>
        far is MethodCallExpression { Method.Name: "Abs" or "Max", Arguments: [BinaryExpression { NodeType: ExpressionType.Coalesce } or, ..] } call
        && call.Arguments is [_] or [_, ConstantExpression { Value: 0.0 }]
        && NumberOf(limit) is ConstantNumber { Value: > 0 and var tolerance } && (NumberOf(or.Right) as ConstantNumber)?.Value == tolerance
        && NumberOf(or.Left) is { } distance
            ? new(distance, tolerance, isTwoSided: call.Arguments is [_])
            : null;

    /// <summary>A cast through <see cref="object"/> reads what a converter has stored, as it does in SQL.</summary>
    private NumberKernel? Cast(UnaryExpression cast)
    {
        var (from, to) = (cast.Operand.Type.NonNullable(), cast.Type.NonNullable());
        if ((cast.Method is not null && cast.Method.DeclaringType != typeof(decimal))
            || (to == typeof(object) ? Stored(cast.Operand) : NumberOf(cast.Operand)) is not { } operand)
        {
            return null;
        }

        return to == from || to == typeof(object) || to == typeof(double) || (to == typeof(decimal) && operand.Scale is not null) ? operand
            : IsComputable(to) ? AsType(operand, cast)
            : null;
    }

    private NumberKernel? Stored(Expression node) => ColumnOf(node) is { } column ? column.IsOrdered ? column : null : NumberOf(node);

    private NumberKernel? Apply(string name, Expression operand, Expression node)
    {
        var keepsDigits = name is "Negate" or "Abs" or "Floor" or "Ceiling" or "Truncate";
        return Operations.Unary(name) is { } apply && NumberOf(operand) is { } value
            && (IsComputable(node.Type) || (IsDecimal(node.Type) && keepsDigits && value.Scale is not null))
                ? AsType(Then(value, apply, keepsDigits ? value.Scale : null), node)
                : null;
    }

    private NumberKernel? Combine(string name, Expression first, Expression second, Expression node)
    {
        if (Operations.Binary(name) is not { } apply || NumberOf(WithoutAddedPlaces(first)) is not { } left || NumberOf(second) is not { } right)
        {
            return null;
        }

        if (IsComputable(node.Type))
        {
            return AsType(new BinaryNumber(left, right, apply) { MayBeNaN = left.MayBeNaN || right.MayBeNaN }, node);
        }

        var scale = name switch
        {
            "Add" or "Subtract" or "Min" or "Max" => Wider(left.Scale, right.Scale),
            "Multiply" => left.Scale + right.Scale,
            "Divide" => left.Scale + PlacesOfQuotient(right),
            _ => null,
        };
        return IsDecimal(node.Type) && scale is <= MostScale and { } places
            ? Then(new BinaryNumber(name is "Add" or "Subtract" ? Then(left, Operations.Bounded(places)) : left, right, apply), Operations.Decimals(places), places)
            : null;
    }

    /// <summary>Where the database would not drop a fraction as .NET does, the library spells that out, so none may be left.</summary>
    private NumberKernel AsType(NumberKernel number, Expression node) => Operations.RangeOf(node.Type) is { } range
        ? Then(number, Operations.Whole(range, truncates: number.Scale == 0 || database.Arithmetic(node) == node), scale: 0)
        : number;
}
