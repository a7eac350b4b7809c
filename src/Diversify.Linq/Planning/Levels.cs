namespace Diversify.Linq.Planning;

/// <summary>The keys by which rows are grouped, broadest first.</summary>
internal sealed class Levels(IEnumerable<LambdaExpression> levels, RowLayout layout)
{
    private readonly List<RowKey> _keys =
        [.. levels.Select(level => new RowKey(level.Apply(layout.Source.Item), layout))];

    /// <summary>Every single value of every level.</summary>
    public IReadOnlyList<RowKey.Part> Parts => field ??= [.. _keys.SelectMany(key => key.Parts)];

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
}
