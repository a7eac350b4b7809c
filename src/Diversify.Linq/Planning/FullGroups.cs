namespace Diversify.Linq.Planning;

/// <summary>
/// The groups of which k rows have been read. No further row of theirs can matter, so the next statement leaves them
/// out.
/// </summary>
/// <remarks>
/// This takes the place of <c>ROW_NUMBER</c>, which EF emits only for keys that are plain columns, and in a join that loses the null group.
/// </remarks>
internal sealed class FullGroups
{
    private const int MostValues = 256;

    private readonly Levels _keys;
    private readonly List<Row> _representatives;

    public FullGroups(List<Row> rows, int[][] groups, Levels keys, int k)
    {
        _keys = keys;
        var full = Enumerable.Range(0, rows.Count).GroupBy(row => groups[^1][row])
            .Where(group => group.Count() >= k)
            .Take(keys.Parts.All(part => part.IsColumn) ? MostValues / keys.Parts.Count : 0)
            .ToList();
        _representatives = full.ConvertAll(group => rows[group.First()]);
        OtherRowCount = rows.Count - full.Sum(group => group.Count());
    }

    /// <summary>How many of the rows read are in other groups, and so will be read again.</summary>
    public int OtherRowCount { get; }

    /// <summary>Whether a row is in none of these groups, by the database's equality; null if there are none.</summary>
    public Expression? Excludes(Schema schema) => _representatives.Count == 0 ? null : Expression.Not(Trees.AnyOf(
        [.. _representatives
            .Padded()
            .Select(row => Trees.AllOf([.. _keys.Parts.Select(part => schema.Is(part.Value, part.Read(row)))]))]));
}
