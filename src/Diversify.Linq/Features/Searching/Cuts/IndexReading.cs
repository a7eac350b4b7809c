using Diversify.Linq.Text;

namespace Diversify.Linq.Searching;

/// <summary>
/// A <see cref="BoundedSearch"/> on a text index. The index only names rows: each is read from its table and scored
/// here.
/// </summary>
internal sealed class IndexReading(IndexedMatcher matcher, FilteredRows rows, QueryRun run) : ILevelReader
{
    // Words that go together, as "new" and "york" do, match far more rows than is estimated.
    private const int SurpriseFactor = 4;
    private const int FewestKeys = 200;

    private readonly List<Row> _matches = [];
    private Func<List<Row>, ValueTask<double?>>? _levelNeeded;
    private double _completeFrom = double.PositiveInfinity;
    private bool _isInTieOrder;

    public bool IsOpenEnded => _levelNeeded is not null;

    private IndexView Index => matcher.Index;

    public async ValueTask<List<Row>> ReadAsync(
        int count, double floor, Func<List<Row>, ValueTask<double?>>? levelNeeded = null)
    {
        _levelNeeded = levelNeeded;
        TakeProbed();
        var goal = new Goal(Math.Max(0, floor), count)
        {
            Guide = count == Page.All ? null : new TextLevels(matcher.Cuts, () => Index.Rows * rows.Share),
            Sufficient = IsOpenEnded ? null : ScoreOf(count),
        };
        if (count > 0 && _completeFrom > Math.Max(goal.Floor, goal.Sufficient ?? 0))
        {
            await BoundedSearch.RunAsync(this, [goal]).ConfigureAwait(false);
        }

        return await BestAsync(IsOpenEnded ? Page.All : count, Math.Max(goal.Floor, _completeFrom))
            .ConfigureAwait(false);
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

    async ValueTask<IReadOnlyList<Goal>> ILevelReader.ReadAsync(IReadOnlyList<Goal> goals, AccessPath path)
    {
        var goal = goals[0];
        if (goal.Level < _completeFrom && !await TryIndexAsync(goal).ConfigureAwait(false))
        {
            _matches.Clear();
            await rows.ReadAllAsync(Take).ConfigureAwait(false);
            rows.IsAllProbed = true;
            (goal.Level, _completeFrom, _isInTieOrder) = (goal.Floor, 0, true);
        }

        _completeFrom = Math.Min(_completeFrom, goal.Level);
        var sufficient = _levelNeeded is null ? ScoreOf(goal.Wanted)
            : goal.Level <= goal.Floor ? null
            : await _levelNeeded(await BestAsync(Page.All, goal.Level).ConfigureAwait(false)).ConfigureAwait(false);
        goal.Settle(_matches.Count(row => row.Score >= goal.Level), sufficient);
        return goal.IsMet ? [] : goals;
    }

    /// <summary>
    /// Reads every row that reaches the goal's level, which the first of them may raise. False if the filter is the
    /// better way.
    /// </summary>
    private async ValueTask<bool> TryIndexAsync(Goal goal)
    {
        for (var limit = 0L; ;)
        {
            var cut = matcher.Cuts.At(goal.Level);
            limit = SurpriseFactor * Math.Max(limit, (long)(cut.Share * Index.Rows) + FewestKeys);
            if (await rows.AreFewerThanAsync(rows.CostOf(cut)).ConfigureAwait(false))
            {
                return false;
            }

            run.Announce(PathFor([goal]));
            var keys = await Index.FindAsync(cut, limit, run).ConfigureAwait(false);
            if (keys is null || await rows.AreFewerThanAsync(keys).ConfigureAwait(false))
            {
                return false;
            }

            await rows.ReadAsync(keys, "read the candidates", Take).ConfigureAwait(false);
            if (keys.Count < limit)
            {
                return true;
            }

            goal.Level = IsOpenEnded ? goal.Level : Math.Max(goal.Level, ScoreOf(goal.Wanted) ?? 0);
        }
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
        var words = matcher.Finder.Read(matcher.Rows.Fields.Of(cells));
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

    private async ValueTask<List<Row>> BestAsync(int count, double level)
    {
        var best = _matches.FindAll(row => row.Score >= level);
        if (_isInTieOrder)
        {
            Row.Sort(best);
        }
        else
        {
            best = await matcher.Rows.Ties.BestAsync(best, count, run).ConfigureAwait(false);
        }

        return [.. best.Take(count).Select(row => row.At(row.Position))];
    }
}
