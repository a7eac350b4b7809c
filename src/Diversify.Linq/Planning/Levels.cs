namespace Diversify.Linq.Planning;

/// <summary>The keys by which rows are grouped, broadest first.</summary>
internal sealed class Levels(IEnumerable<LambdaExpression> levels, RowLayout layout)
{
    private const int MostValuesLeftOut = 256;

    private readonly List<RowKey> _keys =
        [.. levels.Select(level => new RowKey(level.Apply(layout.Source.Item), layout))];

    /// <summary>Every single value of every level.</summary>
    public IReadOnlyList<RowKey.Part> Parts => field ??= [.. _keys.SelectMany(key => key.Parts)];

    /// <summary>A demand for rows from so many of the broadest groups.</summary>
    public Demand Spreading(Demand demand, int groups) =>
        _keys[0].Parts is [{ IsColumn: true } only] ? demand with { Variety = (only.Value, groups) } : demand;

    /// <summary>For each level, each row's group. Rows share one only if they also share the levels above.</summary>
    public async ValueTask<int[][]> NumberAsync(List<Row> rows, QueryRun run)
    {
        foreach (var key in _keys)
        {
            await key.LearnAsync(rows, run).ConfigureAwait(false);
        }

        return Number(rows);
    }

    /// <summary>The same, for rows whose texts have been learnt.</summary>
    public int[][] Number(IReadOnlyList<Row> rows)
    {
        var groups = new int[_keys.Count][];
        for (var depth = 0; depth < groups.Length; depth++)
        {
            var (key, above, numbers) = (_keys[depth], depth == 0 ? new int[rows.Count] : groups[depth - 1], new Dictionary<(int, ValueList), int>());
            groups[depth] = [.. rows
                .Select((row, i) => (above[i], key.Of(row)))
                .Select(group => numbers.TryAdd(group, numbers.Count) ? numbers.Count - 1 : numbers[group])];
        }

        return groups;
    }

    /// <summary>
    /// A test that a row is in none of the narrowest groups of which so many rows have been read, by the database's equality.
    /// Null if there are none, or if rows of different statements cannot be told apart.
    /// </summary>
    /// <remarks>
    /// This takes the place of <c>ROW_NUMBER</c>, which EF emits only for keys that are plain columns, and in a join
    /// that loses the null group.
    /// </remarks>
    public Expression? NotInFullGroup(List<Row> rows, int[][] groups, int size)
    {
        var full = Enumerable.Range(0, rows.Count).GroupBy(row => groups[^1][row])
            .Where(group => group.Count() >= size)
            .Take(layout.Source.Identity.IsUnique && Parts.All(part => part.IsColumn) ? MostValuesLeftOut / Parts.Count : 0)
            .Select(group => rows[group.First()])
            .ToList();
        return full.Count == 0 ? null : Expression.Not(Trees.AnyOf([.. full.Padded()
            .Select(row => Trees.AllOf([.. Parts.Select(part => layout.Source.Schema.Is(part.Value, part.Read(row)))]))]));
    }
}
