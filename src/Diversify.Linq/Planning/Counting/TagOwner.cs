using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Counting;

/// <summary>Finds the entity that a row's tags hang on: the row itself, or an entity inside a projection.</summary>
internal static class TagOwner
{
    /// <summary>The key of the one entity through which <paramref name="tags"/> reads the row, or null if there is none.</summary>
    public static Expression? KeyOf(Schema schema, ParameterExpression row, Expression tags)
    {
        var finder = new OwnerFinder(schema, row);
        finder.Visit(tags);
        return finder.Owners.Distinct(ExpressionEqualityComparer.Instance).ToList() is [{ } owner]
            && KeyOf(schema, owner.Type) is { } key
            ? Columns.Pack([.. key.Properties.Select(part => Schema.Property(owner, part))])
            : null;
    }

    /// <summary>The integer that tells apart one row's links in a many-to-many, in which no link can repeat.</summary>
    public static IProperty? KeyOfLink(IPropertyBase? collection)
    {
        static IProperty? Beside(IForeignKey owner) =>
            owner.DeclaringEntityType.FindPrimaryKey()?.Properties is { Count: > 1 } key
            && key.Except(owner.Properties).ToList() is [var other] ? other : null;

        var key = collection switch
        {
            ISkipNavigation { Inverse.ForeignKey: { Properties: [var target] } toTag } skip
                when Beside(skip.ForeignKey) == target => toTag.PrincipalKey.Properties[0],
            INavigation links when !links.TargetEntityType.IsOwned() => Beside(links.ForeignKey),
            _ => null,
        };
        return key?.GetValueConverter() is null && (key?.ClrType == typeof(int) || key?.ClrType == typeof(long))
            ? key
            : null;
    }

    private static IKey? KeyOf(Schema schema, Type type) => schema.EntityTypeOf(type)?.FindPrimaryKey();

    /// <summary>Collects, for each use of the row, the first entity on its path, or else the row.</summary>
    private sealed class OwnerFinder(Schema schema, ParameterExpression row) : ExpressionVisitor
    {
        public List<Expression> Owners { get; } = [];

        public override Expression? Visit(Expression? node)
        {
            if (node is not null && (node == row || (node is MemberExpression member && LeadsToRow(member.Expression) && KeyOf(schema, node.Type) is not null)))
            {
                Owners.Add(node);
                return node;
            }

            return base.Visit(node);
        }

        private bool LeadsToRow(Expression? node) =>
            node is not null && KeyOf(schema, node.Type) is null
                && (node == row || (node is MemberExpression member && LeadsToRow(member.Expression)));
    }
}
