namespace Diversify.Linq.Expressions;

/// <summary>A row of any width, as a balanced tree of pairs. It serves where compiled code would use an anonymous type.</summary>
internal static class Columns
{
    /// <summary>Packs the values. None gives a constant, which groups all rows together.</summary>
    public static Expression Pack(params IReadOnlyList<Expression> values) =>
        values.Count == 0 ? Expression.Constant(0) : Trees.Balanced(values, NewPair);

    /// <summary>Reads back the <paramref name="count"/> values that were packed.</summary>
    public static Expression[] Unpack(Expression packed, int count) => count switch
    {
        0 => [],
        1 => [packed],
        _ => [.. Unpack(Halves(packed).Left, (count + 1) / 2), .. Unpack(Halves(packed).Right, count / 2)],
    };

    public static (Expression Left, Expression Right) Halves(Expression pair) =>
        (Expression.Property(pair, "Left"), Expression.Property(pair, "Right"));

    public static Expression AsNullable(Expression value) => value.ConvertTo(value.Type.OrNull());

    // Naming the members lets EF see through the constructor.
    private static NewExpression NewPair(Expression left, Expression right)
    {
        var type = typeof(Pair<,>).MakeGenericType(left.Type, right.Type);
        return Expression.New(
            type.GetConstructor([left.Type, right.Type])!,
            [left, right],
            type.GetProperty("Left")!,
            type.GetProperty("Right")!);
    }

    private sealed record Pair<TLeft, TRight>(TLeft Left, TRight Right);
}
