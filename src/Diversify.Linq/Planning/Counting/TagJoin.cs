using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Query;

namespace Diversify.Linq.Counting;

/// <summary>Joins rows to their tags, each tag once: two playlists may share a name, and a list may repeat a word.</summary>
/// <remarks>
/// A DISTINCT for each row needs a lateral join, which SQLite lacks. So a navigation is made distinct as a whole, by its
/// owner's key, and joined back. SQLite's provider cannot join a primitive collection at all, so there its column is grouped by.
/// </remarks>
internal sealed class TagJoin(FacetWriter writer, Facet facet, Expression? ownerKey)
{
    private ParameterExpression Row => writer.Row;

    private bool HasEachEntityOnce => writer.Source is { EntityType: not null, Identity.IsUnique: true };

    /// <summary>The join that the source's provider can run, or null if the tags are grouped by instead.</summary>
    public static TagJoin? For(FacetWriter writer, Facet facet)
    {
        var schema = writer.Schema;
        var joinsArrays = schema.Database is { HasLateralJoins: true, RunsInProcess: false };
        if (schema.Model is null || (!joinsArrays && writer.IsArray(facet)))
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
        var ownerKey = isInColumn ? null : TagOwner.KeyOf(schema, writer.Row, facet.Value);
        return ownerKey is not null || schema.Database.HasLateralJoins
            ? new(writer, facet, ownerKey)
            : throw new NotSupportedException(
                $"{schema.Database.Name} cannot join rows to the tags {facet.Value}. "
                + "Give Tags a primitive collection as it is stored, "
                + "or select from an entity's navigation to a table and project Items afterwards.");
    }

    /// <summary>A row for each tag of each of the rows. The result may read the tag and the writer's row.</summary>
    public Expression Join(Expression rows, Func<Expression, Expression> result)
    {
        // If nothing else is read of rows that each come once, there is no need to find them a second time.
        if (ownerKey is not null && HasEachEntityOnce)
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

    /// <summary>The pairs of tags that occur together as often as the first occurs at all.</summary>
    public Expression Implied(Expression rows, TagJoin other)
    {
        var tagged = Join(rows, tag => Columns.Pack(Row, Columns.AsNullable(tag)));
        var link = tagged.Row();
        var (row, first) = Columns.Halves(link);
        var singles = Counted(tagged.Select(link, Columns.Pack(first, Columns.Pack())));
        var pairs = Counted(
            other.Join(
                rows,
                tagged,
                link,
                row,
                second => Columns.Pack(Columns.Pack(first, Columns.AsNullable(second)), Columns.Pack())));

        var (single, pair) = (singles.Row(), pairs.Row());
        var (tags, together) = Columns.Halves(pair);
        var (tag, alone) = Columns.Halves(single);

        // One key, since EF would let the nulls of a composite one match, and no planner can hash that.
        var joined = pairs.Join(
            pair,
            Columns.Halves(tags).Left,
            singles,
            single,
            tag,
            Columns.Pack(tags, Expression.Equal(together, alone)));
        var match = joined.Row();
        return joined.Where(match, Columns.Halves(match).Right)
            .Cells(implication => Columns.Unpack(Columns.Halves(implication).Left, 2));
    }

    /// <summary>
    /// For a many-to-many, the plain GROUP BY: each tag, its links, and the least and greatest key that they lead to.
    /// Where those are equal, one entity has the name, so no row was counted twice. Otherwise null.
    /// </summary>
    public Expression? CountLinks(Expression rows, bool areCostly)
    {
        if (!HasEachEntityOnce || facet.Value is not MethodCallExpression { Method.Name: "Select" } call
            || call.Arguments is not [MemberExpression links, LambdaExpression tag] || links.Expression != Row
            || tag.Parameters is not [var link] || tag.Body.HasOtherVariable(link)
            || TagOwner.KeyOfLink(writer.Schema.MemberOf(links)) is not { } key)
        {
            return null;
        }

        var hasSubquery =
            rows.Contains(node => node is MethodCallExpression some && some.Method.DeclaringType == typeof(Enumerable));
        var pair = Columns.Pack(Columns.AsNullable(tag.Body), Columns.Pack(Schema.Property(link, key), Columns.Pack()));
        var held = Expression.Parameter(Columns.Halves(pair).Right.Type, "key");
        Expression Extreme(string name, Expression group) => Expression.Call(
            typeof(Enumerable), name, [held.Type], group, Expression.Lambda(Columns.Halves(held).Left, held));
        return (areCostly || hasSubquery ? Fenced(rows) : rows)
            .SelectMany(Row, links, link.Type, item => Trees.Replace(link, item, pair))
            .GroupPairs()
            .Cells(group =>
                [GroupCalls.KeyOf(group), GroupCalls.CountOf(group), Extreme("Min", group), Extreme("Max", group)]);
    }

    private static Expression Counted(Expression keyed)
    {
        var groups = keyed.GroupPairs();
        var group = groups.Row();
        return groups.Select(group, Columns.Pack(GroupCalls.KeyOf(group), GroupCalls.CountOf(group)));
    }

    /// <summary>
    /// A row for each tag of each of <paramref name="outer"/>, whose <paramref name="element"/> holds one of the rows
    /// at <paramref name="row"/>.
    /// </summary>
    private Expression Join(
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
    private Expression Fenced(Expression rows) => rows == writer.Source.Query ? rows : rows.TakeAny(int.MaxValue);
}
