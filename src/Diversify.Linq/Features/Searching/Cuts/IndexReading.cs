namespace Diversify.Linq.Searching;

/// <summary>Reads the best rows through a text index. The index only names rows: each is read from its table and scored here.</summary>
internal sealed class IndexReading(IndexedMatcher matcher, FilteredRows rows, QueryRun run) : IRowReader, ILevelReader
{
    // Words that go together, as "new" and "york" do, match far more rows than is estimated.
    private const int SurpriseFactor = 4;
    private const int FewestKeys = 200;

    private readonly List<Row> _matches = [];
    private Goal _goal = new(floor: 0, wanted: 0);
    private long _keyLimit;
    private double _completeFrom = double.PositiveInfinity;
    private bool _isInTieOrder;

    private IndexView Index => matcher.Index;

    public int CountAsCheap(Demand demand) => demand.Count;

    // A cut lets far more rows through than reach its level.
    public (double? Cost, double? Rows) EstimateAll(double floor) => (PathFor([new(floor, Page.All)]).Cost, null);

    public ValueTask<LevelSearch> AimAsync(int count, double floor)
    {
        TakeProbed();
        _goal = new(floor, count)
        {
            Guide = count == Page.All ? null : new TextLevels(matcher.Cuts, () => Index.Rows * rows.Share),
            Sufficient = ScoreOf(count),
        };
        return new(count > 0 && _completeFrom > Math.Max(floor, _goal.Sufficient ?? 0) ? new(this, [_goal]) : LevelSearch.None);
    }

    public async ValueTask<List<Row>> RowsAsync()
    {
        var best = _matches.FindAll(row => row.Score >= Math.Max(_goal.Floor, _completeFrom));
        if (_isInTieOrder)
        {
            Row.Sort(best);
        }
        else
        {
            best = await matcher.Rows.Ties.BestAsync(best, _goal.Wanted, run).ConfigureAwait(false);
        }

        return [.. best.Take(_goal.Wanted).Select(row => row.At(row.Position))];
    }

    public AccessPath PathFor(IReadOnlyList<Goal> goals)
    {
        var cut = matcher.Cuts.At(goals[0].Level);
        var cost = rows.CostOf(cut);
        return new(() => matcher.Rows.Source.Query)
        {
            Way = $"the text index of {Index.Index.Table}, by {cut.Tokens} tokens",
            Cost = Math.Min(cost, rows.CostOfAll),
            PlainCost = rows.CostOfAll,
            Passing = cut.Share * Index.Rows,
            HasCut = cost < rows.CostOfAll,
            IsNarrow = true,
        };
    }

    public async ValueTask<IReadOnlyList<Goal>> ReadAsync(IReadOnlyList<Goal> goals, AccessPath path)
    {
        var keys = _goal.Level < _completeFrom ? await KeysAsync(path).ConfigureAwait(false) : [];
        if (keys is null)
        {
            _matches.Clear();
            await rows.ReadAllAsync(Take).ConfigureAwait(false);
            rows.IsAllProbed = true;
            (_goal.Level, _isInTieOrder) = (_goal.Floor, true);
        }
        else
        {
            await rows.ReadAsync(keys, "read the candidates", Take).ConfigureAwait(false);
        }

        if (keys is [_, ..] && keys.Count >= _keyLimit)
        {
            _goal.Interrupt(ScoreOf(_goal.Wanted));
            return goals;
        }

        _completeFrom = Math.Min(_completeFrom, keys is null ? 0 : _goal.Level);
        _goal.Settle(_matches.Count(row => row.Score >= _goal.Level), ScoreOf(_goal.Wanted));
        return _goal.IsMet ? [] : goals;
    }

    /// <summary>
    /// The keys in the goal's cut, or the first of them if they are far more than was expected. Null if the filter is the
    /// better way.
    /// </summary>
    private ValueTask<List<object>?> KeysAsync(AccessPath path)
    {
        var cut = matcher.Cuts.At(_goal.Level);
        _keyLimit = SurpriseFactor * Math.Max(_goal.IsUnfinished ? _keyLimit : 0, (long)(cut.Share * Index.Rows) + FewestKeys);
        return rows.KeysAsync(cut, _keyLimit, path);
    }

    private void TakeProbed()
    {
        if (rows.IsAllProbed && !_isInTieOrder)
        {
            _matches.Clear();
            (_completeFrom, _isInTieOrder) = (0, true);
        }

        rows.Probed.ForEach(Take);
        rows.Probed.Clear();
    }

    private void Take(object?[] cells)
    {
        var words = matcher.WordsOf(cells);
        words.MarkHeld();
        if (matcher.Scorer.Score(words) is > 0 and var score)
        {
            _matches.Add(new(
                matcher.Rows.Layout.WithoutPassing(cells), score, matcher.Rows.Ties.PositionOf(cells, _matches.Count)));
        }
    }

    private double? ScoreOf(int place)
    {
        if (place < 1 || _matches.Count < place)
        {
            return null;
        }

        Row.Sort(_matches);
        return _matches[place - 1].Score;
    }
}
