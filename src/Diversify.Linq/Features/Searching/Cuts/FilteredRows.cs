namespace Diversify.Linq.Searching;

/// <summary>
/// The source's rows that pass a filter, to be read by the keys that the index gives, or all at once if they are few.
/// </summary>
internal sealed class FilteredRows(SearchedRows rows, Expression? filter, IndexView index, QueryRun run)
{
    // In microseconds: a streamed row, and a row that takes a parameter of its own.
    public const double StreamCost = 3.5;
    private const double ParameterCost = 20;

    // The estimate of the share counts for as much as this many rows that were seen to pass.
    private const double TrustInEstimate = 2;
    private const double WorthCounting = 5_000;
    private const int MostKeysAtOnce = 20_000;
    private const int MostCharactersKept = 4 << 20;

    // What each word adds to the cost of a row that is longer than the usual ones, for which those costs hold.
    private const double WordCost = 0.05;
    private const int UsualWords = 50;

    private readonly HashSet<object> _asked = [];
    private readonly Expression _query = rows.Source.Query.Where(rows.Source.Item, filter);
    private AccessPath? _whole;
    private double _estimate = 1;
    private long _charactersProbed;
    private long _tried;
    private long _passed;
    private long _countedUpTo;

    /// <summary>Rows that were read to learn which words are known. The search takes them from here.</summary>
    public List<object?[]> Probed { get; } = [];

    /// <summary>Whether some of those were not kept, since their text took too much memory.</summary>
    public bool HasDroppedProbed => _charactersProbed > MostCharactersKept;

    /// <summary>Whether every row has been read, in the order of ties, so that none is left to probe.</summary>
    public bool IsAllProbed { get; set; }

    /// <summary>About what share of the table passes.</summary>
    public double Share => Math.Min(1, (_passed + TrustInEstimate) / (_tried + (TrustInEstimate / _estimate)));

    /// <summary>The microseconds to read them all.</summary>
    public double CostOfAll
    {
        get => field > 0 ? field : rows.Source.Schema.Database.Costs.Statement + (index.Rows * RowCost);
        private set => field = Math.Max(value, double.Epsilon);
    }

    /// <summary>The microseconds to find and read the rows of a cut.</summary>
    public double CostOf(TokenQuery cut, double mostRows = double.PositiveInfinity) =>
        (2 * rows.Source.Schema.Database.Costs.Statement) + cut.CostOn(index.Rows)
        + (Math.Min(mostRows, cut.Share * index.Rows) * CostByKey);

    private double CostByKey => LengthCost + (rows.Source.Keys.Capacity == int.MaxValue ? TokenCuts.RowCost : ParameterCost);

    private double LengthCost => WordCost * Math.Max(0, (index.Backlog.Size.Words.Sum() / index.Rows) - UsualWords);

    private double RowCost => StreamCost + LengthCost;

    public void KeepProbed(object?[] cells)
    {
        _charactersProbed += cells.Sum(cell => (long)((cell as string)?.Length ?? 0));
        Probed.AddRange(HasDroppedProbed ? [] : [cells]);
    }

    public void ForgetProbed()
    {
        Probed.Clear();
        _charactersProbed = 0;
    }

    public static async ValueTask<FilteredRows> EstimatedAsync(SearchedRows rows, Expression? filter, IndexView index, QueryRun run)
    {
        var filtered = new FilteredRows(rows, filter, index, run);
        if (filter is null && Population.IsWhole(rows.Source))
        {
            filtered._countedUpTo = long.MaxValue;
            return filtered;
        }

        var paths = await AccessPathPlanner.OpenAsync(rows.Source, [rows.Source.Item], run, filter).ConfigureAwait(false);
        if (paths.PathFor(cut: null, filtered.RowCost) is { Cost: { } cost, Passing: { } passing } path)
        {
            (filtered._whole, filtered.CostOfAll, filtered._estimate) = (path, cost, Math.Clamp(passing / index.Rows, 1e-9, 1));
            filtered._countedUpTo = paths.KnowsFilters ? long.MaxValue : 0;
        }

        return filtered;
    }

    /// <summary>
    /// Whether reading them all costs less. A filter of which nothing is known is counted, as far as that matters.
    /// </summary>
    public async ValueTask<bool> AreFewerThanAsync(double cost)
    {
        var limit = Page.Saturated((long)(cost / RowCost));
        if (cost < CostOfAll && cost > WorthCounting && limit / 2 > _countedUpTo)
        {
            var some = _query.OrderBy(rows.Source.Item, [new SortKey(Expression.Constant(1))]).Take(limit);
            var count = await run.ExecuteAsync<int>(some.Call("Count"), "count the filtered rows")
                .ConfigureAwait(false);
            (_countedUpTo, CostOfAll) = (limit, count < limit ? count * RowCost : CostOfAll);
        }

        return CostOfAll <= cost;
    }

    /// <summary>The keys in a cut, or at least so many of them. Null if reading all rows is the better way.</summary>
    public async ValueTask<List<object>?> KeysAsync(TokenQuery cut, long limit, AccessPath? path = null)
    {
        var keys = await AreFewerThanAsync(CostOf(cut)).ConfigureAwait(false)
            ? null : await index.FindAsync(cut, limit, run, path).ConfigureAwait(false);
        return keys is null || await AreFewerThanAsync(keys.Count * CostByKey).ConfigureAwait(false) ? null : keys;
    }

    /// <summary>Reads rows among which are all those of a cut, each once.</summary>
    public async ValueTask ReadAsync(TokenQuery cut, string purpose, Action<object?[]> onRow)
    {
        if (await KeysAsync(cut, int.MaxValue).ConfigureAwait(false) is { } keys)
        {
            await ReadAsync(keys, purpose, onRow).ConfigureAwait(false);
        }
        else
        {
            await ReadAllAsync(onRow).ConfigureAwait(false);
        }
    }

    public ValueTask ReadAllAsync(Action<object?[]> onRow)
    {
        var path = new AccessPath(() => _query)
        {
            Way = "the filtered rows, which cost less than the text index",
            Passing = _whole?.Passing,
        };
        return rows.Fields.ReadAsync(rows.Ties.Ordered(_whole?.Rows ?? _query), new("read the filtered rows", path), run, onRow);
    }

    /// <summary>Reads those that it has not read before.</summary>
    public async ValueTask ReadAsync(IEnumerable<object> storedKeys, string purpose, Action<object?[]> onRow)
    {
        var source = rows.Source;
        var fresh = storedKeys.Where(_asked.Add).Select(index.Index.Keys.Decode);
        foreach (var keys in fresh.Chunk(Math.Min(MostKeysAtOnce, source.Keys.Capacity)))
        {
            _tried += keys.Length;
            await rows.Fields.ReadAsync(_query.Where(source.Item, source.Keys.ForMany(keys)), purpose, run, cells =>
            {
                _passed++;
                onRow(cells);
            }).ConfigureAwait(false);
        }
    }
}
