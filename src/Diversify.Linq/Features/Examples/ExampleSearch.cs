namespace Diversify.Linq.Examples;

/// <summary>Reads rows like the examples, by the ranges on their columns that can hold each goal's level.</summary>
internal sealed class ExampleSearch<T>(ExampleRanker<T> ranker, AccessPathPlanner paths, QueryRun run) : IRowReader, ILevelReader
{
    private const int RowsProbed = 4_096;
    private const int MostRowsGuessedFor = 100_000;
    private const int FewestRowsSliced = 50_000;

    // In tolerances around an example. The second is for lists that the first left sparse.
    private static readonly double[] SliceReaches = [0.2, 0.6];

    private List<ExampleGoal> _goals = [];
    private Func<int> _depthNeeded = () => 0;

    public AccessPathPlanner Paths => paths;

    /// <summary>The costliest path so far.</summary>
    public AccessPath? Path { get; private set; }

    private BoxFilter Boxes => ranker.Boxes;

    private bool IsIndexed => Boxes.Narrowing.Any(paths.IsIndexed);

    private bool IsReadAtOnce => paths.IsReadAtOnce || !Boxes.CanNarrow(1);

    public int CountAsCheap(Demand demand) =>
        !demand.IsOpenEnded ? demand.Count
        : IsReadAtOnce ? Page.All
        : paths.CountAsCheap(() => Boxes.At(1 - 1e-3), demand.Count);

    public (double? Cost, double? Rows) EstimateAll(double floor) =>
        !IsReadAtOnce && paths.PathFor(Boxes.At(floor), paths.Costs.Stream) is var path ? (path.Cost, path.Passing) : (0, null);

    public ValueTask<LevelSearch> AimAsync(int count, double floor) => AimAsync([new(required: null, count, floor)], count, () => count);

    public ValueTask<List<Row>> RowsAsync() => new(_goals[0].Best.Sorted());

    /// <summary>
    /// In rank order, every row that CoverExamples can take for <paramref name="count"/> places, and those before it in
    /// its list.
    /// </summary>
    public async ValueTask<List<Row>> CoveringAsync(int count, double eta, bool fill)
    {
        List<ExampleGoal> lists =
            [.. ranker.Set.Examples.Select((_, example) => new ExampleGoal(new(example, eta), count, ranker.Lowest))];
        var overall = new ExampleGoal(required: null, count, ranker.Lowest);

        // Finding a box for each list takes longer than reading a small table.
        if (!Boxes.CanNarrow(lists.Count) || paths.IsSmall)
        {
            var path = paths.PathFor(paths.IsSmall ? null : Boxes.For([overall]), paths.Costs.Stream);
            await ranker.OfferAsync([.. lists, overall], Path = path, run).ConfigureAwait(false);
            return Merged([.. lists, overall]);
        }

        var loop = new WideningLoop();
        var search = await AimAsync(lists, Math.Max(1, count / lists.Count), () => RoundsNeeded(lists, count)).ConfigureAwait(false);
        await loop.RunAsync(search).ConfigureAwait(false);
        if (Merged(lists) is var listed && (!fill || listed.Count >= count))
        {
            return listed;
        }

        // The lists have ended, so the best remaining rows fill the rest.
        search = await AimAsync(ranker.KeyIsPosition ? [overall] : [.. lists, overall], count, () => count).ConfigureAwait(false);
        await loop.RunAsync(search).ConfigureAwait(false);
        return Merged([.. lists, overall]);
    }

    AccessPath ILevelReader.PathFor(IReadOnlyList<Goal> goals)
    {
        var stopAt = goals is [ExampleGoal { Level: >= 1, Required: null } only] ? only.Wanted : (int?)null;
        return paths.PathFor(
            Boxes.For([.. goals.Cast<ExampleGoal>()]),
            paths.Costs.Stream,
            stopAt: ranker.TiesFollowKey ? stopAt : null);
    }

    async ValueTask<IReadOnlyList<Goal>> ILevelReader.ReadAsync(IReadOnlyList<Goal> goals, AccessPath path)
    {
        List<ExampleGoal> reading = [.. goals.Cast<ExampleGoal>()];
        reading.ForEach(goal => goal.Restart());
        Path = Path?.Cost > path.Cost ? Path : path;
        await ranker.OfferAsync(reading, path, run).ConfigureAwait(false);
        if (!path.HasCut && !path.StopsEarly)
        {
            reading.ForEach(goal => goal.Level = goal.Floor);
        }

        Settle();

        // Rows of different statements can be merged only if their keys order the ties.
        return _goals.TrueForAll(goal => goal.IsMet) ? []
            : ranker.KeyIsPosition ? _goals.FindAll(goal => !goal.IsMet)
            : _goals;
    }

