namespace Diversify.Linq.Exploring;

/// <summary>
/// The statements behind <see cref="Implications"/>: one for the columns, one for each set of tags, and one for each
/// pair of sets.
/// </summary>
internal static class ImplicationReader
{
    public static async Task<Implications> ReadAsync(ExploreStep step, Expression rows, int rowCount)
    {
        var estimates = step.Context.ColumnFacets.Count > 1
            ? await step.EstimateAsync(rows, rowCount).ConfigureAwait(false)
            : null;
        if (estimates is not null && Witnesses.AreCheaper(step, rows, estimates)
            && await Witnesses.ReadAsync(step, rows, estimates).ConfigureAwait(false) is { } witnessed)
        {
            return witnessed;
        }

        var named = await NamedImplications.ReadIfVariedAsync(step, rows).ConfigureAwait(false);
        var columns =
            GroupQuery.OverColumns(step.Context, rows, named is null ? NamedTermUse.Grouped : NamedTermUse.Counted);
        var coded = estimates is null ? columns : await CodedAsync(step, columns, estimates).ConfigureAwait(false);
        return await TermIndex.ReadAsync(step, rows, async index =>
        {
            var found = new Implications(index);
            await coded.ReadAsync(step, index, group => found.AddColumns(group, named)).ConfigureAwait(false);
            foreach (var join in step.Context.Joins)
            {
                await (columns with { Tags = join, NamedTerms = NamedTermUse.Counted })
                    .ReadAsync(step, index, found.AddTag)
                    .ConfigureAwait(false);
                foreach (var other in step.Context.Joins)
                {
                    await step.ReadAsync(TagsImplied(step, rows, join, other), "find implied tags", cells =>
                    {
                        if (cells is [{ } tag, { } implied])
                        {
                            found.Add(index.NumberOf(join.Facet, tag), index.NumberOf(other.Facet, implied));
                        }
                    }).ConfigureAwait(false);
                }
            }

            found.RelateTagsToColumns();
            return found;
        }).ConfigureAwait(false);
    }

    /// <summary>The same statement, with its categories as codes if that is cheaper.</summary>
    private static async Task<GroupQuery> CodedAsync(ExploreStep step, GroupQuery columns, Estimates estimates)
    {
        var (rows, facets) = (columns.Rows, columns.Facets);
        var codes = await ValueCodeReader.ReadAsync(step, rows, estimates, facets).ConfigureAwait(false);
        return new GroupPlanner(rows, estimates, codes).Join(facets) with { NamedTerms = columns.NamedTerms };
    }

    /// <summary>The pairs of tags that occur together as often as the first occurs at all. The other pairs stay in the database.</summary>
    private static Expression TagsImplied(ExploreStep step, Expression rows, TagJoin join, TagJoin other)
    {
        var tagged = join.Join(rows, tag => Columns.Pack(step.Lexicon.Row, Columns.AsNullable(tag)));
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

    private static Expression Counted(Expression keyed)
    {
        var groups = keyed.GroupPairs();
        var group = groups.Row();
        return groups.Select(group, Columns.Pack(GroupCalls.KeyOf(group), GroupCalls.CountOf(group)));
    }
}
