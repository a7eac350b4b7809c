namespace Diversify.Linq.Model;

/// <summary>SQL casts an enum that is stored as text to 0. This spells such a cast out as a CASE over the enum's members.</summary>
internal sealed class EnumCasts(Schema schema) : ExpressionVisitor
{
    // C# compares enums as numbers. EF sees through that for equality, and compares the stored values rightly.
    protected override Expression VisitBinary(BinaryExpression node) =>
        node.NodeType is ExpressionType.Equal or ExpressionType.NotEqual && (IsCast(node.Left) || IsCast(node.Right))
            ? node
            : base.VisitBinary(node);

    protected override Expression VisitExtension(Expression node) => node;

    protected override Expression VisitUnary(UnaryExpression node)
    {
        if (!IsCast(node) || schema.PropertyOf(node.Operand) is not { } property)
        {
            return base.VisitUnary(node);
        }

        var type = node.Operand.Type.NonNullable();
        var members = Enum.GetValues(type)
            .Cast<object>()
            .Distinct()
            .Select(member => (Member: member, Number: Convert.ChangeType(member, node.Type.NonNullable(), null)))
            .ToList();
        var mapping = property.GetTypeMapping();
        var holdsNumbers = mapping.Converter is not { } converter ? schema.Database.HoldsEnumAsNumber(mapping)
            : converter.ProviderClrType.NonNullable().IsPrimitive
                && members.TrueForAll(item =>
                    NumberLine.OfBoxed(converter.ConvertToProvider(item.Member)) == NumberLine.OfBoxed(item.Number));
        if (holdsNumbers)
        {
            return base.VisitUnary(node);
        }

        if (type.IsDefined(typeof(FlagsAttribute), inherit: false))
        {
            throw new NotSupportedException(
                $"{property.DeclaringType.DisplayName()}.{property.Name} is a flags enum that is not stored as its number, so SQL cannot read it as a number. Store it as a number, or use it as a category.");
        }

        var number = node.Type.OrNull();
        return members.Aggregate(
            (Expression)Expression.Constant(null, number),
            (otherwise, item) =>
                Expression.Condition(
                    Expression.Equal(node.Operand, Expression.Constant(item.Member, node.Operand.Type)),
                    Expression.Constant(item.Number, number),
                    otherwise))
            .ConvertTo(node.Type);
    }

    private static bool IsCast(Expression node) =>
        node is UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked, Operand.Type: var from }
        && from.NonNullable().IsEnum
        && node.Type.NonNullable() is var to && (to.IsPrimitive || to == typeof(decimal));
}