    private static List<Row> Merged(IEnumerable<ExampleGoal> goals) =>
        [.. goals.SelectMany(goal => goal.Best.Sorted()).DistinctBy(row => row.Position).Order(Row.RankOrder)];

    /// <summary>How many rounds take <paramref name="count"/> rows, going by the rows seen. No list needs more than that many.</summary>
    private static int RoundsNeeded(List<ExampleGoal> goals, int count)
    {
        var lists = goals.ConvertAll(goal => goal.Best.Sorted());
        var taken = new HashSet<long>();
        var rounds = 0;
        for (var longest = lists.Max(list => list.Count); rounds < longest && taken.Count < count; rounds++)
        {
            taken.UnionWith(lists.Where(list => rounds < list.Count).Select(list => list[rounds].Position));
        }

        // A list that may go on is expected to add a row with each further round.
        var open = goals.Count(goal => goal.Level > goal.Floor);
        return taken.Count >= count ? rounds
            : open == 0 ? count
            : Math.Min(count, Page.Saturated(rounds + ((count - taken.Count + open - 1L) / open)));
    }

    private async ValueTask<LevelSearch> AimAsync(List<ExampleGoal> goals, int expectedDepth, Func<int> depthNeeded)
    {
        (_goals, _depthNeeded) = (goals, depthNeeded);
        goals.ForEach(goal => goal.Wanted = expectedDepth);
        if (Boxes.CanNarrow(goals.Count) && !paths.IsSmall && expectedDepth is > 0 and <= MostRowsGuessedFor)
        {
            await SliceAsync(expectedDepth).ConfigureAwait(false);
            if (goals.Exists(goal => goal.Sufficient is null) && !Guide(expectedDepth) && expectedDepth <= RowsProbed / 2
                && await ProbeAsync().ConfigureAwait(false))
            {
                return LevelSearch.None;
            }
        }

        return expectedDepth == 0 ? LevelSearch.None : new(this, goals);
    }

    private void Settle()
    {
        var depth = _depthNeeded();
        _goals.ForEach(goal => goal.SettleAt(depth));
    }

    /// <summary>
    /// A list's best rows lie around its example, far closer than a sample reaches, and its box grows fast as the level
    /// falls. So where an index makes it cheap, a slice through the example proves a level first.
    /// </summary>
    private async ValueTask SliceAsync(int expectedDepth)
    {
        if (_goals.Exists(goal => goal.Required is null) || Boxes.Dimensions == 1 || paths.Rows < FewestRowsSliced
            || Boxes.Narrowing.FirstOrDefault(paths.IsIndexed) is not { } indexed)
        {
            return;
        }

        var sparse = _goals;
        for (var slice = 0; slice < SliceReaches.Length && sparse.Count > 0; slice++)
        {
            sparse.ForEach(goal => goal.Restart());
            var path = paths.PathFor(Boxes.Slices(sparse, SliceReaches[slice], indexed), paths.Costs.Stream);
            await ranker.OfferAsync(sparse, path, run).ConfigureAwait(false);
            sparse = sparse.FindAll(goal => goal.ScoreOf(Math.Min(2 * expectedDepth, goal.Capacity)) is null);
        }

        var depth = _depthNeeded();
        _goals.ForEach(goal => goal.Sufficient = goal.ScoreOf(depth));
    }

    /// <summary>Gives the goals a way to guess their levels. False if there is none.</summary>
    private bool Guide(double mostWanted)
    {
        if (paths.IsReadAtOnce)
        {
            return false;
        }

        // Scores that are only upper bounds lead to levels that are too high, and without an index each would cost a scan.
        if (ranker.Estimate(paths) is { } estimate && (estimate.IsExact || IsIndexed))
        {
            estimate.Guide(_goals, mostWanted);
            return true;
        }

        foreach (var goal in IsIndexed ? _goals : [])
        {
            var peak = Boxes.Peak(goal);
            goal.Guide = new BlindLevels(peak, peak * (1 - (1.0 / Boxes.Dimensions)), Boxes.Dimensions);
        }

        return IsIndexed;
    }

    /// <summary>Finds a level that will do among the source's first rows. True if those were all the rows.</summary>
    private async ValueTask<bool> ProbeAsync()
    {
        _goals.ForEach(goal => goal.Restart());
        var count = await ranker.OfferAsync(
            _goals, Path = paths.PathFor(cut: null, paths.Costs.Stream), run, RowsProbed).ConfigureAwait(false);
        _goals.ForEach(goal => goal.Level = count < RowsProbed ? goal.Floor : double.PositiveInfinity);
        Settle();
        return count < RowsProbed;
    }
}
