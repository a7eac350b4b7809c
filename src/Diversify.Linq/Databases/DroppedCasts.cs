namespace Diversify.Linq.Databases;

/// <summary>
/// Oracle's MySQL provider writes a cast as its bare operand, without brackets (<c>MySQLQuerySqlGenerator.VisitConvert</c>),
/// and a double as a decimal literal. The server then divides as decimals, to four places. Nor does it translate
/// <see cref="Math.Min(double, double)"/> and <see cref="Math.Max(double, double)"/>. This writes all three as <see cref="SqlFunctions"/>.
/// </summary>
internal sealed class DroppedCasts : ExpressionVisitor
{
    private static readonly DroppedCasts Instance = new();

    public static Expression In(Expression node) => Instance.Visit(node);

    /// <summary>The number in a form that the server takes for a double.</summary>
    public static Expression AsReal(Expression number) =>
        IsReal(number) ? number : SqlFunctions.AsDoubleOf(number).ConvertTo(number.Type);

    protected override Expression VisitExtension(Expression node) => node;

    protected override Expression VisitUnary(UnaryExpression node)
    {
        if (!IsCast(node) || node.Type.NonNullable() == node.Operand.Type.NonNullable() || CapturedValues.IsClosed(node))
        {
            return base.VisitUnary(node);
        }

        var operand = Visit(node.Operand);
        return IsFloatingPoint(node.Type) ? SqlFunctions.AsDoubleOf(operand).ConvertTo(node.Type)
            : node.Update(IsOperation(operand) ? SqlFunctions.BracketedOf(operand) : operand);
    }

    protected override Expression VisitBinary(BinaryExpression node)
    {
        if (!IsArithmetic(node) || !IsFloatingPoint(node.Type) || !node.Left.Type.IsNumber())
        {
            return base.VisitBinary(node);
        }

        // EF evaluates what does not depend on the row, and sends a plain number for it.
        var (left, right) = (Visit(node.Left), Visit(node.Right));
        return IsReal(left) || IsReal(right) || CapturedValues.IsClosed(node) ? node.Update(left, null, right)
            : CapturedValues.IsClosed(left) ? node.Update(left, null, AsReal(right))
            : node.Update(AsReal(left), null, right);
    }

    protected override Expression VisitMethodCall(MethodCallExpression node) =>
        node.Method.DeclaringType == typeof(Math) && node.Method.Name is nameof(Math.Min) or nameof(Math.Max)
            ? Expression.Call(typeof(SqlFunctions), node.Method.Name, [node.Type], [.. Visit(node.Arguments)])
            : base.VisitMethodCall(node);

    private static bool IsFloatingPoint(Type type) =>
        type.NonNullable() == typeof(double) || type.NonNullable() == typeof(float);

    private static bool IsCast(Expression node) =>
        node is UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast
        && cast.Type.IsNumber() && cast.Operand.Type.IsNumber();

    private static bool IsArithmetic(Expression node) => node.NodeType
        is ExpressionType.Add or ExpressionType.Subtract or ExpressionType.Multiply or ExpressionType.Divide;

    /// <summary>Whether its SQL has an operator at the top.</summary>
    private static bool IsOperation(Expression node) =>
        node.WithoutCasts() is BinaryExpression { NodeType: not (ExpressionType.Coalesce or ExpressionType.ArrayIndex) };

    /// <summary>Whether a number that has been visited is computed as a double.</summary>
    private static bool IsReal(Expression node) => node.WithoutCasts() switch
    {
        MethodCallExpression { Method: { Name: nameof(SqlFunctions.AsDouble) } method } =>
            method.DeclaringType == typeof(SqlFunctions),
        BinaryExpression pair when IsArithmetic(pair) => IsReal(pair.Left) || IsReal(pair.Right),
        _ => false,
    };
}
