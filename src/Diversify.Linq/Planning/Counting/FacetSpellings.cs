namespace Diversify.Linq.Counting;

/// <summary>Tells which of a facet's texts are equal from a memory index.</summary>
internal static class FacetSpellings
{
    /// <summary>As <see cref="RowCounter.FindEqualTextsAsync"/>; null if only the rows can tell.</summary>
    public static Dictionary<string, string>? EqualTextsOf(this IndexCompiler compiler, Facet facet, IEnumerable<string> texts)
    {
        var column = !facet.IsTags ? compiler.ColumnOf(facet.Value)
            : compiler.ElementsOf(facet.Value) is { } tags ? compiler.Within(tags, () => compiler.ColumnOf(tags.Value))
            : null;
        var representatives = new Dictionary<string, string>();

        // A primitive collection is read whole, and so compares exactly.
        var alike = column is { Path.IsCollection: true } or { HasUnknownCollation: false } ? [] : texts.Distinct().GroupBy(Collation.Folded);
        foreach (var (same, text) in alike.Where(same => same.Count() > 1).SelectMany(same => same, (same, text) => (same, text)))
        {
            if (column is not { IsConverted: false } || column.StoredEqualTo(text) is not { } equal)
            {
                return null;
            }

            // A ticked text that no row has is found only from its own side.
            List<string> joined = [.. equal.Cast<string>().Intersect(same)];
            var greatest = joined.Select(each => representatives.GetValueOrDefault(each, each)).Max(StringComparer.Ordinal)!;
            joined.Concat(representatives.Where(pair => joined.Contains(pair.Value)).Select(pair => pair.Key)).Where(each => each != greatest).ToList()
                .ForEach(each => representatives[each] = greatest);
        }

        return representatives;
    }
}
