using Diversify.Linq.Counting;

namespace Diversify.Linq.Exploring;

/// <summary>
/// The statements behind <see cref="Implications"/>: one for the columns, one for each set of tags, and one for each
/// pair of sets.
/// </summary>
internal static class ImplicationReader
{
    public static async Task<Implications> ReadAsync(ExploreStep step, RowCounter rows)
    {
        var named = await NamedImplications.ReadIfVariedAsync(step, rows).ConfigureAwait(false);
        var columns = named is null ? step.ByColumnsAndNames : step.ByColumns;
        return await TermIndex.ReadAsync(step.Lexicon, rows, async index =>
        {
            var found = new Implications(index);
            await rows.GroupAsync(columns, group => found.AddColumns(group, named)).ConfigureAwait(false);
            foreach (var tags in step.JoinedTags)
            {
                await rows.GroupAsync(step.ByColumns with { JoinedTags = tags }, group => found.AddTag(tags, group))
                    .ConfigureAwait(false);
                foreach (var others in step.JoinedTags)
                {
                    void Add(object tag, object implied) =>
                        found.Add(index.NumberOf(tags, tag), index.NumberOf(others, implied));
                    await rows.FindImpliedTagsAsync(tags, others, Add).ConfigureAwait(false);
                }
            }

            found.RelateTagsToColumns();
            return found;
        }).ConfigureAwait(false);
    }
}
