namespace Diversify.Linq.Exploring;

/// <summary>
/// Reads the values of the categories that are worth a <see cref="ValueCode"/>. None is taken from statistics.
/// </summary>
internal static class ValueCodeReader
{
    private const int FirstRows = 512;

    // With fewer categories or rows, finding the values takes longer than the codes save.
    private const int FewestFacets = 3;
    private const int FewestRows = 8 * FirstRows;

    /// <summary>A code for each of the facets whose expected values all turn up in a few rows.</summary>
    public static async Task<List<ValueCode>> ReadAsync(
        ExploreStep step, Expression rows, Estimates estimates, IEnumerable<Facet> facets)
    {
        var codes = ValueCode.OfRanges(facets);
        Facet[] few = [.. facets.Where(facet => facet.Ranges is null
            && ValueCode.Serves(facet) && estimates.CodingCost(estimates.ValuesOf(facet)) < estimates.Costs.NextKey)];
        if (few.Length == 0 || few.Length + codes.Count < FewestFacets || estimates.Rows < FewestRows)
        {
            return codes;
        }

        var seen = new List<object?[]>();
        await step.ReadSomeAsync(
            rows,
            FirstRows,
            some => some.Cells(step.Lexicon.Row, few.Select(step.Context.ValueOf)),
            "read a few rows",
            seen.Add).ConfigureAwait(false);

        foreach (var (cell, facet) in few.Index())
        {
            var counts = seen.Select(row => row[cell]).OfType<object>().CountBy(value => value);
            List<object> values = [.. counts.OrderByDescending(count => count.Value).Select(count => count.Key)];
            var found = values.Count + (seen.Exists(row => row[cell] is null) ? 1 : 0);
            if (found >= estimates.ValuesOf(facet) && values.Count is > 0 and <= ValueCode.MostValues)
            {
                codes.Add(new(facet, values));
            }
        }

        return codes;
    }
}
