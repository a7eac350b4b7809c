namespace Diversify.Linq.Running;

/// <summary>
/// Turns a lambda over a scored row into one over <see cref="Row"/>. What it reads from the item becomes cells, so the
/// database follows navigations and no entity is loaded for them. The rest runs as C#.
/// </summary>
internal sealed class RowLambda : ExpressionVisitor
{
    // Compiling takes about as long as interpreting this many rows.
    public const int MostRowsInterpreted = 500;

    private readonly ParameterExpression _row;
    private readonly RowLayout _layout;
    private readonly bool _isProjection;
    private readonly bool _readsInMemory;

    private RowLambda(RowLayout layout, ParameterExpression row, bool isProjection, bool readsInMemory) =>
        (_layout, _row, _isProjection, _readsInMemory) = (layout, row, isProjection, readsInMemory);

    private ParameterExpression Item => _layout.Source.Item;

    /// <summary>The lambda's body over an item and its <see cref="Row"/>, which holds the score.</summary>
    public static Expression Over(LambdaExpression lambda, ParameterExpression item, ParameterExpression row)
    {
        var scored = lambda.Parameters[0];
        Expression Result(Expression of) =>
            Expression.Call(row, nameof(Row.Result), [item.Type], of).ConvertTo(scored.Type);
        return new Substitution(node => node switch
        {
            MemberExpression { Member: var member } access when access.Expression == scored => member.Name switch
            {
                nameof(Scored<>.Item) => item,
                nameof(Scored<>.Score) => Expression.Property(row, nameof(Row.Score)),
                _ => Expression.MakeMemberAccess(Result(Expression.Default(item.Type)), member),
            },
            _ => node == scored ? Result(item) : null,
        }).Visit(SpanCalls.Remove(lambda.Body));
    }

    /// <summary>The lambda's body over <paramref name="item"/>, or null if it also reads the score.</summary>
    public static Expression? OverItem(LambdaExpression lambda, ParameterExpression item)
    {
        var row = Expression.Parameter(typeof(Row));
        return Over(lambda, item, row) is var body && !body.Contains(node => node == row) ? body : null;
    }

    /// <summary>A filter or a key. As in SQL, what it reads through null is null.</summary>
    public static LambdaExpression OfStep(LambdaExpression lambda, RowLayout layout)
    {
        var row = Expression.Parameter(typeof(Row), "row");
        var body = OverCells(Over(lambda, layout.Source.Item, row), row, layout, isProjection: false);
        return Expression.Lambda(body.ConvertTo(lambda.ReturnType), [row, .. lambda.Parameters.Skip(1)]);
    }

    /// <summary>A value that depends on the item and on its row.</summary>
    public static Func<Row, object?> Reader(Expression value, ParameterExpression row, RowLayout layout) =>
        !value.Contains(node => node == row)
            ? layout.Reader(value)
            : Expression.Lambda<Func<Row, object?>>(
                OverCells(value, row, layout, isProjection: false).ConvertTo(typeof(object)),
                row).Compile(preferInterpretation: true);

    /// <summary>A <c>Select</c>. Null if the score is read inside a subquery.</summary>
    public static Expression<Func<Row, object?>>? OfProjection(LambdaExpression lambda, RowLayout layout)
    {
        var row = Expression.Parameter(typeof(Row), "row");
        var body = Over(lambda, layout.Source.Item, row);
        var mixes = !layout.HoldsItems
            && body.Contains(node => node is LambdaExpression inner && inner.Contains(part => part == row));
        return mixes
            ? null
            : Expression.Lambda<Func<Row, object?>>(
                OverCells(body, row, layout, isProjection: true).ConvertTo(typeof(object)), row);
    }

    public override Expression? Visit(Expression? node)
    {
        if (node is null || !(_readsInMemory ? node == Item : IsCell(node)))
        {
            return node is { NodeType: ExpressionType.Extension } ? node : base.Visit(node);
        }

        var schema = _layout.Source.Schema;
        var value = _readsInMemory || _isProjection ? node
            : schema.Database.RunsInProcess ? schema.Value(node)
            : UndefinedArithmetic.AsMissing(node);
        var cell = Expression.ArrayIndex(
            Expression.Property(_row, nameof(Row.Cells)), Expression.Constant(_readsInMemory ? 0 : _layout.Add(value)));
        return node.Type == node.Type.OrNull() || _readsInMemory ? cell.ConvertTo(node.Type)
            : _isProjection ? Expression.Coalesce(cell, Missing(node)).ConvertTo(node.Type)
            : node.Type == typeof(bool) ? Expression.Coalesce(cell.ConvertTo(typeof(bool?)), Expression.Constant(false))
            : cell.ConvertTo(node.Type.OrNull()).ConvertTo(node.Type);
    }

    private static Expression OverCells(Expression body, ParameterExpression row, RowLayout layout, bool isProjection)
    {
        var readsInMemory = layout.ReadsInMemory(body);
        var rest = new RowLambda(layout, row, isProjection, readsInMemory)
            .Visit(readsInMemory ? body : new EntityEquality(layout.Source.Schema).Visit(body))!;
        rest = layout.InHand.Of(rest);
        return isProjection ? rest : NullSafe.Objects.ValueOf(UndefinedArithmetic.AsMissing(rest));
    }

    private static UnaryExpression Missing(Expression value) => Expression.Throw(
        Expression.New(
            typeof(InvalidOperationException).GetConstructor([typeof(string)])!,
            Expression.Constant(
                $"{value} is null for a row, but {value.Type.Name} cannot be. Cast it to {value.Type.Name}?.")),
        typeof(object));

    /// <summary>
    /// A member, a test, a subquery, a function of the database, or a value that may be null: what takes null and
    /// entities as EF does.
    /// </summary>
    private static bool IsReading(Expression node) => node switch
    {
        ParameterExpression or MemberExpression or TypeBinaryExpression => true,
        BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.OrElse } => false,
        BinaryExpression => node.Type == typeof(bool) || node.Type != node.Type.NonNullable(),
        UnaryExpression { NodeType: ExpressionType.Convert } =>
            node.Type != node.Type.NonNullable()
                || (node.Unwrapped() is MemberExpression && node.Type == typeof(object)),
        MethodCallExpression { Method.DeclaringType: { } owner } =>
            !node.IsQuery() && node.Type.Name != "IOrderedEnumerable`1"
            && (owner.Assembly != typeof(object).Assembly || owner == typeof(string) || node.Type == typeof(bool)),
        _ => false,
    };

    private bool IsCell(Expression node) =>
        IsReading(node) && node.Contains(part => part == Item) && !node.HasOtherVariable(Item);
}
