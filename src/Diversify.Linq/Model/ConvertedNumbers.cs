namespace Diversify.Linq.Model;

/// <summary>
/// SQL casts and computes with the stored form of a converted number, such as the cents of a price. Wherever one is more
/// than read or compared with a value that it can hold, which EF does rightly by itself, this puts it through its converter's
/// expression first. Likewise it widens a number that is stored in a smaller type, in which EF would compute.
/// </summary>
/// <param name="schema">Knows the columns.</param>
/// <param name="mayRefuse">
/// Whether a converter that SQL cannot repeat is an error. Otherwise it is left for EF to run on the client.
/// </param>
internal sealed class ConvertedNumbers(Schema schema, bool mayRefuse) : ExpressionVisitor
{
    /// <summary>
    /// EF gives a cast the SQL type of the column beside it, which may hold fewer digits. A <c>?? null</c> settles the
    /// type first, on any provider.
    /// </summary>
    public static Expression WithOwnType(Expression number) =>
        Expression.Coalesce(Columns.AsNullable(number), Expression.Constant(null, number.Type.OrNull()))
            .ConvertTo(number.Type);

    /// <summary>A number that is about to be computed with.</summary>
    public Expression Operand(Expression node)
    {
        if (!node.Type.IsNumber())
        {
            return Visit(node);
        }

        if (node is UnaryExpression { Operand.Type: var from } && from == typeof(object))
        {
            return node;
        }

        return MeaningOf(node) switch
        {
            { IsConvertedNumber: true } meaning => WithOwnType(meaning.Unconverted(node, mayRefuse)),
            { NeedsOwnCast: true } when schema.HasFunctions
                || (mayRefuse && node.Type.NonNullable() == typeof(double)) =>
                SqlFunctions.AsDoubleOf(node).ConvertTo(node.Type),
            { IsNarrowed: true } meaning => WithOwnType(meaning.Widened(node)),
            _ when IsPromotion(node) => Operand(((UnaryExpression)node).Operand).ConvertTo(typeof(object)).ConvertTo(node.Type),
            _ => Visit(node),
        };
    }

    protected override Expression VisitExtension(Expression node) => node;

    protected override Expression VisitUnary(UnaryExpression node)
    {
        var negates = node.NodeType is ExpressionType.Negate or ExpressionType.NegateChecked;
        if (!node.Type.IsNumber() || !node.Operand.Type.IsNumber()
            || (node.Type.NonNullable() == node.Operand.Type.NonNullable() && !negates))
        {
            return base.VisitUnary(node);
        }

        // A provider may guess the scale of a CASE from the stored type, and round the converted value to it.
        var operand = Operand(node.Operand);
        return !negates && operand != node.Operand && operand is ConditionalExpression choice
            ? Expression.Condition(choice.Test, choice.IfTrue.ConvertTo(node.Type), choice.IfFalse.ConvertTo(node.Type))
            : node.Update(operand);
    }

    protected override Expression VisitBinary(BinaryExpression node)
    {
        // C# leaves this cast out of the tree, and EF would give the fallback the type of what it stands in for.
        if (node is { NodeType: ExpressionType.Coalesce, Conversion: null } && node.Type.IsNumber() && node.Left.Type.IsNumber()
            && node.Left.Type != node.Type.OrNull())
        {
            return Visit(Expression.Coalesce(node.Left.ConvertTo(node.Type.OrNull()), node.Right));
        }

        var computes = node.Type.IsNumber()
            ? node.NodeType != ExpressionType.ArrayIndex
            : node.Left.Type.IsNumber() && (CapturedValues.IsValue(node.Right) ? IsLostOn(node.Left, node.Right)
                : !CapturedValues.IsValue(node.Left) || IsLostOn(node.Right, node.Left));
        return computes
            ? node.Update(Operand(node.Left), node.Conversion, Operand(node.Right))
            : base.VisitBinary(node);
    }

    protected override Expression VisitConditional(ConditionalExpression node) =>
        node.Update(Visit(node.Test), Operand(node.IfTrue), Operand(node.IfFalse));

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        var owner = node.Method.DeclaringType!;
        if (owner == typeof(Enumerable) || owner == typeof(Queryable))
        {
            return node.Type.IsNumber() ? Aggregated(node) : base.VisitMethodCall(node);
        }

        return node.Method.Name == nameof(Nullable<>.GetValueOrDefault) && node.Object is { } nullable
            ? node.Update(Operand(nullable), node.Arguments.Select(Operand))
            : node.Object is null
                && (owner == typeof(Math) || owner == typeof(MathF) || owner == typeof(Convert) || owner.IsNumber())
                ? node.Update(null, node.Arguments.Select(Operand))
                : base.VisitMethodCall(node);
    }

    /// <summary>EF drops the cast that C# puts on a byte or a short before it computes, but not one from an object.</summary>
    private static bool IsPromotion(Expression node) =>
        node is UnaryExpression { NodeType: ExpressionType.Convert, Operand.Type: var from }
        && node.Type.NonNullable() == typeof(int) && from.IsInteger() && Type.GetTypeCode(from.NonNullable()) < TypeCode.Int32
        && !CapturedValues.IsValue(node);

    /// <summary>Whether a value that is compared with a column would change as EF gives it the column's type.</summary>
    private bool IsLostOn(Expression column, Expression value)
    {
        var isKnown = CapturedValues.TryRead(value.WithoutCasts(), out var given);
        if (isKnown && given?.GetType().IsNumber() != true)
        {
            return false;
        }

        return MeaningOf(column) switch
        {
            { IsNarrowed: true } meaning => !isKnown || !meaning.CanHold(given!),
            { IsConvertedNumber: true, CanUnconvert: true, StoresNumber: true } meaning =>
                isKnown && !meaning.CanHold(given!),
            _ => IsPromotion(column) && isKnown && !Holds(((UnaryExpression)column).Operand.Type.NonNullable(), given!),
        };

        static bool Holds(Type type, object number) =>
            NumberLine.OfBoxed(number) is var size && size >= Limit(type, "MinValue") && size <= Limit(type, "MaxValue");
        static double Limit(Type type, string name) => NumberLine.OfBoxed(type.GetField(name)!.GetValue(null));
    }

    private ColumnMeaning? MeaningOf(Expression node) =>
        schema.PropertyOf(node) is { } property ? ColumnMeaning.Of(property, schema.Database) : null;

    /// <summary>A subquery that gives one number: whatever number it selects on the way is an operand.</summary>
    private Expression Aggregated(Expression node) => node switch
    {
        MethodCallExpression { Object: null, Arguments: [var source, ..] } call
            when QueryCalls.SequenceElement(source.Type) is not null =>
            call.Update(null, [Aggregated(source), .. call.Arguments.Skip(1).Select(Aggregated)]),
        UnaryExpression { NodeType: ExpressionType.Quote } quote => quote.Update(Aggregated(quote.Operand)),
        LambdaExpression lambda => Expression.Lambda(lambda.Type, Operand(lambda.Body), lambda.Parameters),
        _ => Visit(node),
    };
}
