using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Exploring;

/// <summary>Joins rows to their tags, each tag once: two playlists may share a name, and a list may repeat a word.</summary>
/// <remarks>
/// A DISTINCT for each row needs a lateral join, which SQLite lacks. So a navigation is made distinct as a whole, by its
/// owner's key, and joined back. SQLite's provider cannot join a primitive collection at all, so there its column is grouped by.
/// </remarks>
internal sealed class TagJoin(FormalContext context, Facet facet, Expression? ownerKey)
{
    public Facet Facet => facet;

    private ParameterExpression Row => context.Lexicon.Row;

    /// <summary>The join that the source's provider can run, or null if the tags are grouped by instead.</summary>
    public static TagJoin? For(FormalContext context, Facet facet)
    {
        var schema = context.Schema;
        if (schema.Model is null || ((!schema.Database.HasLateralJoins || schema.Database.RunsInProcess) && schema.PropertyOf(facet.Value) is not null))
        {
            return null;
        }

        var isInColumn = facet.Value.Contains(node => schema.MemberOf(node) switch
        {
            IProperty property => property.IsPrimitiveCollection,
            IComplexProperty complex => complex.IsCollection,
            var member =>
                member is INavigation { IsCollection: true } navigation && navigation.TargetEntityType.IsMappedToJson(),
        });
        var ownerKey = isInColumn ? null : TagOwner.KeyOf(schema, context.Lexicon.Row, facet.Value);
        return ownerKey is not null || schema.Database.HasLateralJoins
            ? new(context, facet, ownerKey)
            : throw new NotSupportedException(
                $"{schema.Database.Name} cannot join rows to the tags {facet.Value}. "
                + "Give Tags a primitive collection as it is stored, "
                + "or select from an entity's navigation to a table and project Items afterwards.");
    }

    /// <summary>A row for each tag of each of the rows. The result may read the tag and the lexicon's row.</summary>
    public Expression Join(Expression rows, Func<Expression, Expression> result)
    {
        // If nothing else is read of rows that each come once, there is no need to find them a second time.
        if (ownerKey is not null && context.HasEachEntityOnce)
        {
            var links = Links(rows, ownerKey);
            var link = links.Row();
            if (result(Columns.Halves(link).Right) is var value && !value.Contains(node => node == Row))
            {
                return links.Select(link, value);
            }
        }

        return Join(rows, Fenced(rows), Row, Row, result);
    }

    /// <summary>
    /// The same for <paramref name="outer"/>, whose <paramref name="element"/> holds one of the rows at
    /// <paramref name="row"/>.
    /// </summary>
    public Expression Join(
        Expression rows,
        Expression outer,
        ParameterExpression element,
        Expression row,
        Func<Expression, Expression> result)
    {
        if (ownerKey is null)
        {
            var distinct =
                Expression.Call(typeof(Enumerable), nameof(Enumerable.Distinct), [facet.ValueType], facet.Value);
            return outer.SelectMany(element, Trees.Replace(Row, row, distinct), facet.ValueType, result);
        }

        var links = Links(rows, ownerKey);
        var link = links.Row();
        var (key, linkedTag) = Columns.Halves(link);
        return outer.Join(element, Trees.Replace(Row, row, ownerKey), links, link, key, result(linkedTag));
    }

    private Expression Links(Expression rows, Expression key) =>
        Fenced(rows).SelectMany(Row, facet.Value, facet.ValueType, tag => Columns.Pack(key, tag)).Distinct();

    // A limit keeps the planner from moving the rows' filter past the join, where its subqueries would run for every tag.
    private Expression Fenced(Expression rows) => rows == context.Source ? rows : rows.TakeAny(int.MaxValue);
}
