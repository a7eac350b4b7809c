using System.Diagnostics.CodeAnalysis;

namespace Diversify.Linq.Model;

/// <summary>
/// EF writes a value object's conversion operator as a cast of what is stored, such as the cents of a price, and cannot read
/// its members at all. This computes both from the stored number, where they are a <see cref="LinearReading"/> of it.
/// </summary>
/// <param name="schema">Knows the columns.</param>
/// <param name="mayRefuse">
/// Whether a member that SQL cannot compute is an error. Otherwise it is left for EF to read on the client. Such an operator
/// is always an error, since EF would write its cast.
/// </param>
internal sealed class WrappedNumbers(Schema schema, bool mayRefuse) : ExpressionVisitor
{
    [return: NotNullIfNotNull(nameof(node))]
    public override Expression? Visit(Expression? node) =>
        node is not null && node.Type.IsNumber() && OwnerOf(node) is { } owner && MayWrap(owner.Type)
            ? Read(node, owner) ?? base.Visit(node)
            : base.Visit(node);

    protected override Expression VisitExtension(Expression node) => node;

    private static bool MayWrap(Type type) => !type.IsScalar() && type != typeof(object);

    /// <summary>The one value that a conversion, a member or a method without arguments is read from.</summary>
    private static Expression? OwnerOf(Expression node) => node switch
    {
        UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked } cast => cast.Operand,
        MemberExpression member => member.Expression,
        MethodCallExpression { Arguments: [] } call => call.Object,
        _ => null,
    };

    /// <summary>Null unless the number is read from a converted column.</summary>
    private Expression? Read(Expression number, Expression owner)
    {
        var root = owner;
        while (OwnerOf(root) is { } inner && MayWrap(inner.Type) && schema.PropertyOf(root) is null)
        {
            root = inner;
        }

        if (root is ParameterExpression or ConstantExpression && schema.PropertyOf(root) is null)
        {
            return null;
        }

        Expression From(Expression branch) => Visit(Trees.Replace(root, branch.ConvertTo(root.Type), number));
        var isOperator = number is UnaryExpression;
        if (MeaningOf(root) is { } meaning)
        {
            return meaning.ReadingOf(number, root) is { } reading
                ? ConvertedNumbers.WithOwnType(reading.Of(root, number.Type))
                : isOperator || (mayRefuse && meaning.StoresNumber) ? throw meaning.CannotRead(number) : null;
        }

        return (root, HeldIn(root)) switch
        {
            (_, null) => null,
            (BinaryExpression { NodeType: ExpressionType.Coalesce, Conversion: null } fallback, _) =>
                Expression.Coalesce(Columns.AsNullable(From(fallback.Left)), From(fallback.Right)).ConvertTo(number.Type),
            (ConditionalExpression choice, _) =>
                Expression.Condition(Visit(choice.Test), From(choice.IfTrue), From(choice.IfFalse)),
            (_, var held) => isOperator ? throw held.CannotRead(number) : null,
        };
    }

    private ColumnMeaning? MeaningOf(Expression node) =>
        schema.PropertyOf(node) is { } property && MayWrap(property.ClrType)
        && ColumnMeaning.Of(property, schema.Database) is { HasConverter: true } meaning
            ? meaning
            : null;

    /// <summary>A converted column that a computed value object is made from.</summary>
    private ColumnMeaning? HeldIn(Expression value)
    {
        ColumnMeaning? held = null;
        schema.Origins.Of(value)
            .Contains(node => node.Type.NonNullable() == value.Type.NonNullable() && (held = MeaningOf(node)) is not null);
        return held;
    }
}
